"""A shot or a CMP in τ–p, with what the dip filter keeps and removes."""

from moveout.methods.taup.parts import has_dip_parts
from moveout.methods.taup.plots import gather_and_parts_plots, slant_picture, slant_plot
from moveout.methods.taup.session import (
    TaupSession,
    dip_parts_of,
    line_slopes,
    shot_nearest,
    sorted_shots,
    unfiltered_gather,
)

"""Plots as data, which the window draws on the screen and the commands on paper."""

from moveout.base.plots.alike import picture_like, section_plots_alike, titled_inside, wiped_plot
from moveout.base.plots.figure import FIGURE_SUFFIXES, Figure, paper_renderer
from moveout.base.plots.layers import (
    Area,
    Curve,
    Image,
    Labels,
    Marks,
    PlotLayer,
    Points,
    band,
    horizontal_lines,
    joined,
    labels_at,
    polygons,
    veil,
    vertical_lines,
    where,
)
from moveout.base.plots.pictures import (
    CLIP,
    Picture,
    Range,
    amplitude_picture,
    gather_picture,
    last_event,
    levelled,
    levelled_panel,
    range_picture,
    signed_picture,
    spectrum_picture,
    wiggle_traces,
)
from moveout.base.plots.plot import (
    ColourBar,
    Plot,
    PlotAxis,
    describe_exaggeration,
    key_colour,
    panel_plot,
    picture_plot,
    round_step,
)

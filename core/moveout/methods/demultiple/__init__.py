"""Removing a line's multiples: the choice of primaries, the parts of a gather, and the export."""

from moveout.methods.demultiple.export import write_demultipled
from moveout.methods.demultiple.parts import MultipleParts, demultiple_warnings
from moveout.methods.demultiple.plots import multiples_plots, radon_plot
from moveout.methods.demultiple.session import (
    DemultipleSession,
    choose_primaries,
    trial_demultiple,
    with_demultiple,
    with_present_picks,
    with_primaries,
)

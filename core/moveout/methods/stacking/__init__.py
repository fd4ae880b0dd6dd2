"""The stack, and the gathers that make it."""

from moveout.methods.stacking.export import write_nmo_gathers, write_prestack, write_section
from moveout.methods.stacking.plots import stack_plot
from moveout.methods.stacking.sections import (
    REGIONAL_CABLES,
    Stack,
    TimeSection,
    on_flat_datum,
    regional_picks,
    stack,
)
from moveout.methods.stacking.session import StackingSession, stacked_line

"""Stacks and horizons in depth, and their misties at the wells."""

from moveout.methods.depth_conversion.misties import (
    Mistie,
    describe_misties,
    find_misties,
    mistie_table,
    write_misties,
)
from moveout.methods.depth_conversion.plots import depth_stack_picture, depth_stack_plot
from moveout.methods.depth_conversion.session import DepthConversionSession
from moveout.methods.depth_conversion.stacks import as_horizon, datum_of_stack

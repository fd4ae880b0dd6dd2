"""Stacking velocities, picked automatically or by hand."""

from moveout.methods.picking.analysis_grid import spaced_cmps
from moveout.methods.picking.automatic import (
    DEFAULT_CORRIDOR,
    merge_automatic,
    pick_alone,
    smoothed,
)
from moveout.methods.picking.defaults import suggest_processing, suggest_scan
from moveout.methods.picking.guide import Guide
from moveout.methods.picking.hyperbolas import (
    bent_through,
    moved_through,
    pick_through_points,
    with_eta_through,
)
from moveout.methods.picking.plots import dix_plot, fold_plot
from moveout.methods.picking.session import (
    PickingSession,
    automatic_picks,
    guide_overlay,
    reflections,
    stacking_picks,
)

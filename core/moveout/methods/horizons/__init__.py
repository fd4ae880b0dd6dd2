"""Reflectors followed along the line, with their stacking slowness at every CMP."""

from moveout.methods.horizons.correcting import broken, drawn, seeded, tracked_between
from moveout.methods.horizons.following import (
    line_period,
    measure_horizon,
    times_in_record,
    unused_horizon_name,
)
from moveout.methods.horizons.jobs import (
    corrected_horizon,
    current_horizon,
    current_horizons,
    followed_horizons,
    horizon_marks,
    imported_horizons,
    mended_horizon,
    on_stack,
    picked_again,
    picks_with_horizons,
    stored_leg_jumps,
)
from moveout.methods.horizons.leg_jumps import LegJump, find_leg_jumps
from moveout.methods.horizons.plots import (
    correction_marks,
    gather_marks,
    horizon_quality_plot,
    horizon_spectrum_plot,
    horizons_figure,
)
from moveout.methods.horizons.session import HorizonsSession
from moveout.methods.horizons.spectrum import horizon_spectrum

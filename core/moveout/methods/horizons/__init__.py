"""Reflectors followed along the line, with their stacking slowness at every CMP."""

from moveout.methods.horizons.following import (
    horizon_spectrum,
    line_period,
    measure_horizon,
    times_in_record,
    unused_horizon_name,
)
from moveout.methods.horizons.plots import (
    horizon_quality_plot,
    horizon_spectrum_plot,
    horizons_figure,
)
from moveout.methods.horizons.session import (
    HorizonsSession,
    current_horizon,
    current_horizons,
    followed_horizons,
    on_stack,
    picked_again,
)

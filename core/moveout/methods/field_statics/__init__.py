"""Field statics: the shifts that take traces from the ground to a floating or a flat datum."""

from moveout.methods.field_statics.corrections import FieldStatics, field_statics, uses_relief
from moveout.methods.field_statics.headers import FASTEST_NEAR_SURFACE
from moveout.methods.field_statics.moving import move_horizon, move_picks
from moveout.methods.field_statics.pick_files import (
    TimesFrom,
    picks_from,
    read_line_horizons,
    read_line_picks,
    write_line_horizons,
)
from moveout.methods.field_statics.plots import datum_figure, datum_plots

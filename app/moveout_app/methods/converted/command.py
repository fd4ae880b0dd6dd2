"""`converted`: the search for a PSSP reflection."""

from typing import Any

import numpy as np

from moveout.base import Panel, Quantity, together
from moveout.base.plots import amplitude_picture, colours, levelled_panel, picture_plot
from moveout.methods.converted import (
    INCIDENCE_ANGLES,
    ConvertedSearch,
    ConvertedSettings,
    converted_velocity,
    describe_offsets,
    search_figure,
)
from moveout_app.cli import values
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.outputs import ARRAYS, output_flag
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.shared_flags import picks_flag

LAYER_PICKS = picks_flag("Velocities whose first two picks are the layer's top and base.")


@line_command(
    output_flag(".npz", ARRAYS, required=False), LAYER_PICKS,
    *flags_of(ConvertedSettings, first_cmp=values.cmp_number, last_cmp=values.cmp_number),
)  # fmt: skip
def converted(line: Line) -> str:
    """It says whether the semblance of several supergathers peaks on the locus of possible PSSP
    reflections, and whether the offsets are long enough for strong conversion.
    """
    with line.working("Searching") as session:
        search, unit = session.search_converted(), line.unit
    line.note(search.seabed.describe(unit))
    if search.is_post_critical:
        line.note("Only slopes past the critical one were searched.")
    offsets = describe_offsets(search.seabed, search.recorded_offset, unit)
    summary = f"{search.describe(unit)} {offsets}"
    if line.output:
        stacking = together(session.converted_stack.job(), converted_velocity(session))
        stack, velocity = line.run("Stacking", stacking)
        stacked = unit.show(velocity, Quantity.VELOCITY)
        if line.kind is ARRAYS:
            line.write(**_arrays(search, stack, velocity))
        else:
            picture = amplitude_picture(levelled_panel(stack))
            plot = picture_plot(picture, colours.GREYS, title=f"Stack at {stacked}", has_bar=False)
            line.draw(search_figure(search, unit, plot))
        summary = f"Wrote {line.output}, stacked at {stacked}. {summary}"
    return summary


def _arrays(search: ConvertedSearch, stack: Panel, velocity: float) -> dict[str, Any]:
    first, nothing = search.panels[0], (np.nan,) * 3
    down, up = search.seabed.transmission(INCIDENCE_ANGLES)
    return {
        "cmp": search.cmps,
        "velocity": first.across.values,
        "time": first.down.values,
        "values": [panel.values for panel in search.panels],
        "peaks": [peak or nothing for peak in search.peaks],
        "candidate": search.candidate or nothing,
        "s_velocity": search.locus.shear,
        "locus_time": search.locus.times,
        "locus_velocity": search.locus.velocities,
        "fitted_time": search.fitted.times,
        "fitted_velocity": search.fitted.velocities,
        "stack_cmp": stack.across.values.astype(int),
        "stack": stack.values,
        "trial_velocity": velocity,
        "angle": INCIDENCE_ANGLES,
        "t_ps": down,
        "t_sp": up,
        "needed_offset": search.seabed.needed_offset,
        "recorded_offset": search.recorded_offset,
    }

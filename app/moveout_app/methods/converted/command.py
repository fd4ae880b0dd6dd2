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
from moveout_app.cli.flags import Flags, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, FIGURES, kind_of, write_arrays
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.shared_flags import LINE, SETTINGS, output_flag, picks_flag

LAYER_PICKS = picks_flag("Velocities whose first two picks are the layer's top and base.")


@takes(
    LINE, output_flag(".npz", required=False), LAYER_PICKS,
    *flags_of(ConvertedSettings, first_cmp=values.cmp_number, last_cmp=values.cmp_number),
    *SETTINGS,
)  # fmt: skip
def converted(flags: Flags) -> None:
    """It says whether the semblance of several supergathers peaks on the locus of possible PSSP
    reflections, and whether the offsets are long enough for strong conversion.
    """
    output = flags["output"]
    kind = output and kind_of(output, ARRAYS, FIGURES)
    line = Line(flags, [output])
    with line.working("Searching") as session:
        search, unit = session.search_converted(), line.unit
    line.remarks.note(search.seabed.describe(unit))
    if search.is_post_critical:
        line.remarks.note("Only slopes past the critical one were searched.")
    offsets = describe_offsets(search.seabed, search.recorded_offset, unit)
    summary = f"{search.describe(unit)} {offsets}"
    if output:
        stacking = together(session.converted_stack.job(), converted_velocity(session))
        stack, velocity = line.run("Stacking", stacking)
        stacked = unit.show(velocity, Quantity.VELOCITY)
        if kind is ARRAYS:
            write_arrays(output, **_arrays(search, stack, velocity))
        else:
            picture = amplitude_picture(levelled_panel(stack))
            plot = picture_plot(picture, colours.GREYS, title=f"Stack at {stacked}", has_bar=False)
            search_figure(search, unit, plot, title=line.survey.name).save(output)
        summary = f"Wrote {output}, stacked at {stacked}. {summary}"
    line.remarks.finish(summary)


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

"""`converted`: the search for a PSSP reflection."""

from typing import Any

import numpy as np

from moveout.base import Panel, Quantity
from moveout.methods.converted import (
    ANGLES,
    ConvertedSettings,
    Search,
    completed,
    describe_offsets,
    recorded_offset,
    search_locus,
    trial_gathers,
    trial_stack,
)
from moveout_app.cli import values
from moveout_app.cli.flags import Flags, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, FIGURES, kind_of, write_arrays
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.shared_flags import LINE, SETTINGS, output_flag, picks_flag
from moveout_app.cli.terminal import progress_bar
from moveout_app.methods.converted.figures import draw_search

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
    survey, unit, processing = line.survey, line.unit, line.processing
    settings = completed(line.settings(ConvertedSettings), survey, line.work, None)
    with progress_bar("Searching") as progress:
        search = search_locus(survey, settings, processing, line.scan.window, progress)
    recorded = recorded_offset(survey, processing)
    line.remarks.note(search.seabed.describe(unit))
    if search.is_post_critical:
        line.remarks.note("Only slopes past the critical one were searched.")
    summary = f"{search.describe(unit)} {describe_offsets(search.seabed, recorded, unit)}"
    if output:
        velocity = settings.trial_velocity or search.trial_velocity
        with progress_bar("Stacking") as progress:
            stack = trial_stack(trial_gathers(survey, settings, processing, progress), velocity)
        if kind is ARRAYS:
            write_arrays(output, **_arrays(search, stack, velocity, recorded))
        else:
            draw_search(output, survey, search, stack, velocity, recorded)
        stacked = unit.show(velocity, Quantity.VELOCITY)
        summary = f"Wrote {output}, stacked at {stacked}. {summary}"
    line.remarks.finish(summary)


def _arrays(search: Search, stack: Panel, velocity: float, recorded: float) -> dict[str, Any]:
    first, nothing = search.panels[0], (np.nan,) * 3
    down, up = search.seabed.transmission(ANGLES)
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
        "angle": ANGLES,
        "t_ps": down,
        "t_sp": up,
        "needed_offset": search.seabed.needed_offset,
        "recorded_offset": recorded,
    }

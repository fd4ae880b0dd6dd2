"""`converted`: the search for a PSSP reflection."""

from typing import Any

import numpy as np

from moveout.data.panel import Panel
from moveout.data.taup import ConvertedSettings
from moveout.data.units import Quantity
from moveout.imaging.converted.layers import completed
from moveout.imaging.converted.seabed import ANGLES
from moveout.imaging.converted.search import (
    Search,
    describe_offsets,
    recorded_offset,
    search_locus,
)
from moveout.imaging.converted.trial import trial_gathers, trial_stack
from moveout_app.cli.commands.base import Flags
from moveout_app.cli.terminal import progress_bar
from moveout_app.cli.work.line import Line
from moveout_app.cli.work.outputs import ARRAYS, FIGURES, kind_of, write_arrays
from moveout_app.figures.converted import draw_search


def converted(flags: Flags) -> None:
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

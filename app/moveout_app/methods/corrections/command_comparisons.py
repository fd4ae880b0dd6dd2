"""What `correct` draws and stores: the line uncorrected, and after either correction."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from moveout import Horizon, Panel
from moveout.base import Progress, part
from moveout.files import sort_traces
from moveout.methods.corrections import VERSIONS, CorrectedSurvey
from moveout.methods.corrections import comparison as proof
from moveout.methods.inversion import Model
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, FIGURES, kind_of, write_arrays
from moveout_app.cli.terminal import progress_bar
from moveout_app.methods.corrections.figures import draw_repicked, draw_versions
from moveout_app.methods.horizons.horizon_flags import chosen_horizons, named_horizon

_Result = TypeVar("_Result")


def compare(line: Line, model: Model, depth: float, path: Path) -> str:
    """Write the comparison that the flags ask for, and say what it is."""
    flags, survey = line.flags, line.survey
    of_each = partial(_of_each_version, line, model, depth)
    is_figure = kind_of(path, ARRAYS, FIGURES) is FIGURES
    if flags["analysis"] is not None:
        horizon = named_horizon(flags["analysis"], chosen_horizons(line), "--analysis")
        found = of_each(partial(_repick, horizon, flags["pool_cmps"] or 0))
        if is_figure:
            draw_repicked(path, survey, found)
        else:
            write_arrays(path, **_picks(found))
        scatters = ", ".join(f"{one.scatter:.2%} {name.lower()}" for name, one in found.items())
        return f"{horizon.name} picked again, with a scatter of {scatters}"
    if line.offset is not None:
        by_offset = sort_traces(survey, "offset")
        index = by_offset.keys.nearest(line.offset)
        panels = of_each(
            lambda one, progress: proof.offset_section(one, by_offset, index, progress)
        )
        what = f"the offset {line.length(by_offset.keys.values[index])}"
    else:
        picks, what = line.stacking_picks, "the stack"
        panels = of_each(lambda one, progress: proof.corrected_stack(one, picks, progress))
    if is_figure:
        draw_versions(path, survey, panels)
    else:
        write_arrays(path, **_sections(panels))
    return f"{what} before and after corrections"


def _of_each_version(
    line: Line, model: Model, depth: float, make: Callable[[CorrectedSurvey, Progress], _Result]
) -> dict[str, _Result]:
    count, processing = len(VERSIONS), line.processing
    with progress_bar("Correcting") as progress:
        return {
            name: make(
                proof.version(line.survey, processing, name, model, depth),
                part(progress, k / count, (k + 1) / count),
            )
            for k, name in enumerate(VERSIONS)
        }


def _repick(
    horizon: Horizon, pool: int, line: CorrectedSurvey, progress: Progress
) -> proof.Repicked:
    return proof.repick(line, horizon, pool, progress)


def _sections(panels: Mapping[str, Panel]) -> dict[str, Any]:
    first = panels[proof.UNCORRECTED]
    axes = {"cmp": first.across.values.astype(int), "time": first.down.values}
    return axes | {name.lower(): panel.values for name, panel in panels.items()}


def _picks(found: Mapping[str, proof.Repicked]) -> dict[str, Any]:
    first = found[proof.UNCORRECTED]
    scatter = np.array([one.scatter for one in found.values()])
    arrays = {"cmp": first.horizon.cmps, "judged": first.judged, "scatter": scatter}
    return arrays | {name.lower(): one.horizon.slowness for name, one in found.items()}

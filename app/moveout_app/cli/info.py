"""`info`: what a line holds, and what was assumed in reading it."""

import json
from typing import Any

import click

from moveout import Processing, Survey
from moveout.base import Grid
from moveout.earth import Datum
from moveout.files import describe_line
from moveout.methods.datum import line_warnings, suggest_datum
from moveout_app.cli.flags import Flags, switch, takes
from moveout_app.cli.line import Line
from moveout_app.cli.shared_flags import IMPORT, LINE
from moveout_app.cli.terminal import with_flags
from moveout_app.render.printable import printable


@takes(LINE, switch("--json", "Print JSON, in metres and seconds."), *IMPORT)
def info(flags: Flags) -> None:
    survey = Line(flags).survey
    datum = Datum() if survey.problem else suggest_datum(survey)
    warnings = line_warnings(survey, Processing(datum=datum))
    if flags["json"]:
        facts = _facts(survey) | {"warnings": list(map(with_flags, warnings))}
        click.echo(json.dumps(facts, indent=2))
        return
    for name, value in (*describe_line(survey), *(("Warning", one) for one in warnings)):
        click.echo(f"{name:<13}{printable(with_flags(value))}")


def _facts(survey: Survey) -> dict[str, Any]:
    traces = survey.traces
    offsets = None if survey.problem else survey.geometry.offsets
    return {
        "traces": len(traces),
        "samples": int(traces.samples),
        "interval": float(traces.interval),
        "start": float(traces.start),
        "unit": survey.unit.value,
        "cmps": survey.cmps.size,
        "max_fold": 0 if offsets is None else int(survey.fold.max()),
        "offset_min": None if offsets is None else round(float(offsets.min()), 9),
        "offset_max": None if offsets is None else round(float(offsets.max()), 9),
    } | ({"grid": _grid_facts(survey.grid)} if survey.grid.is_area else {})


def _grid_facts(grid: Grid) -> dict[str, Any]:
    """The first, last and step of its numbers. What no coordinates give is None."""
    return {
        "inlines": [grid.inlines[0], grid.inlines[-1], grid.inlines.step],
        "crosslines": [grid.crosslines[0], grid.crosslines[-1], grid.crosslines.step],
        "bin_size": grid.bin_size if grid.is_to_scale else None,
        "azimuth": grid.azimuth if grid.is_on_map else None,
        "corners": [[one.real, one.imag] for one in grid.point(grid.corners).tolist()]
        if grid.is_on_map
        else None,
    }

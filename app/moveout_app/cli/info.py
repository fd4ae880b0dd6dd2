"""`info`: what a line holds, and what was assumed in reading it."""

import json
from typing import Any

import click
import numpy as np

from moveout import Survey
from moveout.data.units import Quantity
from moveout_app.cli.flags import Flags
from moveout_app.cli.line import Line
from moveout_app.cli.terminal import printable


def info(flags: Flags) -> None:
    survey = Line(flags).survey
    if flags["as_json"]:
        click.echo(json.dumps(_facts(survey), indent=2))
        return
    for name, value in _rows(survey):
        click.echo(f"{name:<13}{printable(value)}")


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
        "warnings": list(survey.warnings),
    }


def _rows(survey: Survey) -> list[tuple[str, str]]:
    traces, cmps = survey.traces, survey.cmps

    def length(metres: float) -> str:
        return survey.unit.show(metres, Quantity.LENGTH)

    rows = [
        ("File", f"{path.name}: {layout}")
        for path, layout in zip(survey.paths, traces.layouts, strict=True)
    ]
    rows += [
        ("Traces", f"{len(traces)}"),
        ("Samples", f"{traces.samples}"),
        ("Interval", f"{traces.interval:g} s" if traces.interval else "not stated"),
        ("Start", f"{traces.start:g} s"),
        ("Unit", survey.unit.plural),
    ]
    if survey.problem:
        rows.append(("CMPs", "none"))
    else:
        offsets, positions = survey.geometry.offsets, survey.geometry.positions
        rows += [
            ("CMPs", f"{cmps.size}, numbered {cmps[0]} to {cmps[-1]}"),
            ("Highest fold", f"{survey.fold.max()}"),
            ("Offsets", f"{length(offsets.min())} to {length(offsets.max())}"),
        ]
        if cmps.size > 1:
            spacing = None if positions is None else float(np.median(np.diff(positions)))
            rows.append(("CMP spacing", "not stated" if spacing is None else length(spacing)))
    return rows + [("Warning", warning) for warning in survey.warnings]

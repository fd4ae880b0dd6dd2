"""An anomaly that a command reads from a file, and the depth down to which it counts."""

import math

from moveout.base import require
from moveout.methods.inversion import GriddedAnomaly, read_anomaly
from moveout_app.cli.flags import Flag
from moveout_app.cli.line import Line
from moveout_app.cli.values import FILE

DEPTH = Flag("--depth", float, "LENGTH", "Take the model only down to here; by default all of it.")


def anomaly_flag(use: str) -> Flag:
    kinds = "An anomaly from invert or tomography: .npz, or SEG-Y in depth."
    return Flag("--model", FILE, "FILE", f"{kinds} {use}")


def given_anomaly(line: Line) -> tuple[GriddedAnomaly | None, float]:
    """That of --model, if any, and --depth in metres."""
    path, depth, model = line.flags["model"], line.flags["depth"], None
    if path:
        model, notes = read_anomaly(path, line.survey)
        line.note_on(path, notes)
    require(depth is None or depth > 0, f"--depth must be positive, not {depth}.")
    return model, math.inf if depth is None else line.in_si("depth")

"""Rounds of residual moveout on the modelled lines: their errors, flatness, time and memory.

Given a path, it also draws Marmousi's images there, for the manual.
"""

import resource
import sys
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

import moveout
from imaged_lines import true_earth_of
from moveout.base.plots.figure import Figure
from moveout.methods.migration.plots import depth_picture, depth_section_plot

SHARED = Path(__file__).parents[3] / "shared"
sys.path.insert(0, str(SHARED))

from score import score  # noqa: E402

DEEPEST = {"marmousi": (1200, 2400), "anticline": (None,), "hills": (None,), "dipping-bed": ()}
DRAWN_DEPTH, DRAWN_SMOOTHING, DRAWN_AGC = 3000, 50, 700


def describe(model, line, name):
    y, z, velocity = model.across.values, model.down.values, model.values.T
    arrays = {"y": y, "z": z, "velocity": velocity, "datum": model.datum or 0}
    errors = [score(arrays, line.survey.paths[0], depth)["velocity"] for depth in DEEPEST[name]]
    return ", ".join(f"{one:.2%}" for one in errors) or f"fastest {velocity.max():.0f} m/s"


def go_round(name):
    line = moveout.open(SHARED / "data" / "modelled" / f"{name}.sgy")
    line.set("tomography", focus=name == "dipping-bed")
    start = line.tomography()
    clocks = np.array([time.perf_counter(), time.process_time()])
    rounds = line.rounds(start)
    wall, cpu = ([time.perf_counter(), time.process_time()] - clocks) / len(rounds.rounds)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{name}: a round takes {wall:.0f} s, {cpu:.0f} s of CPU; peak memory {peak:.0f} MB")
    models = start, *(one.tomography for one in rounds.rounds)
    for number, (model, flatness) in enumerate(zip(models, rounds.flatness, strict=True)):
        errors, mark = describe(model.velocity, line, name), " (flattest)" * (number == rounds.best)
        print(f"  {number}: {errors}; flatness {flatness:.3f}; {model.verdict}{mark}", flush=True)
    return line, rounds


def draw(line, rounds, path):
    line.set("imaging", depth=DRAWN_DEPTH, smoothing=DRAWN_SMOOTHING)
    models = {
        "Before: Dix's model of automatic picks": "picks",
        "After the tomography and its rounds": rounds.tomography,
        "In the true model": true_earth_of(line),
    }
    rows = [
        [replace(depth_section_plot(image), title=title, colour_bar=None)]
        for title, model in models.items()
        for image in [depth_picture(line.migrate(model), DRAWN_AGC)]
    ]
    Figure("", line.survey.unit, rows, size=(9, 10), dpi=100).save(path)


def main(paths):
    for name in DEEPEST:
        line, rounds = go_round(name)
        if name == "marmousi" and paths:
            draw(line, rounds, paths[0])


if __name__ == "__main__":
    main(sys.argv[1:])

"""The iterated inversion's time and memory: python tests/benchmarks/iterated.py

It times anticline.sgy if the shared data are at hand, and then lines of growing length.
"""

import pickle
import resource
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from inversion_scale import DEPTHS, SIZES, in_own_process, prepare, true_anomaly

import moveout
from moveout.methods.inversion.iterated.jobs import first_update, iterated_inversion

ANTICLINE = Path(__file__).resolve().parents[3] / "shared/data/modelled/anticline.sgy"
TARGETS = {"anticline": 3, "edit": 0.3, "long": 90, "bytes": 1.5e9}


def timed(line, task):
    start, used = time.perf_counter(), time.process_time()
    found = line.run(task)
    _ = found.velocity, found.anomaly, found.horizons
    return found, time.perf_counter() - start, time.process_time() - used


def warm_up(line):
    trial = line.copy()
    trial.horizons = [line.horizons[0].excluding(300, np.inf)]
    trial.run(iterated_inversion(trial))


def after_an_edit(line, last):
    *others, deepest = line.horizons
    some = slice(deepest.cmps.size // 2, deepest.cmps.size // 2 + 20)
    line.horizons = [*others, deepest.redrawing(deepest.cmps[some], 1.01 * deepest.slowness[some])]
    return timed(line, first_update(line, last))[1]


def anticline():
    line = moveout.open(ANTICLINE)
    line.add_horizons([0.44, 0.75, 1.05, 1.37, 1.71])
    warm_up(line)
    found, seconds, _ = timed(line, iterated_inversion(line))
    return seconds, after_an_edit(line, found)


def long_line(folder):
    survey = moveout.open_survey(folder / "line.sgy")
    line = moveout.Session(
        survey, moveout.Work(moveout.Processing(), moveout.Scan(1500, 3000, 0.04))
    )
    line.horizons = pickle.loads((folder / "horizons").read_bytes())
    warm_up(line)
    found, *seconds = timed(line, iterated_inversion(line))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    y, z = found.nodes
    likeness = np.corrcoef(true_anomaly(y[:, None], z).ravel(), found.anomaly.values.ravel())[0, 1]
    peak *= 1 if sys.platform == "darwin" else 1024
    return *seconds, peak, after_an_edit(line, found), likeness, found.verdict


def main():
    measured = {}
    if ANTICLINE.exists():
        measured["anticline"], measured["edit"] = in_own_process(anticline)
        print("anticline.sgy: {anticline:.2f} s, and {edit:.2f} s after an edit".format(**measured))
    for cmps in SIZES:
        with TemporaryDirectory() as name:
            in_own_process(prepare, Path(name), cmps)
            seconds, used, peak, edit, likeness, verdict = in_own_process(long_line, Path(name))
        measured |= {"long": seconds, "bytes": peak}
        print(
            f"{cmps:,} CMPs and {DEPTHS.size} horizons: {seconds:.1f} s, processor time "
            f"{used:.1f} s, peak memory {peak / 1e6:.0f} MB, {edit:.2f} s after an edit; "
            f"correlation with the truth {likeness:.2f}, {verdict}"
        )
    if over := [name for name, value in measured.items() if value > TARGETS[name]]:
        sys.exit(f"Over the target: {', '.join(over)}.")


if __name__ == "__main__":
    main()

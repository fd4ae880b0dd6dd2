"""The inversion's time and memory as the line grows: python tests/benchmarks/inversion_scale.py

Arguments such as `focus` or `zero_offset` switch those options on.
"""

import multiprocessing
import pickle
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import moveout

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))

from long_horizons import horizon_under_pockets, open_long_line, true_anomaly

SIZES, TARGET_SECONDS, TARGET_BYTES = (1000, 10_000), 60, 2e9
DEPTHS = np.linspace(600, 3300, 10)
SUPERGATHERS = 1, 1, 1, 1, 3, 3, 3, 3, 5, 5
CUTOFF = 1000.0


def prepare(folder, cmps):
    survey = open_long_line(folder / "line.sgy", cmps)
    horizons = [
        horizon_under_pockets(survey, f"H{k + 1}", depth, width, k)
        for k, (depth, width) in enumerate(zip(DEPTHS, SUPERGATHERS, strict=True))
    ]
    (folder / "horizons").write_bytes(pickle.dumps(horizons))


def measure(folder, settings):
    """Seconds, processor seconds, peak bytes, and the model's correlation with the truth."""
    survey = moveout.open_survey(folder / "line.sgy")
    horizons = pickle.loads((folder / "horizons").read_bytes())
    moveout.invert(
        survey, [horizons[0].excluding(700, np.inf)], moveout.InversionSettings(1, 1, 1e5)
    )
    start, used = time.perf_counter(), time.process_time()
    inversion = moveout.invert(survey, horizons, settings)
    model, _ = inversion.anomaly, (inversion.unresolved, inversion.warnings)
    seconds = time.perf_counter() - start, time.process_time() - used
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    truth = true_anomaly(model.across.values[:, None], model.down.values)
    likeness = np.corrcoef(truth.ravel(), model.values.ravel())[0, 1]
    return *seconds, peak * (1 if sys.platform == "darwin" else 1024), likeness


def in_own_process(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main(switches=()):
    settings = moveout.InversionSettings(cutoff=CUTOFF, **dict.fromkeys(switches, True))
    for cmps in SIZES:
        with TemporaryDirectory() as name:
            in_own_process(prepare, Path(name), cmps)
            seconds, used, peak, likeness = in_own_process(measure, Path(name), settings)
        print(
            f"Inversion of {cmps:,} CMPs of fold 60 and {DEPTHS.size} horizons: {seconds:.1f} s, "
            f"processor time {used:.1f} s, peak memory {peak / 1e6:.0f} MB, correlation with the "
            f"truth {likeness:.2f}"
        )
    if not switches and (seconds > TARGET_SECONDS or peak > TARGET_BYTES):
        sys.exit(f"Over the target of {TARGET_SECONDS} s and {TARGET_BYTES / 1e9:g} GB.")


if __name__ == "__main__":
    main(sys.argv[1:])

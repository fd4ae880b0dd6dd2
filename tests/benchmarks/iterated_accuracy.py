"""The iterated inversion on the shared lines: python tests/benchmarks/iterated_accuracy.py"""

import sys
from pathlib import Path

import numpy as np

TESTS = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(TESTS / "support"))

import earths  # noqa: E402
from scores import Truth, picked_line  # noqa: E402

HARD = "modelled/salt-ridge", "modelled/dipping-bed", "modelled/marmousi", "field/east_texas"


def print_fold(title, line):
    found, truth = line.invert(), Truth(line.survey, 40)
    velocity, depth, anomaly = truth.score(found)
    print(f"{title}: velocity {velocity:.1%}, depth {depth:.1f} m, correlation {anomaly:.2f}")
    return found, truth


def main(folder):
    if not folder.is_dir():
        sys.exit(f"{folder} is missing. Give the folder of the shared data.")
    line = picked_line(folder / "modelled/anticline.sgy")
    found, truth = print_fold("Anticline, given five times", line)
    print(f"  {truth.share_within(found):.0%} of true depths within 2σ; {found.verdict}")
    line.horizons = []
    line.add_horizons()
    print(f"  {print_fold('Anticline, given nothing', line)[0].verdict}", flush=True)
    line = picked_line(folder / "modelled/gas-seep.sgy")
    for focus in (False, True):
        line.set("inversion", focus=focus)
        found = line.invert()
        y, z = (one / earths.FOOT for one in found.nodes)
        truth = np.exp(-0.5 * (((y[:, None] + 50 - 11000) / 900) ** 2 + ((z - 400) / 280) ** 2))
        likeness = earths.correlation(truth, found.anomaly.values)
        print(f"Gas seep, focus {focus}: correlation {likeness:.2f}; {found.verdict}", flush=True)
    for name in HARD:
        print(f"{name}: {picked_line(folder / f'{name}.sgy').invert().verdict}", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else TESTS.parents[1] / "shared/data")

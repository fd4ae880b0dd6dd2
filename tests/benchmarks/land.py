"""Statics and the inversion on the shared line over hills: python tests/benchmarks/land.py"""

import sys
from pathlib import Path

import numpy as np

TESTS = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(TESTS / "support"))

import moveout  # noqa: E402
from scores import TIMES, Truth, out_of_straight  # noqa: E402


def main(folder):
    line = moveout.open(folder / "modelled/hills.sgy")
    print(line.field_statics())
    horizons = line.add_horizons()
    bends = ", ".join(f"{1000 * out_of_straight(line, one):.1f}" for one in horizons)
    print(f"Beds near {TIMES['hills']} s stack {bends} ms rms out of straight")
    found, truth = line.invert(), Truth(line.survey)
    velocity, depth, anomaly = truth.score(found)
    print(
        f"Velocity {velocity:.1%}, depth {depth:.1f} m, correlation {anomaly:.2f}; {found.verdict}"
    )
    print(f"{truth.share_within(found):.0%} of true depths within 2σ")
    print(f"Mean surface delay {1000 * np.mean(found.earth.delays):.0f} ms")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else TESTS.parents[1] / "shared/data")

"""What one true well does for the depths of modelled lines: python tests/benchmarks/wells.py"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

TESTS = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(TESTS / "support"))

import moveout  # noqa: E402
from scores import TIMES, Truth  # noqa: E402
from true_wells import drilled, horizon_error  # noqa: E402

SHARES = 0.1, 0.3, 0.5, 0.7, 0.9


def report(title, line, truth, y):
    found = line.invert()
    bars = ", ".join(f"{np.interp(y, one.y, one.error):.1f}" for one in found.horizons)
    print(
        f"{title}: by velocity {truth.score(found)[1]:.1f} m, horizons "
        f"{horizon_error(truth, found):.1f} m; bars {bars} m; "
        f"{truth.share_within(found):.0%} within 2σ; {found.verdict}",
        *found.warnings,
        flush=True,
    )


def main(path):
    line = moveout.open(path)
    line.add_horizons(TIMES[path.stem])
    truth = Truth(line.survey)
    report(f"{path.stem}, no well", line, truth, truth.y.mean())
    for share in SHARES:
        y = truth.y[0] + share * np.ptp(truth.y)
        well = drilled(line.survey, y, line.horizons)
        kinds = {"well": well}
        if share == 0.5:
            kinds |= {"tops": replace(well, check_shots=None), "shots": replace(well, tops=())}
        for kind, one in kinds.items():
            line.wells = [one]
            report(f"{kind} at {y:.0f} m", line, truth, y)


if __name__ == "__main__":
    for name in sys.argv[1:] or ("hills", "anticline"):
        main(TESTS.parents[1] / f"shared/data/modelled/{name}.sgy")

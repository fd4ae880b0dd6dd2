"""Time and accuracy of the main job: python tests/benchmarks/main_job.py [gas-seep.sgy]"""

import sys
import time
from pathlib import Path

import moveout

TESTS = Path(__file__).resolve().parents[1]
TARGET_SECONDS = 20
sys.path.insert(0, str(TESTS / "support"))

from earths import GAS_SEEP_TIMES, gas_seep_figures, main_job  # noqa: E402


def main(path):
    if not path.exists():
        sys.exit(f"{path} is missing. Give the path of gas-seep.sgy.")
    for run in ("First run, with any compiling", "Once compiled"):
        start = time.perf_counter()
        _, inversion = main_job(moveout.open_survey(path), GAS_SEEP_TIMES)
        seconds = time.perf_counter() - start
        print(f"{run}: {seconds:.1f} s")
    likeness, miss, misfit = gas_seep_figures(inversion, path.with_suffix(".json"))
    print(f"Correlation with the true anomaly: {likeness:.3f}")
    print(f"Peak's miss along the line: {miss:.0f} ft")
    print(f"Misfit: {misfit:.3f}, or {inversion.misfit:.3f} weighted by quality")
    if seconds >= TARGET_SECONDS:
        sys.exit(f"Slower than the target of {TARGET_SECONDS} s.")


if __name__ == "__main__":
    shared = TESTS.parents[1] / "shared/data/modelled/gas-seep.sgy"
    main(Path(sys.argv[1]) if sys.argv[1:] else shared)

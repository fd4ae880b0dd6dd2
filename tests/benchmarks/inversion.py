"""The single step's accuracy, and its speed under edits: python tests/benchmarks/inversion.py"""

import sys
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

import moveout
from moveout.base.jobs import Cache, run_job
from moveout.base.progress import silent
from moveout_app.methods.inversion.iterations import ready_to_show
from moveout_app.shell.state.state import State

TESTS = Path(__file__).resolve().parents[1]
TARGET_SECONDS, EDITS = 0.2, 15
sys.path.insert(0, str(TESTS / "support"))

import earths  # noqa: E402

LINEAR = moveout.InversionSettings(linear=True)


def edit_times(folder, clock):
    """The median time of each kind of edit, through the window's own jobs and cache."""
    survey = moveout.open_survey(folder / "gas-seep.sgy")
    horizons = earths.main_job(survey, earths.GAS_SEEP_TIMES)[0]
    work, cache, first = (
        replace(earths.picked(survey), horizons=horizons, inversion=LINEAR),
        Cache(2**29),
        horizons[0],
    )

    def seconds(**changes):
        start = clock()
        state = State(survey, replace(work, **changes), survey.middle_cmp)
        run_job(ready_to_show(state), cache, lambda _: silent, True)
        return clock() - start

    def editing(horizon):
        return seconds(horizons=(horizon, *horizons[1:]))

    seconds()
    edits = {
        "Damping": lambda k: seconds(inversion=replace(LINEAR, damping=0.011 * k)),
        "Redrawing picks": lambda k: editing(
            first.redrawing(np.array([99, 99 + k]), first.slowness[:2])
        ),
        "Excluding picks": lambda k: editing(first.excluding(99, 99 + k)),
    }
    return {name: np.median([edit(k + 1) for k in range(EDITS)]) for name, edit in edits.items()}


def print_accuracy(folder):
    truth = folder / "gas-seep.json"
    for switch in ("", "smooth", "zero_offset", "effective_cable", "constant_background", "focus"):
        inversion = earths.gas_seep(folder, **({switch: True} if switch else {}))
        print(
            f"Gas seep, {switch or 'damped'}: correlation "
            f"{earths.gas_seep_figures(inversion, truth)[0]:.3f}, peak "
            f"{earths.gas_seep_peak(inversion, truth):.2f}, weighted misfit {inversion.misfit:.3f}"
        )
    bodies = {"Compact": [earths.SLOW_POCKET], "Broad": [earths.BROAD_POCKET], "Slab": earths.SLAB}
    for name, anomalies in bodies.items():
        line = earths.LAND.over(*anomalies)
        for focus in (False, True):
            likeness, peak = earths.recovery_of(line, earths.inverted_with(line, focus=focus))
            print(f"{name}, focus {focus}: correlation {likeness:.2f}, peak {peak:.2f}")
    for gradient, degrees in ((0, 0), (0, 20), (0.6, 0)):
        exact, cable = (
            earths.ray_traced_miss(gradient, np.radians(degrees), on) for on in (False, True)
        )
        print(f"Gradient {gradient}, dip {degrees}°: rays miss by {exact:.1%}, cable {cable:.1%}")
    for supergather in (0, 1, 5):
        share = earths.error_over_scatter(earths.SHORT.recorded(noise=0.4), 16, supergather)
        print(f"Standard error over scatter, supergathers of {supergather or 'any'}: {share:.2f}")


def main(folder):
    if not (folder / "gas-seep.sgy").exists():
        sys.exit(f"{folder} holds no gas-seep.sgy. Give the folder that does.")
    times, processor = (
        edit_times(folder, clock) for clock in (time.perf_counter, time.process_time)
    )
    for name, seconds in times.items():
        print(f"{name}: {1000 * seconds:.0f} ms; processor time {1000 * processor[name]:.0f} ms")
    print_accuracy(folder)
    if max(times.values()) > TARGET_SECONDS:
        sys.exit(f"Slower than the target of {TARGET_SECONDS} s.")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else TESTS.parents[1] / "shared/data/modelled")

"""Interval velocities from scattered picks, in per cent rms; and the time of each edit."""

import time

import numpy as np
from harness import least_time

from moveout import Picks
from moveout.earth.constrained_dix import constrained_picks
from moveout.methods.editing.edits import edit_picks
from moveout.methods.editing.settings import EditSettings
from scattered_picks import EARTHS, rms_error, scattered, scattered_field, truth

LONE_SEEDS, FIELD_SEEDS = 100, 5
SETTINGS = EditSettings(length=100, scale=0.02, cmp_step=20, time_step=0.2)


def error(cases, *edits):
    found = []
    for picks, _ in cases:
        for kind in edits:
            picks = edit_picks(picks, kind, SETTINGS).picks
        found.append([one.interval_velocities() for one in constrained_picks(picks).values()])
    return 100 * rms_error(found, np.array([true for _, true in cases]))


def main():
    print("earth: one function, despiked | a field, despiked, smoothed, both")
    for earth in EARTHS:
        (rms, interval), rng = truth(earth), np.random.default_rng(100)
        lone = [(Picks({1: scattered(rms, rng)}), [interval]) for _ in range(LONE_SEEDS)]
        fields = [scattered_field(earth, 100 + seed) for seed in range(FIELD_SEEDS)]
        alone = [error(lone, *edits) for edits in ((), ("despike",))]
        runs = (), ("despike",), ("smooth",), ("despike", "smooth")
        together = [error(fields, *edits) for edits in runs]
        print(f"{earth}: {np.round(alone, 1)} | {np.round(together, 1)}", flush=True)

    picks, _ = scattered_field("gradient", 0, count=2000)
    print("2,000 functions of 30 picks")
    for kind in ("despike", "smooth", "scale", "resample"):
        print(f"{kind}: {least_time(lambda k=kind: edit_picks(picks, k, SETTINGS), 1):.2f} s")
    for attempt in ("first", "again"):
        start = time.process_time()
        constrained_picks(picks)
        print(f"constrained Dix, {attempt}: {time.process_time() - start:.2f} s")


if __name__ == "__main__":
    main()

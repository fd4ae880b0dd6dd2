"""How many of ten planted bad picks are in the first fifteen of the list, on the shared lines."""

from collections import Counter
from pathlib import Path

import harness  # noqa: F401
import numpy as np

import moveout
from moveout.methods.picking.analysis_grid import spaced_cmps
from planted_picks import planted

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
FUNCTIONS = {
    "modelled/anticline.sgy": 55, "modelled/gas-seep.sgy": 125, "modelled/hills.sgy": 61,
    "field/east_texas.sgy": 60,
}  # fmt: skip
"""As many as give about 500 picks."""
SEEDS = range(300, 340)


def measure(path, functions):
    line = moveout.open(path)
    usable = np.array(spaced_cmps(line.survey, line.work.processing, 1))
    spread = np.linspace(0, usable.size - 1, functions).astype(int)
    good = line.auto_pick(np.unique(usable[spread]).tolist())
    print(f"{path.name}: {len(line.troubles())} of {sum(map(len, good.values()))} picks listed")
    counts, missed = [], Counter()
    for seed in SEEDS:
        line.picks, bad = planted(good, 10, seed)
        first = {(one.cmp, one.pick.time) for one in line.troubles()[:15]}
        counts.append(len(first & bad.keys()))
        missed.update(str(bad[place]) for place in bad.keys() - first)
    print(
        f"  found {np.mean(counts):.1f} on average, at least {min(counts)}, and nine or more in "
        f"{np.sum(np.array(counts) >= 9)} of {len(SEEDS)} trials; missed {dict(missed)}"
    )


if __name__ == "__main__":
    for name, functions in FUNCTIONS.items():
        if (DATA / name).exists():
            measure(DATA / name, functions)
        else:
            print(f"{DATA / name} is not there.")

"""Residual statics against the weathering of hills.sgy, and how well skipped cycles are caught."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

import moveout
from delayed import with_random_statics
from moveout.methods.statics.residual import long_wavelengths

DATA = Path(__file__).parents[3] / "shared/data"
LEAST_SKIP = 0.4
"""In periods, the miss that counts as a skipped cycle."""


def picked(name):
    line = moveout.open(DATA / name)
    line.auto_pick()
    found = line.residual_statics()
    print(f"{name}: {found.summary} All wavelengths: {found.gain - 1:+.0%}.", *found.warnings)
    return line, found


hills, found = picked("modelled/hills.sgy")
truth, first_cmp = np.load(DATA / "modelled/hills.npz"), np.mean(hills.survey.geometry.stations, 0)
for y, delays in found.short.columns:
    true = np.interp(y + first_cmp.real.min(), truth["y"], truth["weathering_delay"])
    true -= long_wavelengths(y, true, found.cable)
    print(f"  True {1000 * true.std():.1f} ms rms; missed by {1000 * np.std(delays - true):.2f} ms")

texas, _ = picked("field/east_texas.sgy")
gather = texas.gather()
period = moveout.base.dominant_period(gather.traces, gather.time)
with TemporaryDirectory() as folder:

    def statics_with(largest, seed):
        path = Path(folder) / f"{largest}-{seed}.sgy"
        survey, added = with_random_statics(texas.survey, path, largest, seed)
        return moveout.residual_statics(survey, texas.picks, texas.work.processing), added

    own, _ = statics_with(0, 0)
    outcomes = []
    for seed, largest in enumerate(np.linspace(0.008, 0.036, 24)):
        found, added = statics_with(largest, seed)
        columns = zip(found.total.columns, own.total.columns, added, strict=True)
        misses = [delays - before - true for (_, delays), (_, before), true in columns]
        worst = max(np.abs(one - np.median(one)).max() for one in misses)
        outcomes.append((worst > LEAST_SKIP * period, bool(found.warnings)))
has_skipped, is_warned = np.transpose(outcomes)
print(
    f"  With random statics of 8 to 36 ms, {is_warned[has_skipped].sum()} of {has_skipped.sum()} "
    f"searches that skipped were warned of, and {is_warned[~has_skipped].sum()} of "
    f"{np.sum(~has_skipped)} others"
)

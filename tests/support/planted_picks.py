"""Bad picks of several kinds, planted among good ones."""

import numpy as np

from moveout import Picks, VelocityFunction

KINDS = "slip", "multiple", "wild", "mistimed", "pair"


def planted(picks, count, seed, kinds=KINDS):
    """The picks with `count` of them made bad, and the kind of each by its (CMP, time).

    A slip is 4–8 % out, a multiple 12–25 % slow, and a wild pick 15–40 % fast. A mistimed pick
    keeps its velocity but passes the next pick in time. A pair is one slip at two CMPs in a row.
    """
    rng, cmps = np.random.default_rng(seed), list(picks)
    functions, bad = {cmp: list(function) for cmp, function in picks.items()}, {}

    def spoil(cmp, index, kind, factor=1.0, time=None):
        old = functions[cmp][index]
        new = old._replace(time=time or old.time, velocity=factor * old.velocity)
        functions[cmp][index], bad[cmp, new.time] = new, kind

    def is_free(*some):
        return not any(cmp in some for cmp, _ in bad)

    while len(bad) < count:
        kind, at = rng.choice(kinds), rng.integers(len(cmps) - 1)
        cmp, beside = cmps[at : at + 2]
        times = picks[cmp].times
        index, slip = rng.integers(times.size), 1 + rng.choice([-1, 1]) * rng.uniform(0.04, 0.08)
        if not is_free(cmp):
            continue
        if kind == "slip":
            spoil(cmp, index, kind, slip)
        elif kind == "multiple":
            spoil(cmp, index, kind, rng.uniform(0.75, 0.88))
        elif kind == "wild":
            spoil(cmp, index, kind, rng.uniform(1.15, 1.4))
        elif kind == "mistimed" and index + 2 < times.size:
            spoil(cmp, index, kind, time=times[index + 1 : index + 3].mean())
        elif kind == "pair" and is_free(beside) and len(bad) + 2 <= count:
            spoil(cmp, index, kind, slip)
            spoil(beside, np.abs(picks[beside].times - times[index]).argmin(), kind, slip)
    return Picks({cmp: VelocityFunction(own) for cmp, own in functions.items()}), bad

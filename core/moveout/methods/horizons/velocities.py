"""Horizons' stacking slownesses as velocity picks."""

from collections.abc import Sequence

import numpy as np

from moveout.base import require
from moveout.earth import POOR_QUALITY, Horizon, Pick, Picks, VelocityFunction
from moveout.files import Survey
from moveout.methods.conditioning import Processing
from moveout.methods.horizons.following import fresnel_cmps, line_period

_APART_PERIODS = 2
"""Two picks that are closer than this are of one reflection, and would give a wild interval."""


def picks_at(horizons: Sequence[Horizon], cmp: int, least_quality: float = 0) -> dict[str, Pick]:
    """Each horizon's pick at a CMP, by name, if it has one. A redrawn one is the user's own."""
    found = {}
    for one in horizons:
        k = min(int(np.searchsorted(one.cmps, cmp)), one.cmps.size - 1)
        if one.cmps[k] == cmp and not one.excluded[k] and one.weights[k] >= least_quality:
            velocity = float(1 / one.slowness[k])
            found[one.name] = Pick(float(one.times[k]), velocity, not one.redrawn[k])
    return found


def with_horizon_picks(
    survey: Survey,
    processing: Processing,
    picks: Picks,
    horizons: Sequence[Horizon],
    step: int | None,
) -> Picks:
    """The picks, with the horizons' good ones added at their CMPs and `step` CMPs apart.

    A CMP that had no picks starts from the function in force there, so that the velocities away
    from the horizons stay as they were.
    """
    step = fresnel_cmps(survey) if step is None else step
    require(step > 0, f"Picks cannot be {step} CMPs apart. Give 1 or more (`step`).")
    apart, changed = _APART_PERIODS * line_period(survey, processing), {}
    for cmp in sorted({*picks, *survey.cmps[step // 2 :: step].tolist()}):
        start = picks.get(cmp) or [one._replace(automatic=True) for one in picks.interpolated(cmp)]
        kept, added = [one for one in start if not one.automatic], list[Pick]()
        for pick in picks_at(horizons, cmp, POOR_QUALITY).values():
            if _is_clear(pick, kept + added, apart):
                added.append(pick)
        if added:
            others = (one for one in start if not one.automatic or _is_clear(one, added, apart))
            changed[cmp] = VelocityFunction([*others, *added])
    require(
        changed,
        "The horizons give no new pick: theirs are too poor to trust, or lie beside picks made by "
        "hand. Follow a stronger reflector, or delete those picks.",
    )
    return Picks({**picks, **changed})


def _is_clear(pick: Pick, others: Sequence[Pick], apart: float) -> bool:
    return all(abs(other.time - pick.time) > apart for other in others)

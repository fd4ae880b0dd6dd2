"""Velocities refined by turns of hyperbolic deformation and Stolt imaging (figure 6.1)."""

from dataclasses import dataclass, replace

import numpy as np

from moveout.base import Gather, Progress, silent
from moveout.earth import Pick, VelocityFunction
from moveout.methods.lmo.foci.readings import interpret_foci
from moveout.methods.lmo.foci.search import follow_reflections
from moveout.methods.lmo.imaging.coordinates import layers_around
from moveout.methods.lmo.imaging.deformation import deform
from moveout.methods.lmo.imaging.image import SnellImage, planned_image
from moveout.methods.lmo.imaging.plan import Plan
from moveout.methods.lmo.settings import Focus, LmoMethod

DEFAULT_ROUNDS, MOST_ROUNDS = 3, 20


@dataclass(frozen=True, eq=False)
class Round:
    """The `image` of the gather deformed with `trial`, its `foci`, and the `updated` velocities.

    Were the trial right, every focus would lie on the line of the image's one velocity, v̂.
    """

    trial: VelocityFunction
    image: SnellImage
    foci: tuple[Focus, ...]
    updated: VelocityFunction

    @property
    def departure(self) -> float:
        """The largest share by which a focus's velocity differs from v̂; NaN with no foci."""
        shares = [abs(one.rms / self.image.plan.velocity - 1) for one in interpret_foci(self.foci)]
        return max(shares, default=np.nan)


def run_round(gather: Gather, cmp: int, plan: Plan, trial: VelocityFunction) -> Round:
    """A pick whose focus is not found, or whose correction Dix would doubt, stays as it is."""
    reference = plan.velocity
    deformed = deform(gather, layers_around(trial, plan.period), reference)
    image = planned_image(deformed, replace(plan, method=LmoMethod.STOLT))
    picks = [pick for pick in trial if pick.time > 0]
    lined_up = VelocityFunction((pick.time, reference) for pick in picks)
    foci = follow_reflections(image, cmp, lined_up)
    corrected = [
        _corrected(pick, focus, reference) if focus else pick
        for pick, focus in zip(picks, foci, strict=False)
    ]
    updated = VelocityFunction(corrected)
    for k in range(len(corrected)):
        if len(updated) == len(corrected) and updated.doubts()[k]:
            corrected[k] = picks[k]
            updated = VelocityFunction(corrected)
    return Round(trial, image, tuple(filter(None, foci)), updated or trial)


def _corrected(pick: Pick, focus: Focus, reference: float) -> Pick:
    """Residual moveouts add in 1/v². Adding equation 6.7's dv instead makes the rounds swing."""
    (seen,) = interpret_foci([focus])
    square = pick.velocity**-2 + seen.rms**-2 - reference**-2
    return Pick(seen.time, square**-0.5, pick.automatic) if square > 0 else pick


def iterate(
    gather: Gather,
    cmp: int,
    plan: Plan,
    start: VelocityFunction,
    rounds: int = DEFAULT_ROUNDS,
    progress: Progress = silent,
) -> list[Round]:
    """Each round in turn, and then one more, whose image shows how well the last one did.

    The result is the `trial` of that final round.
    """
    done: list[Round] = []
    for count in range(rounds + 1):
        progress(count / (rounds + 1))
        done.append(run_round(gather, cmp, plan, done[-1].updated if done else start))
    return done

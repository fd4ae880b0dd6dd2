"""A session's Snell images and foci."""

import math
from collections.abc import Sequence
from dataclasses import replace

from moveout.base import (
    Gather,
    Job,
    Noted,
    Panel,
    Progress,
    Unit,
    job,
    ready,
    refusal,
    require,
    together,
)
from moveout.earth import Pick, VelocityFunction
from moveout.methods.lmo.analysis import LmoAnalysis
from moveout.methods.lmo.comparison import (
    compare_foci,
    foci_at_each,
    neighbouring_p0,
    with_narrow_angles,
)
from moveout.methods.lmo.foci import stacking_function
from moveout.methods.lmo.image import SnellImage, planned_image
from moveout.methods.lmo.iteration import MOST_ROUNDS, LmoRound, refine_once
from moveout.methods.lmo.plan import LmoPlan, plan_lmo
from moveout.methods.lmo.search import auto_foci
from moveout.methods.lmo.settings import LmoSettings, tidy_p0
from moveout.methods.lmo.slant import linear_moveout
from moveout.methods.part import result
from moveout.methods.picking import PickingSession, reflections

NO_FOCI = (
    "No focus stands out. Try another p₀ (`p0`), a wider supergather (`supergather`) or other "
    "velocities (`picks`), or click the foci in the window."
)
_QUICK_SAMPLES = 2500


class LmoSession(PickingSession, lmo=LmoSettings):
    @result
    def lmo_gather(self, cmp: int | None = None) -> Job[Panel]:
        """A CMP's traces `[half_offset, t′]` after linear moveout, t′ = t − p₀x, in m and s.

        >>> line.lmo_gather(cmp=30).plot()
        """
        cmp = self._cmp(cmp)
        return job(linear_moveout, self.gather.job(cmp), lmo_plan(self, cmp).part("p0"))

    @result
    def snell_image(self, cmp: int | None = None) -> Job[SnellImage]:
        """A CMP's Snell image `[half_offset, tau]`, in m and s, on which a slope is a velocity.

        It is made with the picks in force at the CMP, or with automatic ones if there are none.

        >>> line.set("lmo", p0=2e-4)
        >>> line.snell_image(cmp=30).plot()
        """
        cmp = self._cmp(cmp)
        return _image(self, cmp, lmo_plan(self, cmp))

    @result
    def lmo_analysis(
        self,
        cmp: int | None = None,
        *,
        iterate: int | None = None,
        compare: Sequence[float] | bool = False,
        narrow: bool = True,
        as_picked: bool = False,
    ) -> Job[LmoAnalysis]:
        """A CMP's Snell image and its foci, whose `readings` give velocities (m/s) and depths.

        Foci picked by hand stay, and those of the CMP's picks and other clear reflections are
        found; `as_picked` takes the stored foci, at every p₀, and finds no others. `iterate` first
        refines the velocities for so many rounds. `compare` gives other values of p₀ in s/m, or
        True for one on either side, to see whether velocity varies within an interval. That
        narrows the angles, unless `narrow` is False.

        >>> found = line.lmo_analysis(cmp=30, compare=True)
        >>> intervals = [one.interval for one in found.readings]
        >>> verdict = found.comparison.verdict
        """
        cmp, line, unit = self._cmp(cmp), self.copy(), self.survey.unit
        others = compare if isinstance(compare, bool) else tuple(map(tidy_p0, compare))
        if as_picked and others:
            return refusal(
                "Take the foci as picked (`as_picked`) or compare (`compare`), not both."
            )
        if others and narrow:
            line.work = replace(line.work, lmo=with_narrow_angles(line.work.lmo))
        gather, plan, settings = line.gather.job(cmp), lmo_plan(line, cmp), line.work.lmo
        sought, rounds = reflections(line, cmp), together()
        if iterate is not None:
            if not 0 <= iterate <= MOST_ROUNDS:
                return refusal(f"The iteration (`iterate`) takes from 0 to {MOST_ROUNDS} rounds.")
            rounds = together(*lmo_rounds(line, cmp, iterate))
            sought = job(_refined, rounds)
            fixed = job(_with_p0_of, settings.settings, plan)
            plan = job(plan_lmo, gather, sought, fixed, unit)
        image = _image(line, cmp, plan)
        if as_picked:
            return job(_as_picked, cmp, image, rounds, settings)
        return job(_searched, cmp, image, rounds, settings, gather, sought, others, unit)

    def keep_foci(self, found: LmoAnalysis) -> None:
        """Store the foci of an analysis in the work, in place of any at its CMP and values of p₀.

        A p₀ that was left to the data stays at the analysis's from now on.

        >>> line.keep_foci(line.lmo_analysis(cmp=30))
        """
        settings = replace(self.work.lmo, p0=self.work.lmo.p0 or found.image.plan.p0)
        for p0, foci in found.foci.items():
            settings = settings.replacing(found.cmp, p0, foci)
        self.work = replace(self.work, lmo=settings)

    def _implied_picks(self, cmp: int) -> list[Pick]:
        own = (
            pick for foci in self.work.lmo.foci_at(cmp).values() for pick in stacking_function(foci)
        )
        return [*super()._implied_picks(cmp), *own]


def lmo_plan(line: LmoSession, cmp: int) -> Job[LmoPlan]:
    """The values that a CMP is imaged with. Foci are no part of the job, so picking one is free."""
    settings, scan = line.work.lmo.settings, line.work.scan
    function = ready(line.picks.interpolated(cmp))
    if not line.picks:
        middle = Pick(line.survey.time.last / 2, math.sqrt(scan.vmin * scan.vmax))
        found = job(_stand_in, reflections(line, cmp), middle, bool(settings.velocity))
        function = found.part("value")
    return job(plan_lmo, line.gather.job(cmp), function, settings, line.survey.unit)


def lmo_rounds(line: LmoSession, cmp: int, count: int) -> list[Job[LmoRound]]:
    """The iteration's rounds after 0 to `count` corrections. Each builds on the one before."""
    gather, plan = line.gather.job(cmp), lmo_plan(line, cmp)
    rounds = [job(refine_once, gather, cmp, plan, plan.part("function"))]
    for _ in range(count):
        rounds.append(job(refine_once, gather, cmp, plan, rounds[-1].part("updated")))
    return rounds


def _stand_in(found: VelocityFunction, middle: Pick, has_velocity: bool) -> Noted[VelocityFunction]:
    source = "automatic picks" if found else "the scan's middle velocity, as no reflection is clear"
    note = f"There are no picks (`picks`), so LMO used {source}."
    return Noted(found or VelocityFunction([middle]), () if has_velocity else (note,))


def _image(line: LmoSession, cmp: int, plan: Job[LmoPlan]) -> Job[SnellImage]:
    is_quick = line.survey.time.count <= _QUICK_SAMPLES
    return job(_finished_image if is_quick else planned_image, line.gather.job(cmp), plan)


def _finished_image(gather: Gather, plan: LmoPlan) -> SnellImage:
    """It cannot be cancelled, so a drag of p₀ shows images all the way and not just at its end."""
    return planned_image(gather, plan)


def _refined(rounds: tuple[LmoRound, ...]) -> VelocityFunction:
    require(rounds[-1].foci, NO_FOCI)
    return rounds[-1].trial


def _with_p0_of(settings: LmoSettings, plan: LmoPlan) -> LmoSettings:
    return replace(settings, p0=plan.p0)


def _as_picked(
    cmp: int, image: SnellImage, rounds: tuple[LmoRound, ...], settings: LmoSettings
) -> LmoAnalysis:
    kept = settings.foci_at(cmp)
    foci = {p0: list(kept.get(p0, ())) for p0 in (image.plan.p0, *kept)}
    comparison = compare_foci(kept, settings.dip) if len(kept) > 1 else None
    return LmoAnalysis(cmp, image, foci, rounds, comparison)


def _searched(
    cmp: int, image: SnellImage, rounds: tuple[LmoRound, ...], settings: LmoSettings,
    gather: Gather, sought: VelocityFunction, others: tuple[float, ...] | bool, unit: Unit,
    progress: Progress,
) -> LmoAnalysis:  # fmt: skip
    plan = image.plan
    values = neighbouring_p0(plan, unit) if others is True else others or ()
    require(
        all(p0 > 0 for p0 in values) and len({plan.p0, *values}) > len(values),
        "Each p₀ to compare (`compare`) must be positive, and unlike the others.",
    )
    kept = settings.foci_at(cmp).get(plan.p0, ())
    foci = {plan.p0: auto_foci(image, sought, cmp=cmp, keep=kept)}
    foci |= foci_at_each(gather, cmp, plan.function, sought, settings, values, unit, progress)
    return LmoAnalysis(cmp, image, foci, rounds, compare_foci(foci, plan.dip) if values else None)

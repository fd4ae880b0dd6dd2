"""Whether a tomographic model can be relied on, and the reasons why not.

Rays that meet do not prove a model right. So the checks also ask whether the peaks could have told
it from another, and whether the earth is smooth enough for rays.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from moveout.base import Array
from moveout.methods.inversion import Check, Reason, Verdict, worst_first
from moveout.methods.tomography.fit import TomographyFit
from moveout.methods.tomography.misses import noise_of

# Each pair is the limit for a caution, and that for a failure.
_NOISE = 0.05, 0.2
_UNEXPLAINED = 0.5, 0.75
_FASTER = 0.15, 0.3
_SLOWING = 0.08, 0.2
_ANOMALY = 0.05, 0.2
_INHERITED = 0.02, math.inf
_UNSETTLED = 0.004, 0.02
_FLATNESS = 0.8, 0.5
_PICK_MISFIT = 3.0, 6.0
_WELL_MISFIT = 3.5, 6.0

_LEAST_PEAKS, _LEAST_REFLECTORS, _LEAST_CABLES = 20, 1.5, 1.5
_SPARSE = 0.15
"""A stretch is bare if it has this share of the peaks of the fullest."""
_LEAST_OFFSET = 0.5
"""As a share of the depth."""
_DAMPING_FACTOR = 2.5


def find_reasons(fit: TomographyFit, reached: Array) -> tuple[Reason, ...]:
    """`reached[y, z]` is true at the knots where rays pass. Causes come before their symptoms."""
    judge = _Judge(fit, reached)
    if not fit.is_finished:
        text = "the model is still being iterated, and has not been judged."
        return (judge.reason("caution", "unfinished", text),)
    checks = (
        judge.multiples, judge.few_peaks, judge.misfit, judge.size, judge.horizons, judge.wells,
        judge.settings,
    )  # fmt: skip
    return worst_first(reason for check in checks for reason in check())


@dataclass(frozen=True)
class _Judge:
    fit: TomographyFit
    reached: Array

    @cached_property
    def stretches(self) -> Array:
        """`[stretch, 2]`: the ends of half-cable parts of the line, where its fold is good."""
        survey = self.fit.candidates.statics.survey
        first, last = survey.positions[survey.fold >= 0.6 * np.quantile(survey.fold, 0.9)][[0, -1]]
        ends = np.linspace(first, last, max(round(2 * (last - first) / survey.cable), 1) + 1)
        return np.column_stack([ends[:-1], ends[1:]])

    def within(self, y: Array) -> list[Array]:
        """For each stretch, which of these distances lie in it."""
        return [(y >= first) & (y <= last) for first, last in self.stretches]

    def of_peaks(self, measure: Callable[[Array], float]) -> Array:
        """A measure of the peaks of each stretch; zero where they are too few."""
        groups = self.within(self.fit.candidates.table[:, 1])
        return np.array([measure(own) if own.sum() >= _LEAST_PEAKS else 0.0 for own in groups])

    def share(self, is_so: Array) -> Array:
        """In each stretch, the share of the peaks' weight for which something is so."""
        weights = self.fit.candidates.weights
        return self.of_peaks(lambda own: np.average(is_so[own], weights=weights[own]))

    def rms(self, values: Array) -> Array:
        """In each stretch, that of `values[y, z]` at the knots that rays reach."""
        groups = (
            self.reached & own[:, None] for own in self.within(self.fit.estimate.earth.y.values)
        )
        return np.array([np.sqrt(np.sum(values[own] ** 2) / max(own.sum(), 1)) for own in groups])

    def reason(
        self, level: Verdict, check: Check, text: str, y: Array | None = None, horizon: str = ""
    ) -> Reason:
        """One that names the CMPs from the least of `y` to the greatest, or else all of them."""
        survey = self.fit.candidates.statics.survey
        return Reason.between(
            survey, survey.positions if y is None else y, level, check, horizon, text
        )

    def over(
        self, sizes: Array, limits: tuple[float, float], check: Check, text: str
    ) -> Iterator[Reason]:
        """A reason for the stretches over the first limit, with the largest size in its `text`."""
        if (size := float(sizes.max())) > limits[0]:
            level: Verdict = "fail" if np.median(sizes) > limits[1] else "caution"
            yield self.reason(level, check, text.format(size), self.stretches[sizes > limits[0]])

    def multiples(self) -> Iterator[Reason]:
        """A peak that is slower than the model may be a multiple. One that is faster cannot be."""
        errors, width, earth = self.fit.misses.errors, self.fit.width, self.fit.estimate.earth
        advice = (
            "It may have followed multiples: remove them, or start from picks of the primaries."
        )
        text = f"up to {{:.0%}} of the peaks are faster than the model. {advice}"
        text += " Or it may miss a fast body."
        is_faster = np.isfinite(errors) & (errors > width)
        yield from self.over(self.share(is_faster), _FASTER, "multiple", text)
        y, z = earth.y.values, earth.z.values
        columns = zip(1 / earth.slowness(y[:, None], z).T, self.reached.T, strict=True)
        profile = np.array([np.median(own[reached]) for own, reached in columns if reached.any()])
        slowing = np.max(1 - profile / np.maximum.accumulate(profile), initial=0)
        text = f"the model slows by {{:.0%}} with depth, all along the line. {advice}"
        yield from self.over(np.full(len(self.stretches), slowing), _SLOWING, "multiple", text)

    def few_peaks(self) -> Iterator[Reason]:
        fit, cable = self.fit, self.fit.candidates.statics.survey.cable
        if np.ptp(self.stretches) < _LEAST_CABLES * cable:
            text = (
                "the line is too short beside its offsets to tell an anomaly from the background."
            )
            yield self.reason("caution", "few picks", text)
        is_near = np.abs(fit.misses.errors) < fit.width

        def reflectors(own: Array) -> float:
            return fit.candidates.subset(own & is_near).per_beam if is_near[own].any() else 0

        counts = self.of_peaks(reflectors)
        peaks = self.of_peaks(lambda own: float(is_near[own].sum()))
        if (is_bare := peaks <= _SPARSE * peaks.max()).any():
            text = "too few peaks stand out from the noise here for the model to be fitted."
            yield self.reason("caution", "unpicked", text, self.stretches[is_bare])
        if (is_alone := ~is_bare & (counts < _LEAST_REFLECTORS)).any():
            text = (
                "most beams see only one reflector, which cannot tell an anomaly's depth, nor "
                "velocity from structure. Anomalies come back weak and smeared."
            )
            yield self.reason("caution", "one reflector", text, self.stretches[is_alone])
        ends, offsets = fit.misses.intersections, 2 * fit.candidates.table[is_near, 2]
        depths = ends.z[is_near] - fit.estimate.earth.ground(ends.y[is_near])
        if (
            share := (offsets.max() + fit.candidates.search.length / 2) / np.quantile(depths, 0.9)
        ) < _LEAST_OFFSET:
            text = f"the offsets reach only {share:.0%} of the deeper reflectors' depth."
            yield self.reason("caution", "errors", text)

    def misfit(self) -> Iterator[Reason]:
        fit, errors = self.fit, self.fit.misses.errors
        noise = self.of_peaks(lambda own: noise_of(fit.candidates.subset(own), errors[own]))
        text = (
            "the peaks scatter about the model by up to {:.0%} of the beams' resolution, so its "
            "detail is doubtful. Look for statics, noise, or structure too sharp for rays."
        )
        yield from self.over(noise, _NOISE, "misfit", text)
        text = "up to {:.0%} of the peaks are unexplained. They may be multiples or noise."
        yield from self.over(self.share(np.abs(errors) > fit.width), _UNEXPLAINED, "misfit", text)
        if (flatness := fit.provenance.flatness) < _FLATNESS[0]:
            text = f"the image gathers are not flat: their flatness is {flatness:.2f}."
            yield self.reason("fail" if flatness < _FLATNESS[1] else "caution", "misfit", text)
        text = "the last iteration still changed the model by {:.1%} rms. Continue it."
        step = np.full(len(self.stretches), fit.history[-1].step)
        yield from self.over(step, _UNSETTLED, "convergence", text)

    def size(self) -> Iterator[Reason]:
        earth, start = self.fit.estimate.earth, self.fit.estimate.start
        text = (
            "the velocity varies along the line by up to {:.0%} rms. Such an earth has contrasts "
            "that a smooth model misses, and errors of half that size are likely."
        )
        yield from self.over(self.rms(earth.anomaly), _ANOMALY, "size", text)
        depths = np.linspace(-1, 1, start.z.count)
        logs = -np.log(start.slowness(start.y.values[:, None], start.z.values))
        plain = np.polyval(
            np.polyfit(depths, logs.mean(axis=0), 3, w=self.reached.mean(axis=0) + 1e-3), depths
        )
        text = (
            "the start has structure of {:.0%} rms, which stays wherever the rays cannot test it. "
            "Unless it is known to be right, compare a run from a scan."
        )
        yield from self.over(self.rms(logs - plain), _INHERITED, "settings", text)

    def horizons(self) -> Iterator[Reason]:
        joint = self.fit.joint
        if not (joint and (picks := joint.picks)):
            return
        misses = picks.rows(self.fit.estimate.earth).residuals.reshape(-1, 2) / picks.errors
        for k, name in enumerate(joint.names):
            own = picks.interfaces == k
            if (size := np.median(np.abs(misses[own]).max(axis=1))) > _PICK_MISFIT[0]:
                text = (
                    f"the model misses its picks by {size:.0f} times their errors. It may be "
                    "picked on a multiple, or mis-picked."
                )
                level: Verdict = "fail" if size > _PICK_MISFIT[1] else "caution"
                yield self.reason(level, "misfit", text, picks.y[own], name)

    def wells(self) -> Iterator[Reason]:
        for ties in self.fit.joint.ties if self.fit.joint else ():
            size = np.abs(ties.rows(self.fit.estimate.earth).residuals / ties.errors).max()
            if size > _WELL_MISFIT[0]:
                text = (
                    f"the model misses well {ties.hole.well.name} by {size:.0f} standard "
                    "deviations. Check the well's units and reference, and anisotropy."
                )
                level: Verdict = "fail" if size > _WELL_MISFIT[1] else "caution"
                yield self.reason(level, "well", text, np.array([ties.hole.y]))

    def settings(self) -> Iterator[Reason]:
        fit, given = self.fit, self.fit.settings
        if given.damping and abs(math.log(given.damping / fit.damping)) > math.log(_DAMPING_FACTOR):
            risk = "hide anomalies" if given.damping > fit.damping else "make anomalies of noise"
            text = f"the data call for a damping of {fit.damping:.1%}. This one may {risk}."
            yield self.reason("caution", "settings", text)
        if given.held:
            text = "the held region was not fitted, and any error in it has spread to the rest."
            yield self.reason("caution", "settings", text, np.array(given.held)[:, 0])
        if fit.provenance.anisotropy:
            yield self.reason("caution", "anisotropy", fit.provenance.anisotropy)

"""Whether a model can be relied on, and the reasons why not.

A good fit is not a right model. So the checks also weigh the picks themselves, each horizon against
the others, and the model against what was expected. All are made with the standard prior.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations_with_replacement

import numpy as np
from scipy import ndimage

from moveout.base import Array, Quantity, true_runs
from moveout.files import describe_wide_azimuths
from moveout.methods.conditioning import Processing, live_rows
from moveout.methods.horizons import find_leg_jumps
from moveout.methods.inversion.iterated.fit import LineFit
from moveout.methods.inversion.iterated.reasons import (
    Check,
    Reason,
    Verdict,
    reason_at,
    worst_first,
)
from moveout.methods.inversion.iterated.uncertainty import AppraisedFit

_CONFLICTS = "multiple", "leg jump", "convergence", "misfit", "size"
# Each pair is the limit for a caution, and that for a failure.
_SLOWING, _LOCAL_SLOWING = (0.04, 0.15), 0.08
_MISFIT = 2.0, 4.0
_ANOMALY = 0.16, 0.3
_UNSETTLED = 1.0, 3.0
_DEPTH_ERROR = 0.02, 0.06
_LOST_PICKS = 0.4, 0.75
_DEPARTURE = 2.0, 5.0
_SURPRISE = 3.0, 4.5
_OUTSIDE_ANOMALY = 0.025, 0.15

_LEAST_PICKS, _LEAST_CABLES = 8, 1.5
_LEAST_OFFSET = 0.5
"""As a share of the depth."""
_MOST_GROWTH = 2.0
"""What a setting may make of an anomaly in the standard model."""


def find_reasons(appraised: AppraisedFit) -> tuple[Reason, ...]:
    """Causes come before their symptoms."""
    judge = _Judge(appraised)
    checks = (
        judge.multiples, judge.leg_jumps, judge.azimuths, judge.one_reflector, judge.few_picks,
        judge.unpicked, judge.convergence, judge.misfit, judge.size, judge.error_bars,
    )  # fmt: skip
    return worst_first(reason for check in checks for reason in check())


def hidden_conflicts(
    with_all: tuple[Reason, ...], without: tuple[Reason, ...], omitted: tuple[str, ...]
) -> list[Reason]:
    """A caution for each conflict among the horizons that leaving some out has made vanish."""
    known = {(one.check, one.horizon) for one in without}
    hidden = [r for r in with_all if r.check in _CONFLICTS and (r.check, r.horizon) not in known]
    names = ", ".join(omitted)
    return [
        replace(one, level="caution", check="left out", text=f"With {names} put back: {one.text}")
        for one in [one for one in hidden if one.horizon in omitted] or hidden[:1]
    ]


def departures(standard: AppraisedFit, refined: LineFit) -> list[Reason]:
    """What the damping or the focusing has made worse than it was in the standard model."""
    judge = _Judge(replace(standard, fit=refined))
    apart = np.abs(refined.earth.interfaces - standard.fit.earth.interfaces)
    sizes = apart / standard.errors.depths * judge.is_judged
    found = [*judge.misfit(), *judge.size()]
    k = int(sizes.max(axis=0).argmax())
    for run, size, level in judge.worst(sizes[:, k], _DEPARTURE):
        text = f"the damping or focusing moves it by {size:.0f} times its error."
        found.append(judge.reason(level, "settings", k, judge.y[run], text))
    before, after = (np.abs(fit.earth.anomaly).max(axis=1) for fit in (standard.fit, refined))
    is_new = after > _MOST_GROWTH * ndimage.maximum_filter1d(before, 9)
    for run, size, level in judge.worst(after * is_new * judge.is_recorded, _OUTSIDE_ANOMALY):
        text = f"the damping or focusing makes an anomaly of {size:.0%} from what may be noise."
        found.append(judge.reason(level, "settings", judge.under(run.start), judge.y[run], text))
    return found


def unfinished(fit: LineFit) -> Reason:
    text = "the model is still being iterated, and has not been judged."
    return reason_at(fit, "caution", "unfinished", -1, fit.horizons[-1].y, text)


@dataclass(frozen=True)
class _Judge:
    """Arrays along the line are at the model's nodes `y`."""

    appraised: AppraisedFit

    @property
    def fit(self) -> LineFit:
        return self.appraised.fit

    @cached_property
    def y(self) -> Array:
        return self.fit.y.values

    @cached_property
    def is_recorded(self) -> Array:
        """True where the line has enough of its fold for a pick to be expected."""
        survey = self.fit.survey
        fold = ndimage.uniform_filter1d(survey.fold.astype(float), 5)
        return np.interp(self.y, survey.positions, fold, 0, 0) >= 0.6 * np.quantile(fold, 0.9)

    @cached_property
    def is_judged(self) -> Array:
        """`[y, interface]`: where a horizon is picked, but for the thin ends of the line."""
        inner = self.fit.is_picked & self.is_recorded[:, None]
        return np.where(inner.any(axis=0), inner, self.fit.is_picked)

    @cached_property
    def has_picks(self) -> Array:
        """`[y, interface]`: true at the midpoints that have picks, or lie in a short gap."""
        found, reach = [], self.fit.scales.span / 8
        for one in self.fit.horizons:
            before, after = (np.searchsorted(one.y, self.y + side) for side in (-reach, reach))
            found.append(after > before)
        return np.column_stack(found)

    def reason(self, level: Verdict, check: Check, k: int, y: Array, text: str) -> Reason:
        return reason_at(self.fit, level, check, k, y, text)

    def smoothed(self, values: Array, weights: Array, spans: float) -> Array:
        """The weighted mean over this many spans round each node; zero where it has no weight."""
        size = round(spans * self.fit.scales.span / self.fit.y.step) | 1
        total, weight = (
            ndimage.uniform_filter1d(1.0 * one, size, mode="constant")
            for one in (values * weights, weights)
        )
        return np.where(weights > 0, total / np.maximum(weight, 1e-9), 0)

    def worst(
        self, sizes: Array, limits: tuple[float, float]
    ) -> Iterator[tuple[slice, float, Verdict]]:
        """The stretch round the largest of `sizes`, if that is over the limit for a caution."""
        peak = int(sizes.argmax())
        for first, last in true_runs(sizes > 0.7 * limits[0]):
            if first <= peak <= last and (size := float(sizes[peak])) > limits[0]:
                yield slice(first, last + 1), size, "fail" if size > limits[1] else "caution"

    def length(self, metres: float) -> str:
        return self.fit.survey.unit.show(metres, Quantity.LENGTH)

    def multiples(self) -> Iterator[Reason]:
        """A multiple is too slow for its time, so the layer above it comes out slow."""
        earth, errors = self.fit.earth, self.appraised.errors
        z, tops = earth.z.values, earth.tops(self.y)
        slowness = 1 / earth.velocity(self.y, z).values
        shares = list(earth.layer_shares(self.y, z))
        shares[0] = shares[0] * (z >= earth.ground(self.y)[:, None])
        means = [(one * slowness).sum(axis=1) / (one.sum(axis=1) + 1e-9) + 1e-12 for one in shares]
        is_thick = np.diff(tops, prepend=earth.ground(self.y)[:, None]) > earth.z.step / 2
        for k in range(1, len(self.fit.horizons)):
            above = np.array(means[0])
            for layer in range(1, k):
                above = np.where(is_thick[:, layer], means[layer], above)
            weights = self.is_judged[:, k] & is_thick[:, k]
            slowing = self.smoothed(1 - above / means[k], weights, 1.0)
            # A slow body in the layer is no multiple: that is slow along most of its length.
            is_usual = self.smoothed(slowing > _SLOWING[0], weights, 4.0) > 0.6
            slowing *= is_usual | (slowing > _LOCAL_SLOWING)
            found = [
                self.reason(
                    level, "multiple", k, self.y[run],
                    f"the layer above it is {size:.0%} slower than the one over that. Unless the "
                    "rock is so, it is picked on a multiple.",
                )
                for run, size, level in self.worst(slowing, _SLOWING)
            ]  # fmt: skip
            yield from found or self._echoes(k)
        scores = errors.shifts / errors.shift_errors * self.is_judged
        k = int(np.abs(scores).max(axis=0).argmax())
        for run, _, level in self.worst(np.abs(scores[:, k]), _SURPRISE):
            shift = float(errors.shifts[run, k].mean())
            cause = "picked on a multiple" if shift > 0 else "mis-picked, or under a multiple"
            text = (
                f"it is {abs(shift):.0%} {'slower' if shift > 0 else 'faster'} than the other "
                f"horizons predict. It may be {cause}."
            )
            yield self.reason(level, "multiple", k, self.y[run], text)

    def _echoes(self, k: int) -> Iterator[Reason]:
        """A surface multiple has the time of two shallower reflections, and their mean v²."""
        own, horizons = self.fit.horizons[k], self.fit.horizons[:k]
        for pair in combinations_with_replacement(horizons, 2):
            times = [np.interp(own.y, one.y, one.times) for one in pair]
            speeds = [1 / np.interp(own.y, one.y, one.slowness) for one in pair]
            speed = np.sqrt(np.average(np.square(speeds), axis=0, weights=times))
            late = np.quantile(np.abs(own.times - sum(times)), 0.75) / self.fit.scales.period
            if late < 0.6 and abs(np.median(own.slowness * speed) - 1) < 0.015:
                names = " and ".join(dict.fromkeys(one.horizon.name for one in pair))
                text = f"it has the time and the velocity of a multiple of {names}."
                yield self.reason("caution", "multiple", k, own.y, text)
                return

    def leg_jumps(self) -> Iterator[Reason]:
        """A step in one horizon's time. A fault would break the next horizon too."""
        survey, horizons = self.fit.survey, [one.horizon for one in self.fit.horizons]
        inverted = [replace(one, excluded=~one.counts) for one in horizons]
        jumps = find_leg_jumps(survey, inverted, self.fit.scales.period)
        for k, horizon in enumerate(horizons):
            lone = []
            for jump in jumps:
                y = np.interp((jump.first, jump.last), survey.cmps, survey.positions)
                is_recorded = np.interp(y.mean(), self.y, self.is_recorded) > 0.5
                if jump.horizon == horizon.name and is_recorded:
                    lone.append((y, jump.step))
            if lone:
                y, size = max(lone, key=lambda one: abs(one[1]))
                step = survey.unit.show(abs(size), Quantity.DELAY)
                more = f", and at {len(lone) - 1} more places" * (len(lone) > 2)
                text = (
                    f"its time steps by {step}{more}, and no other horizon's does. Unless that is "
                    "a fault, it has jumped a leg."
                )
                yield self.reason("fail" if more else "caution", "leg jump", k, y, text)

    def one_reflector(self) -> Iterator[Reason]:
        """Two horizons that nearly coincide count as one."""
        earth = self.fit.earth
        depths = (earth.interfaces - earth.ground(self.y)[:, None]) * self.has_picks
        deepest = depths.max(axis=1, keepdims=True)
        is_alone = self.has_picks.any(axis=1) & ~np.any(
            self.has_picks & (depths < 0.85 * deepest), axis=1
        )
        is_everywhere = is_alone[self.has_picks.any(axis=1)].all()
        for run in self._longest(is_alone & (self.is_recorded | is_everywhere), is_everywhere):
            text = (
                "it is the only reflector here, and one alone cannot tell an anomaly's depth, nor "
                "velocity from structure. Add a horizon above or below it."
            )
            k = int(depths[run].sum(axis=0).argmax())
            yield self.reason("caution", "one reflector", k, self.y[run], text)

    def _longest(self, mask: Array, is_any_enough: bool = False) -> Iterator[slice]:
        first, last = max(true_runs(mask), key=lambda run: run[1] - run[0], default=(0, -1))
        least = 0 if is_any_enough else self.fit.scales.span / 4
        if (last + 1 - first) * self.fit.y.step > least:
            yield slice(first, last + 1)

    def azimuths(self) -> Iterator[Reason]:
        """On a line of a 3-D survey, among the traces that the deepest horizon was picked on."""
        survey, (deepest, _, y) = self.fit.survey, self.fit.horizons[-1]
        if not survey.line:
            return
        is_used = live_rows(survey, deepest.picked_with or Processing())
        is_used &= np.abs(survey.geometry.offsets) <= deepest.far.max()
        if wide := describe_wide_azimuths(survey.geometry, is_used):
            text = (
                f"{wide}, so dips and anomalies beside it are taken for ones under it. Keep the "
                "azimuths near the line's (`Processing.azimuth`)."
            )
            yield self.reason("caution", "azimuths", -1, y, text)

    def few_picks(self) -> Iterator[Reason]:
        fit, covered = self.fit, self.y[self.is_recorded]
        if (length := covered.size * fit.y.step) < _LEAST_CABLES * fit.scales.cable:
            text = (
                f"the line has good fold for only {self.length(length)}, too little beside its "
                "offsets to tell a broad anomaly from the background."
            )
            yield self.reason("caution", "few picks", -1, covered if length else self.y, text)
        for k, (horizon, used, y) in enumerate(fit.horizons):
            cable = float(np.median(horizon.far[used]))
            count = int(np.sum(fit.picks.interfaces == k))
            if count < _LEAST_PICKS or np.ptp(y) < cable:
                text = (
                    f"its {used.size} picks, over {self.length(np.ptp(y))}, are too few to tell "
                    "velocity from depth. Pick it over at least a cable's length."
                )
                level: Verdict = "fail" if fit.picks.y.size < 2 * _LEAST_PICKS else "caution"
                yield self.reason(level, "few picks", k, y, text)
                continue
            places = np.interp(horizon.cmps, fit.survey.cmps, fit.survey.positions)
            wanted = (np.interp(places, self.y, self.is_recorded) > 0.5) & ~horizon.excluded
            is_lost = horizon.poor | ~horizon.counts
            if (lost := (is_lost & wanted).sum() / max(wanted.sum(), 1)) > _LOST_PICKS[0]:
                text = f"{lost:.0%} of its picks are too poor to use, which leaves too few."
                level = "fail" if lost > _LOST_PICKS[1] else "caution"
                yield self.reason(level, "few picks", k, places[is_lost & wanted], text)

    def unpicked(self) -> Iterator[Reason]:
        """Rays that cross a body from one side only cannot place it."""
        is_covered = self.has_picks.any(axis=1)
        for run in self._longest(self.is_recorded & ~is_covered):
            text = "no horizon is picked here, so an anomaly would be missed or misplaced."
            yield self.reason("caution", "unpicked", -1, self.y[run], text)
        sizes = np.abs(self.fit.earth.anomaly).max(axis=1)
        peaks = sizes * (sizes >= ndimage.maximum_filter1d(sizes, 9))
        is_outside = ~(self.is_recorded & is_covered)
        for run, size, level in self.worst(peaks * is_outside, _OUTSIDE_ANOMALY):
            text = (
                f"an anomaly of {size:.0%} or more lies outside the picks of full fold, where its "
                "size and depth cannot be told."
            )
            around = self.y[run.start] + np.array([-1, 1]) * self.fit.scales.span / 8
            yield self.reason(level, "unpicked", self.under(run.start), around, text)

    def under(self, node: int) -> int:
        """The first horizon below the strongest anomaly at a node."""
        earth = self.fit.earth
        depth = earth.z.values[np.abs(earth.anomaly[node]).argmax()]
        return min(int(np.sum(earth.interfaces[node] < depth)), len(self.fit.horizons) - 1)

    def convergence(self) -> Iterator[Reason]:
        moves = self.smoothed(self.appraised.errors.unsettled, self.is_judged.max(axis=1), 0.5)
        for run, size, level in self.worst(moves, _UNSETTLED):
            text = (
                f"the iteration did not converge: one more step would move the horizons by "
                f"{size:.1f} times their errors. Look for mis-picks."
            )
            k = int(self._misfits[run].max(axis=0).argmax())
            yield self.reason(level, "convergence", k, self.y[run], text)

    @cached_property
    def _misfits(self) -> Array:
        """`[y, interface]`: the rms residual over half a span, in standard errors."""
        picks, found = self.fit.picks, []
        squares = np.max((self.fit.residuals / picks.errors) ** 2, axis=1)
        nodes = np.round((picks.y - self.y[0]) / self.fit.y.step).astype(int)
        for k in range(len(self.fit.horizons)):
            own = picks.interfaces == k
            counts = np.bincount(nodes[own], minlength=self.y.size)
            # A lone wild pick, as at a fault, was given no say, and so does no harm.
            usual = ndimage.median_filter(squares[own], 3, mode="mirror")
            along = np.interp(self.y, picks.y[own], usual)
            is_near = ndimage.maximum_filter1d(counts, 3) > 0
            is_inner = self.is_recorded | ~np.any(self.is_recorded & is_near)
            found.append(np.sqrt(np.abs(self.smoothed(along, is_near & is_inner, 0.5))))
        return np.column_stack(found)

    def misfit(self) -> Iterator[Reason]:
        for k, sizes in enumerate(self._misfits.T):
            for run, size, level in self.worst(sizes, _MISFIT):
                text = (
                    f"the model misses its picks by {size:.1f} times their errors. They may be "
                    "mis-picked, or hold statics or a structure too sharp for the model."
                )
                yield self.reason(level, "misfit", k, self.y[run], text)

    def size(self) -> Iterator[Reason]:
        earth = self.fit.earth
        sizes = np.abs(earth.anomaly).max(axis=1) * self.is_judged.any(axis=1)
        for run, size, level in self.worst(sizes, _ANOMALY):
            text = (
                f"the picks need an anomaly of {size:.0%} above it, far more than the error bars "
                "allow for. Look for statics, mis-picks, or a velocity step that is not picked."
            )
            yield self.reason(level, "size", self.under(int(sizes.argmax())), self.y[run], text)

    def error_bars(self) -> Iterator[Reason]:
        earth = self.fit.earth
        depths = np.maximum(earth.interfaces - earth.ground(self.y)[:, None], 4 * earth.z.step)
        for k, (horizon, used, y) in enumerate(self.fit.horizons):
            depth = np.median(np.interp(y, self.y, depths[:, k]))
            if (share := np.quantile(horizon.far[used], 0.75) / depth) < _LEAST_OFFSET:
                text = f"its offsets reach only {share:.0%} of its depth, and hide what lies above."
                yield self.reason("caution", "errors", k, y, text)
        shares = self.appraised.errors.shapes / depths
        shares = np.column_stack(
            [self.smoothed(*pair, 1.0) for pair in zip(shares.T, self.is_judged.T, strict=True)]
        )
        k = int(shares.max(axis=0).argmax())
        for run, size, level in self.worst(shares[:, k], _DEPTH_ERROR):
            text = (
                f"its depth is known only to ±{size:.1%}: the offsets are too short for it, or "
                "the picks too noisy."
            )
            yield self.reason(level, "errors", k, self.y[run], text)

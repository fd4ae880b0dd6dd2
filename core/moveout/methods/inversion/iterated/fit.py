"""The iterations, on overlapping pieces of a line, so that their time grows as its length."""

import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from moveout.base import Array, Progress, Sampling, map_on_threads, silent
from moveout.earth import (
    EarthModel,
    Estimate,
    Horizon,
    Linearisation,
    Observations,
    Prior,
    doubting_outliers,
    gauss_newton_step,
    settle,
)
from moveout.files import Survey
from moveout.methods.inversion.iterated.ground import Ground
from moveout.methods.inversion.iterated.picks import HorizonPicks, thinned_picks
from moveout.methods.inversion.iterated.scales import Scales, focusing, prior_for
from moveout.methods.inversion.iterated.start import Gradient, extended_times, starting_model
from moveout.methods.inversion.iterated.ties import WellTies
from moveout.methods.inversion.spreads import usable_picks

LOOSENESS = 8.0, 4.0, 2.0, 1.0, 1.0, 1.0, 1.0, 1.0
"""The factor on the picks' errors in each iteration."""
REFINEMENTS = 5
"""The further iterations of a model that is focused, or not damped as the standard one is."""
_SETTLED = 0.15
"""A piece is left alone once a step has moved its data by this many standard errors."""
_PIECE_PICKS, _SHORTEST_PIECE, _LONGEST_PIECE, _OVERLAP = 1000, 5.0, 10.0, 1.5
"""The picks in a piece, and then lengths in spans."""
_SMALL_EDIT = 0.05
"""In ln slowness."""
_WATER = 1400, 1600
_PIECES_AT_ONCE = 2
"""Each takes up to 400 MB."""
_Result = TypeVar("_Result")


class Picked(NamedTuple):
    """A horizon, with the indexes and the distances of the picks that count."""

    horizon: Horizon
    used: Array
    y: Array

    @property
    def times(self) -> Array:
        return self.horizon.times[self.used]

    @property
    def slowness(self) -> Array:
        return self.horizon.slowness[self.used]


@dataclass(frozen=True, eq=False)
class Piece:
    """A stretch that is inverted alone: the line's `nodes`, and its `share` of the model at each.

    `is_picked[y, interface]` is true where picks are reflected. For each of its wells' `ties`,
    `surprises[row, 2]` has what the picks alone missed, and the deviation expected of that.
    """

    nodes: slice
    share: Array
    picks: HorizonPicks
    is_picked: Array
    estimate: Estimate
    freedom: Array | float = 1.0
    ties: tuple[WellTies, ...] = ()
    surprises: tuple[Array, ...] = ()

    @property
    def data(self) -> list[Observations]:
        return [self.picks, *self.ties]

    @property
    def pick_residuals(self) -> Array:
        """`[pick, 2]`: its time and its ln slowness, less the model's."""
        return np.asarray(self.estimate.residuals)[: self.picks.errors.size].reshape(-1, 2)


@dataclass(frozen=True, eq=False)
class LineFit:
    """The model of a line after `iteration` steps. `horizons` are its interfaces, top down."""

    survey: Survey
    horizons: tuple[Picked, ...]
    scales: Scales
    ground: Ground
    y: Sampling
    pieces: tuple[Piece, ...]
    iteration: int = 0

    def prior(self, piece: Piece) -> Prior:
        has_delays = self.ground.has_delays
        return prior_for(piece.estimate, self.scales, piece.is_picked, has_delays, piece.freedom)

    def blend(self, values: Sequence[Array]) -> Array:
        """The line's values `[y, …]` from those of each piece."""
        total = np.zeros((self.y.count, *values[0].shape[1:]))
        for piece, own in zip(self.pieces, values, strict=True):
            total[piece.nodes] += (piece.share * own.T).T
        return total

    @cached_property
    def earth(self) -> EarthModel:
        models = [piece.estimate.earth for piece in self.pieces]
        names = "interfaces", "trend", "anomaly", "elevation", "delays"
        blended = {name: self.blend([getattr(one, name) for one in models]) for name in names}
        velocities = np.exp(self.blend([np.log(one.velocities) for one in models]))
        first = models[0]
        return EarthModel(self.y, velocities, z=first.z, datum=first.datum, **blended)

    @cached_property
    def is_picked(self) -> Array:
        """`[y, interface]`: true where picks are reflected."""
        return self.blend([piece.is_picked for piece in self.pieces]) >= 0.5

    @cached_property
    def _owned(self) -> list[Array]:
        """For each piece, the picks that lie where it has most of the say."""
        shares = (np.interp(p.picks.y, self.y.values[p.nodes], p.share) for p in self.pieces)
        return [share > 0.5 + 1e-9 * (-1) ** k for k, share in enumerate(shares)]

    def by_pick(self, values: Sequence[Array]) -> Array:
        """The values `[pick, …]` at the line's `picks`, from those at each piece's."""
        return np.concatenate([own[kept] for own, kept in zip(values, self._owned, strict=True)])

    @cached_property
    def picks(self) -> HorizonPicks:
        pairs = zip(self.pieces, self._owned, strict=True)
        return HorizonPicks.joined([piece.picks[kept] for piece, kept in pairs])

    @cached_property
    def residuals(self) -> Array:
        """`[pick, 2]`: its time and its ln slowness, less the model's."""
        return self.by_pick([piece.pick_residuals for piece in self.pieces])

    def piece_at(self, y: float) -> Piece:
        """The piece that has the largest share in the model at a distance."""
        node = self.y.nearest(y)
        inside = (one for one in self.pieces if one.nodes.start <= node < one.nodes.stop)
        return max(inside, key=lambda one: one.share[node - one.nodes.start])

    def map(self, work: Callable[[Piece, Progress], _Result], progress: Progress) -> list[_Result]:
        """The results of some work on each piece."""
        if len(self.pieces) == 1:
            return [work(self.pieces[0], progress)]
        room = threading.Semaphore(_PIECES_AT_ONCE)

        def in_turn(piece: Piece) -> _Result:
            with room:
                return work(piece, silent)

        return list(map_on_threads(in_turn, self.pieces, progress))


def begin_fit(
    survey: Survey,
    horizons: Sequence[Horizon],
    period: float,
    ground: Ground,
    scales: Scales | None = None,
) -> LineFit:
    """The starting model. `period` is the data's dominant one, and helps to set the `scales`."""
    kept = [(one, usable_picks(survey, one)) for one in horizons]
    picked = [Picked(one, used, survey.position_of(one.cmps[used])) for one, used in kept]
    scales = scales or _scales(picked, period, survey.spacing)
    step, margin = 70 * scales.fine, scales.cable / 2 + scales.depth / 3
    first = -step * math.ceil(margin / step)
    y = Sampling(first, step, math.ceil((survey.positions[-1] - 2 * first) / step) + 1)
    z = Sampling(-50 * scales.fine, 50 * scales.fine, 4)
    z = replace(z, count=4 + math.ceil((1.2 * scales.depth + ground.lowest) / z.step))

    parts = [thinned_picks(survey, one.horizon, one.used, 0, scales) for one in picked]
    times = extended_times([one.y for one in parts], [one.times for one in parts], y.values)
    order = np.argsort(times.mean(axis=0), kind="stable")
    picks = HorizonPicks.joined(
        [replace(parts[old], interfaces=parts[old].interfaces + k) for k, old in enumerate(order)]
    )
    picks = replace(picks, shifts=ground.shifts(y, picks.y, picks.offsets))
    pieces = []
    for nodes, share, inside in _cut(picks, y, scales, margin):
        own = Sampling(y.first + nodes.start * step, step, nodes.stop - nodes.start)
        start, places = starting_model(
            picks[inside], times[nodes][:, order], own, z, ground, scales
        )
        is_picked = _reflected(picks[inside], places, own, scales)
        pieces.append(Piece(nodes, share, picks[inside], is_picked, Estimate(start)))
    return LineFit(survey, tuple(picked[k] for k in order), scales, ground, y, tuple(pieces))


def _scales(picked: Sequence[Picked], period: float, spacing: float) -> Scales:
    times, slowness = np.transpose([np.median([one.times, one.slowness], axis=1) for one in picked])
    latest = max(np.quantile(one.times, 0.98) for one in picked)
    depth = float(Gradient.fitted(times, slowness).depth_at(latest))
    cable = max(float(np.quantile(one.horizon.far[one.used], 0.9)) for one in picked)
    has_water = bool(_WATER[0] < 1 / slowness[times.argmin()] < _WATER[1])
    wavelength = period / float(np.median(slowness))
    return Scales(max(cable, 8 * spacing), depth, wavelength, period, has_water)


def _cut(
    picks: HorizonPicks, y: Sampling, scales: Scales, margin: float
) -> list[tuple[slice, Array, Array]]:
    """Each piece's nodes, its share at each of them, and which picks are its own.

    Every piece has picks: a stretch without any goes to the pieces on either side.
    """
    span, length = scales.span, float(np.ptp(picks.y))
    size = np.clip(length * _PIECE_PICKS / picks.y.size / span, _SHORTEST_PIECE, _LONGEST_PIECE)
    count = max(round((length / span - _OVERLAP) / (size - _OVERLAP)), 1)
    seams = np.linspace(picks.y[0], picks.y[-1], count + 1)[1:-1]
    seams = seams[np.diff(np.searchsorted(picks.y, seams), prepend=0) > 0]
    borders, reach, places = [-np.inf, *seams, np.inf], _OVERLAP * span / 2, y.values
    found = []
    for left, right in pairwise(borders):
        ends = np.searchsorted(places, [left - reach - margin, right + reach + margin])
        nodes = slice(*ends.tolist())
        past = np.clip((places[nodes, None] - [left, right]) / reach, -0.5, 0.5)
        share = -np.diff(np.sin(np.pi * past))[:, 0] / 2
        found.append((nodes, share, (picks.y > left - reach) & (picks.y < right + reach)))
    return found


def _reflected(picks: HorizonPicks, places: Array, y: Sampling, scales: Scales) -> Array:
    is_picked = np.zeros(places.shape, bool)
    for k in np.unique(picks.interfaces):
        points = np.interp(picks.y[picks.interfaces == k], y.values, places[:, k])
        is_picked[:, k] = np.abs(y.values[:, None] - points).min(axis=1) < 150 * scales.fine
    return is_picked


def advance(fit: LineFit, progress: Progress = silent) -> LineFit:
    """One more iteration with the standard prior."""
    done = min(fit.iteration, len(LOOSENESS) - 1)  # Wells join after the last of those.
    looseness, may_rest = LOOSENESS[done], done > 0 and LOOSENESS[done - 1] == 1

    def step(piece: Piece, progress: Progress) -> Piece:
        if may_rest and piece.estimate.moved < _SETTLED:
            return piece
        return _stepped(fit, piece, looseness, progress)

    return replace(fit, pieces=tuple(fit.map(step, progress)), iteration=fit.iteration + 1)


def refine(fit: LineFit, freedom: float, focus: bool, progress: Progress = silent) -> LineFit:
    """One more iteration, with the anomaly `freedom` times as free, and perhaps focused."""

    def step(piece: Piece, progress: Progress) -> Piece:
        shape = focusing(piece.estimate.earth.anomaly) if focus else 1.0
        # A stiffer prior is meant to spoil the fit, so no step is taken back for that.
        estimate = replace(piece.estimate, before=None) if freedom < 1 else piece.estimate
        return _stepped(
            fit, replace(piece, estimate=estimate, freedom=freedom * shape), 1, progress
        )

    return replace(fit, pieces=tuple(fit.map(step, progress)), iteration=fit.iteration + 1)


def updated(fit: LineFit, horizons: Sequence[Horizon], progress: Progress = silent) -> LineFit:
    """A quick look at an edit to the fit's horizons: one step, in the pieces that it touches."""
    fresh = begin_fit(fit.survey, horizons, fit.scales.period, fit.ground, scales=fit.scales)
    layouts = [
        ([one.horizon.name for one in each.horizons], [piece.nodes for piece in each.pieces])
        for each in (fit, fresh)
    ]
    if layouts[0] != layouts[1]:
        return advance(fresh, progress)
    olds = dict(zip(fresh.pieces, fit.pieces, strict=True))

    def step(piece: Piece, progress: Progress) -> Piece:
        if piece.picks.equals((old := olds[piece]).picks):
            return old
        estimate = replace(old.estimate, before=None)
        piece = replace(old, picks=piece.picks, is_picked=piece.is_picked, estimate=estimate)
        return _nudged(fit, old, piece) or _stepped(fit, piece, 1, progress)

    return replace(fresh, pieces=tuple(fresh.map(step, progress)), iteration=1)


def _nudged(fit: LineFit, old: Piece, edited: Piece) -> Piece | None:
    """The linear response to small changes in the slownesses of the same picks, or else None."""
    before, after = old.picks, edited.picks
    if not (np.array_equal(before.y, after.y) and np.allclose(before.times, after.times, 1e-3)):
        return None
    logs = np.log(after.slowness / before.slowness)
    if np.abs(logs).max() > _SMALL_EDIT:
        return None
    near = _linearised(old, fit.scales, fit.ground.has_delays)
    edits = np.zeros(near.rows.errors.size)
    edits[1 : 2 * logs.size : 2] = logs
    moves = near.changes(near.solve(edits / near.rows.errors))
    changes = {name: move + old.estimate.changes.get(name, 0) for name, move in moves.items()}
    residuals = near.rows.residuals + edits - near.predict(moves)
    return replace(edited, estimate=replace(edited.estimate, changes=changes, residuals=residuals))


@lru_cache(1)
def _linearised(piece: Piece, scales: Scales, has_delays: bool) -> Linearisation:
    """Each move of a dragged pick starts from the same model, so its rays and factors are kept."""
    estimate, rows = settle(replace(piece.estimate, before=None), piece.data)
    prior = prior_for(estimate, scales, piece.is_picked, has_delays, piece.freedom)
    return Linearisation(estimate.earth, doubting_outliers(rows), prior)


def _stepped(fit: LineFit, piece: Piece, looseness: float, progress: Progress) -> Piece:
    prior = fit.prior(piece)
    estimate = gauss_newton_step(piece.estimate, piece.data, prior, looseness, progress)
    return replace(piece, estimate=estimate)

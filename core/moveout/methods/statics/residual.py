"""Residual statics, after Ronen, "Surface-consistent residual statics by stack optimization"."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from scipy import sparse

from moveout.base import (
    Array,
    Drawable,
    Progress,
    Unit,
    balance_traces,
    dominant_period,
    map_gathers,
    map_on_threads,
    part,
    ratio,
    require,
    silent,
)
from moveout.base.plots import Figure
from moveout.earth import DEFAULT_STRETCH, Picks, Statics, longest_offset, nmo
from moveout.files import Survey
from moveout.methods.conditioning import Processing, prepare
from moveout.methods.dip_filter import DipFilter
from moveout.methods.stacking import REGIONAL_CABLES, regional_picks
from moveout.methods.statics.plots import statics_figure
from moveout.methods.statics.stack_power import Alignment, align, joint_step, sweep

_SWEEPS, _JOINT_STEPS = 6, 4
_STEEP_STRETCH = 1.15
_MOST_SAMPLES = 2**28
_LEAST_LIKENESS, _LEAST_TRACES = 0.25, 6


@dataclass(frozen=True, eq=False)
class ResidualStatics(Drawable):
    """The delays of a line's shots and receivers, in seconds, and how well they are known.

    `total` is split into `short` and `long` at the wavelength `cable`, in metres.
    `gain` is the stack's power in the `gate` with the statics removed, over its power before.
    `likeness` is the median correlation of a trace with the rest of its gather, afterwards.
    `cover` is the median number of live traces at a shot or at a receiver, whichever is less.
    """

    total: Statics
    cable: float
    gate: tuple[float, float]
    gain: float
    likeness: float
    cover: float

    @cached_property
    def long(self) -> Statics:
        return Statics.of(*((y, long_wavelengths(y, t, self.cable)) for y, t in self.total.columns))

    @cached_property
    def short(self) -> Statics:
        pairs = zip(self.total.columns, self.long.columns, strict=True)
        return Statics.of(*((y, total - long) for (y, total), (_, long) in pairs))

    @property
    def summary(self) -> str:
        shots, receivers = (1000 * np.sqrt(np.mean(t**2)) for _, t in self.short.columns)
        return (
            f"Under a cable length, the statics are {shots:.1f} ms rms at the shots and "
            f"{receivers:.1f} ms at the receivers. All wavelengths together change the stack's "
            f"power from {self.gate[0]:.3g} to {self.gate[1]:.3g} s by {self.gain - 1:+.0%}."
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        weak = (
            f"Traces in the gate hardly resemble their stacks (correlation {self.likeness:.2f}), "
            "so the statics may be fitting noise. Choose a gate with clear reflections."
        )
        thin = (
            f"A shot or receiver typically has only {self.cover:g} traces here, too few to tell "
            "its static from noise. Use a longer line, or more offsets."
        )
        return (weak,) * (self.likeness < _LEAST_LIKENESS) + (thin,) * (self.cover < _LEAST_TRACES)

    def __repr__(self) -> str:
        return (
            f"<ResidualStatics of {len(self.total.shots)} shots and {len(self.total.receivers)} "
            f"receivers: stack power {self.gain - 1:+.0%}>"
        )

    def _description(self, unit: Unit) -> Figure:
        return statics_figure(self, unit)


def long_wavelengths(places: Array, delays: Array, wavelength: float) -> Array:
    """A low-pass for unevenly spaced points, at half amplitude at `wavelength`. Trends pass."""
    length = float(np.ptp(places))
    if not length:
        return delays
    along = (places - places[0]) / length
    orders = np.arange(1, min(math.ceil(6 * length / wavelength), places.size) + 1)
    waves = math.sqrt(2) * np.cos(np.pi * np.outer(along, orders))
    basis = np.column_stack([np.ones(places.size), along, waves])
    roughness = np.concatenate([[0, 0], (orders * wavelength / (2 * length)) ** 8 + 1e-9])
    normal = basis.T @ basis + places.size * np.diag(roughness)
    return basis @ np.linalg.solve(normal, basis.T @ delays)


def residual_statics(
    survey: Survey,
    picks: Picks,
    processing: Processing | None = None,
    *,
    gate: tuple[float | None, float | None] = (None, None),
    max_shift: float | None = None,
    progress: Progress = silent,
) -> ResidualStatics:
    """The shot and receiver delays that make the stack strongest between the times of `gate`.

    Times and delays are in seconds. They are those of the line as recorded, whatever statics
    `processing` holds. By default the gate is the deeper part of what was picked, and each point
    is searched to a `max_shift` of half a period.

    >>> found = moveout.residual_statics(survey, picks)
    >>> processing = moveout.Processing(statics=found.short)
    """
    require_fold(survey)
    given = processing or Processing()
    # Supergathers and a dip filter would both mix traces that have different statics.
    plain = replace(given, statics=Statics(), supergather=1, dip_filter=DipFilter())
    plain = replace(plain, stretch=min(given.stretch, DEFAULT_STRETCH))
    middle = prepare(survey, survey.middle_cmp, plain)
    period, step = dominant_period(middle.traces, middle.time), survey.time.step
    steady = regional_picks(survey, picks)
    line = _GatedLine(survey, steady, plain, _choose_gate(survey, picks, gate, period))
    reach = period / 2 if max_shift is None else max_shift
    require(
        0 < reach <= (line.gate[1] - line.gate[0]) / 2,
        f"The largest shift must be above 0 and at most half of the gate, not {reach:g} s.",
    )
    delays = _search(line, reach / step, part(progress, 0, 0.35))
    before, _ = line.measure(0 * delays, 1, part(progress, 0.35, 0.45))
    lags, moveout = max(round(period / step / 3), 1) + 1, _moveout_terms(survey)
    edges = np.linspace(0.45, 1, _JOINT_STEPS + 2)
    for k in range(_JOINT_STEPS + 1):
        after, found = line.measure(delays, lags, part(progress, edges[k], edges[k + 1]))
        if k < _JOINT_STEPS:
            delays += joint_step(found, line.cmp_of, line.points, moveout, line.long(delays))
    likeness = float(np.median(found.likeness[line.is_live]))
    cover = min(
        float(np.median(np.unique(end.members[line.is_live], return_counts=True)[1]))
        for end in survey.ends
    )
    total = line.statics(delays)
    return ResidualStatics(total, survey.cable, line.gate, after / before, likeness, cover)


def require_fold(survey: Survey) -> Survey:
    """The survey, unless its shots' and receivers' statics cannot be told apart."""
    require(
        survey.cmps.size >= 3 and survey.fold.max() >= 3 and survey.cable > 0,
        f"{survey.name} has too few CMPs or too low a fold for residual statics, which need "
        "each shot and receiver in several gathers. Open a line of many CMPs.",
    )
    survey.positions  # noqa: B018  It raises if the CMP spacing is unknown.
    return survey


def _choose_gate(
    survey: Survey, picks: Picks, given: tuple[float | None, float | None], period: float
) -> tuple[float, float]:
    """By default it starts where rays have steepened, and ends a little below the deepest picks."""
    time, (start, stop) = survey.time, given
    if stop is None:
        deepest = float(np.median([function.times[-1] for function in picks.values()]))
        is_deep_enough = deepest > max(start or 0, time.first) + 8 * period
        stop = min(1.2 * deepest + 2 * period, time.last) if is_deep_enough else time.last
    if start is None:
        slowness = 1 / picks.at(survey.middle_cmp, time.values)
        shallow = longest_offset(time.values, slowness, _STEEP_STRETCH) < survey.cable
        start = min(time.first + time.step * shallow.sum(), (max(time.first, 0) + stop) / 2)
    require(
        time.first <= start and start + 2 * period <= stop <= time.last + time.step,
        f"A gate from {start:g} to {stop:g} s does not suit {survey.name}. Give at least "
        f"{2 * period:.2g} s between {time.first:g} and {time.last:g} s.",
    )
    return float(start), float(stop)


class _GatedLine:
    """The line's flattened traces in the gate. Delays are in samples: shots', then receivers'."""

    def __init__(
        self, survey: Survey, picks: Picks, processing: Processing, gate: tuple[float, float]
    ) -> None:
        self.survey, self.gate, self._picks, self._processing = survey, gate, picks, processing
        self.window = slice(survey.time.nearest(gate[0]), survey.time.nearest(gate[1]) + 1)
        source, receiver = survey.ends
        self.points = np.column_stack([source.members, source.places.size + receiver.members])
        self.cmp_of = np.searchsorted(survey.cmps, survey.geometry.cmp_of)
        self.is_live = np.zeros(self.cmp_of.size, bool)

    def _by_kind(self, delays: Array) -> list[tuple[Array, Array]]:
        parts = np.split(delays, [self.survey.ends.source.places.size])
        return [(end.places, own) for end, own in zip(self.survey.ends, parts, strict=True)]

    def statics(self, delays: Array) -> Statics:
        return Statics.of(*((y, t * self.survey.time.step) for y, t in self._by_kind(delays)))

    def long(self, delays: Array) -> Array:
        cable = self.survey.cable
        return np.concatenate([long_wavelengths(y, t, cable) for y, t in self._by_kind(delays)])

    def flattening(self, statics: Statics) -> Callable[[int], Array]:
        """From a CMP to its traces. It holds nothing of the line's size, so it can be sent away."""
        processing = replace(self._processing, statics=statics)
        return partial(_flattened, self.survey, self._picks, processing, self.window)

    def measure(self, delays: Array, lags: int, progress: Progress) -> tuple[float, Alignment]:
        """The stack's power with these delays removed, and what misalignment remains."""
        measure_one = partial(_measure, self.flattening(self.statics(delays)), lags)
        powers, found = zip(
            *map_gathers(measure_one, self.survey.cmps.tolist(), progress), strict=True
        )
        return sum(powers), Alignment(*np.hstack(found))


def _flattened(
    survey: Survey, picks: Picks, processing: Processing, window: slice, cmp: int
) -> Array:
    gather = prepare(survey, cmp, processing)
    flat = nmo(gather, picks.at(cmp, gather.time.values), processing.stretch)
    return balance_traces(flat.traces[:, window])


def _measure(flatten: Callable[[int], Array], lags: int, cmp: int) -> tuple[float, Array]:
    traces = flatten(cmp)
    return float(np.sum(traces.sum(axis=0) ** 2)), np.array(align(traces, lags))


def _search(line: _GatedLine, reach: float, progress: Progress) -> Array:
    survey, shape = line.survey, (line.cmp_of.size, line.window.stop - line.window.start)
    require(
        shape[0] * shape[1] <= _MOST_SAMPLES,
        f"The gate holds more of {survey.name} than fits in a gigabyte. Make it shorter than "
        f"{_MOST_SAMPLES / shape[0] * survey.time.step:.2g} s.",
    )
    traces, cmps = np.empty(shape, np.float32), survey.cmps.tolist()
    gathers = map_on_threads(line.flattening(Statics()), cmps, part(progress, 0, 0.4))
    for cmp, gather in zip(cmps, gathers, strict=True):
        traces[survey.members(cmp)] = gather
    line.is_live[:] = traces.any(axis=1)
    require(
        line.is_live.any(),
        f"Nothing of {survey.name} is live from {line.gate[0]:g} to {line.gate[1]:g} s. Move the "
        "gate, or check the mutes and the velocities.",
    )
    delays = np.zeros(line.points.max() + 1)
    for k in range(_SWEEPS):
        progress(0.4 + 0.6 * k / _SWEEPS)
        sweep(traces, line.cmp_of, line.points, delays, reach)
    return delays


def _moveout_terms(survey: Survey) -> sparse.csr_array:
    """Residual moveout that changes slowly along the line, lest it pass for long statics."""
    y = survey.position_of(survey.geometry.cmp_of)
    spans = int(survey.positions[-1] / (REGIONAL_CABLES * survey.cable))
    at = ratio(y * spans, survey.positions[-1:])
    below, rows = np.minimum(at.astype(int), max(spans - 1, 0)), np.arange(y.size)
    square = (survey.geometry.offsets / survey.cable) ** 2
    values = np.concatenate([square * (1 - at + below), square * (at - below)])
    return sparse.csr_array((values, (np.tile(rows, 2), np.concatenate([below, below + 1]))))

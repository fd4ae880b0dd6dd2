"""Residual statics, after Ronen, "Surface-consistent residual statics by stack optimization"."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy import sparse

from moveout.base import (
    Array,
    Drawable,
    Progress,
    Unit,
    map_on_threads,
    part,
    ratio,
    require,
    silent,
)
from moveout.base.plots import Figure
from moveout.earth import Picks, Statics
from moveout.files import Survey
from moveout.methods.conditioning import Processing
from moveout.methods.stacking import REGIONAL_CABLES
from moveout.methods.statics.gated_line import GatedLine, TimeGate, describe_gain, describe_skips
from moveout.methods.statics.plots import statics_figure
from moveout.methods.statics.stack_power import align, joint_step, sweep

_SWEEPS, _JOINT_STEPS = 6, 4
_MOST_SAMPLES = 2**28
_LEAST_LIKENESS, _LEAST_TRACES = 0.25, 6


@dataclass(frozen=True, eq=False)
class ResidualStatics(Drawable):
    """The delays of a line's shots and receivers, in seconds, and how well they are known.

    `total` is split into `short` and `long` at the wavelength `cable`, in metres.
    `gain` is the stack's power in the `gate` with `total` removed, over its power before;
    `short_gain` is the same with only `short` removed.
    `likeness` is the median correlation of a trace with the rest of its gather, afterwards.
    `cover` is the median number of live traces at a shot or at a receiver, whichever is less.
    `skipped` has the points that seem to have skipped a cycle, with the delay that each still has.
    """

    total: Statics
    cable: float
    gate: tuple[float, float]
    gain: float
    likeness: float
    cover: float
    short_gain: float = math.nan
    skipped: Statics = field(default_factory=Statics)

    @cached_property
    def long(self) -> Statics:
        pairs = zip(self.total.columns, self.short.columns, strict=True)
        return Statics.of(*((y, total - short) for (y, total), (_, short) in pairs))

    @cached_property
    def short(self) -> Statics:
        return _short(self.total, self.cable)

    @property
    def summary(self) -> str:
        """The size of the short wavelengths, and what removing them gains."""
        return self.describe(with_long=False)

    def describe(self, with_long: bool) -> str:
        """The size of the statics that are to be removed, and what removing them gains."""
        statics, gain = (self.total, self.gain) if with_long else (self.short, self.short_gain)
        scope = "With all wavelengths" if with_long else "Under a cable length"
        return f"{scope}, the statics are {describe_gain(statics, self.gate, gain)}"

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
        # Noise fits as well at any lag, so its skips would be no news.
        doubt = (weak,) if self.likeness < _LEAST_LIKENESS else describe_skips(self.skipped)
        return doubt + (thin,) * (self.cover < _LEAST_TRACES)

    def __repr__(self) -> str:
        return (
            f"<ResidualStatics of {len(self.total.shots)} shots and {len(self.total.receivers)} "
            f"receivers: stack power {self.short_gain - 1:+.0%} from the short ones>"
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
    gate: TimeGate = (None, None),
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
    line, step = GatedLine(survey, picks, processing or Processing(), gate), survey.time.step
    reach = line.period * step / 2 if max_shift is None else max_shift
    require(
        0 < reach <= (line.gate[1] - line.gate[0]) / 2,
        f"The largest shift (`max_shift`) must be above 0 and at most half of the gate, not "
        f"{reach:g} s.",
    )
    before = line.power_as_recorded(part(progress, 0, 0.07))
    delays = _search(line, reach / step, part(progress, 0.07, 0.4))
    lags, moveout = max(round(line.period / 3), 1) + 1, _moveout_terms(survey)
    edges = np.linspace(0.4, 0.8, _JOINT_STEPS + 1)
    for start, stop in pairwise(edges):
        found = line.measure(line.statics(delays), lags, part(progress, start, stop))
        long = [long_wavelengths(y, t, survey.cable) for y, t in line.by_kind(delays)]
        alignment = align(found.correlations, line.cmp_of, lags)
        delays += joint_step(alignment, line.cmp_of, line.points, moveout, np.concatenate(long))
    total = line.statics(delays)
    after, correlations = line.measure(total, line.skip_reach, part(progress, 0.8, 0.93))
    short = line.measure(_short(total, survey.cable), 0, part(progress, 0.93, 1)).power
    is_live = correlations.any(axis=1)
    require(is_live.any(), f"No CMP of {survey.name} has two live traces in the gate. Move it.")
    likeness = float(np.median(align(correlations, line.cmp_of, lags).likeness[is_live]))
    cover = min(
        float(np.median(np.unique(end.members[is_live], return_counts=True)[1]))
        for end in survey.ends
    )
    return ResidualStatics(
        total, survey.cable, line.gate, after / before, likeness, cover, short / before,
        line.skipped(correlations),
    )  # fmt: skip


def _short(total: Statics, cable: float) -> Statics:
    return Statics.of(*((y, t - long_wavelengths(y, t, cable)) for y, t in total.columns))


def _search(line: GatedLine, reach: float, progress: Progress) -> Array:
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

"""Every peak of the line's beam stacks. None is chosen: the model decides which count."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Self

import numpy as np
from scipy import ndimage

from moveout.base import Array, Progress, Quantity, frozen, map_gathers, require, silent
from moveout.earth import BeamPoints
from moveout.files import Survey
from moveout.methods.beam import (
    BeamShape,
    TraceBlock,
    beam_semblance,
    read_cmps,
    trace_spacing,
    traces_by_offset,
)
from moveout.methods.conditioning import Processing
from moveout.methods.field_statics import FieldStatics, field_statics
from moveout.methods.horizons import line_period
from moveout.methods.semblance import Scan
from moveout.methods.tomography.peaks import patch_at, refine

_STEPS_IN_A_BEAM, _WAVELENGTHS_IN_A_BEAM = 6, 6
_FEWEST_CMPS = 5
_CENTRES_PER_REACH = 1.5
_CENTRES_PER_BLOCK = 8
_SEED, _LEAST_SEMBLANCE, _TIMES_CHANCE = 0.4, 0.2, 7
_FEWEST, _MOST = 30, 100_000
_TIME_BINS = 8


@dataclass(frozen=True)
class PeakSearch:
    """Beams `length` long in full offset and `along` long in midpoint, for a dominant `period`."""

    length: float
    along: float
    period: float
    scan: Scan

    @property
    def reaches(self) -> tuple[float, float]:
        """The distances from a beam's centre to its ends, in midpoint and in half-offset."""
        return self.along / 2, self.length / 4

    @property
    def slopes(self) -> tuple[Array, Array]:
        """The p_y and p_h to try. One step moves a beam's end by a quarter of a period."""
        steps = (self.period / (4 * reach) for reach in self.reaches)
        rising_y, rising_h = (
            np.arange(step / 2, 2 / self.scan.vmin + step, step) for step in steps
        )
        return np.concatenate([-rising_y[::-1], rising_y]), rising_h

    @property
    def resolution(self) -> float:
        """The change of p_h that moves one end of a beam by a period against the other."""
        return 2 * self.period / self.length


@dataclass(frozen=True, eq=False)
class Candidates:
    """`table[candidate]` holds the fields of `BeamPoints`, and then the semblance.

    `span` holds the first and last place of a source or receiver. Times count from the floating
    datum of the `statics`.
    """

    table: Array
    search: PeakSearch
    span: tuple[float, float]
    statics: FieldStatics

    def __post_init__(self) -> None:
        object.__setattr__(self, "table", frozen(self.table))

    def __len__(self) -> int:
        return len(self.table)

    def subset(self, rows: Array | slice) -> Self:
        return replace(self, table=self.table[rows])

    @property
    def beams(self) -> BeamPoints:
        return BeamPoints(*self.table.T[:5])

    @property
    def weights(self) -> Array:
        """The semblance squared, which is about what the product of 2.15 would be."""
        return self.table[:, 5] ** 2

    def quantile(self, values: Array, share: float) -> float:
        """A quantile of one value for each peak, counting each by its weight."""
        return float(np.quantile(values, share, weights=self.weights, method="inverted_cdf"))

    @cached_property
    def per_beam(self) -> float:
        """How many peaks share a beam's worth of midpoints and offsets, and so err alike."""
        beams = np.round(self.table[:, 1:3] / self.search.reaches * _CENTRES_PER_REACH)
        return len(self) / len(np.unique(beams, axis=0))

    @cached_property
    def velocities(self) -> Array:
        """The usual stacking velocity at each peak's time, for scales that need no model."""
        times, own = hyperbolas(self.table)
        bins = np.array_split(np.argsort(times), min(_TIME_BINS, len(self)))
        usual = np.array([(np.median(times[rows]), np.median(own[rows])) for rows in bins])
        return np.interp(times, *usual.T)

    @cached_property
    def depths(self) -> Array:
        """The rough depth of each peak's reflector, from `velocities`."""
        return self.velocities * hyperbolas(self.table)[0] / 2

    @cached_property
    def sensitivities(self) -> Array:
        """The miss that a unit error in p_h makes, roughly. Misses are compared in this unit."""
        return (self.velocities * self.table[:, 0] / 2) ** 3 * self.velocities / self.depths**2


def hyperbolas(table: Array) -> tuple[Array, Array]:
    """The t₀ and V that each peak implies (2.7, 2.6), or NaN."""
    time, _, h, _, p_h = table.T[:5]
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.sqrt(time * (time - h * p_h)), np.sqrt(4 * h / (p_h * time))


def plan_search(
    survey: Survey, processing: Processing, scan: Scan, length: float = 0.0
) -> PeakSearch:
    """The beams to search with: by default seven traces long, or six wavelengths if more."""
    positions, step = survey.positions, trace_spacing(survey).offset
    cable, period = np.ptp(_offset_range(survey, processing)), line_period(survey, processing)
    wanted = max(_STEPS_IN_A_BEAM * step, _WAVELENGTHS_IN_A_BEAM * scan.vmin * period)
    shortest, longest = (survey.unit.show(one, Quantity.LENGTH) for one in (2 * step, cable))
    require(
        positions.size >= _FEWEST_CMPS and cable >= 4 * step,
        f"{survey.name} is too small for tomography, which measures slopes over at least "
        f"{_FEWEST_CMPS} CMPs and 5 offsets. Pick its velocities instead.",
    )
    require(
        not length or 2 * step <= length <= cable,
        f"A beam on {survey.name} must be from {shortest} to {longest} long, to hold three traces "
        "and fit in the cable. Give such a length, or none.",
    )
    length = length or min(wanted, cable / 2)
    along = max(length / 2, (_FEWEST_CMPS - 1) * survey.spacing)
    return PeakSearch(length, min(along, positions[-1]), period, scan)


def _offset_range(survey: Survey, processing: Processing) -> Array:
    offsets = np.abs(survey.geometry.offsets[processing.keeps(survey.geometry.offsets)])
    require(offsets.size, f"{survey.name} has no trace in the offset range. Widen it.")
    return np.array([offsets.min(), offsets.max()])


def find_candidates(
    survey: Survey,
    processing: Processing,
    scan: Scan,
    length: float = 0.0,
    progress: Progress = silent,
) -> Candidates:
    """The peaks whose hyperbolas lie inside the scan's velocities and the stretch mute."""
    search, positions = plan_search(survey, processing, scan, length), survey.positions
    places = _centres(positions[0], positions[-1], search.reaches[0])
    centres = np.unique(np.minimum(np.searchsorted(positions, places), positions.size - 1))
    nearest, farthest = _offset_range(survey, processing) / 2
    half_offsets = _centres(nearest, farthest, search.reaches[1])
    blocks = np.array_split(survey.cmps[centres], math.ceil(centres.size / _CENTRES_PER_BLOCK))
    work = partial(_search_block, survey, processing, search, half_offsets, _MOST // len(blocks))
    table = np.vstack(list(map_gathers(work, [tuple(cmps.tolist()) for cmps in blocks], progress)))
    require(
        len(table) >= _FEWEST,
        f"{survey.name}: only {len(table)} peaks of the beam stacks stand out from the noise, too "
        "few for tomography. Change the processing, the velocity range or the beams' length.",
    )
    ends = np.concatenate([end.places for end in survey.ends])
    span = max(ends.min(), -farthest), min(ends.max(), positions[-1] + farthest)
    span = min(float(span[0]), 0.0), float(max(span[1], positions[-1]))
    return Candidates(table, search, span, field_statics(survey, processing.datum))


def _centres(first: float, last: float, reach: float) -> Array:
    """Places for beams that overlap, and overhang neither end by much."""
    margin = min(0.85 * reach, (last - first) / 2)
    steps = round((last - first - 2 * margin) / reach * _CENTRES_PER_REACH)
    return np.linspace(first + margin, last - margin, steps + 1)


def _search_block(
    survey: Survey,
    processing: Processing,
    search: PeakSearch,
    half_offsets: Array,
    quota: int,
    cmps: tuple[int, ...],
) -> Array:
    places, reach = survey.position_of(cmps), 1.01 * search.reaches[0]
    block = read_cmps(survey, processing, places[0] - reach, places[-1] + reach)
    table = np.vstack([_search_cmp(block, cmp, half_offsets, search) for cmp in cmps])
    times, velocities = hyperbolas(table)
    is_reflection = (
        (times * processing.stretch >= table[:, 0])
        & (velocities >= search.scan.vmin)
        & (velocities <= search.scan.vmax)
    )
    table = table[is_reflection]
    return table[np.sort(np.argsort(-table[:, 5])[:quota])]


def _search_cmp(block: TraceBlock, cmp: int, half_offsets: Array, search: PeakSearch) -> Array:
    whole, own = block.gather, np.flatnonzero(block.cmps == cmp)
    y, time, (p_ys, p_hs) = block.midpoints[own[0]], whole.time, search.slopes
    spread, beam = traces_by_offset(block.part(own)), BeamShape(search.length, search.period)
    stacks = np.stack([beam_semblance(spread, half_offsets, p_h, beam) for p_h in p_hs], axis=-1)
    stacks = ndimage.uniform_filter1d(stacks, time.odd_count(search.period / 2), axis=1)
    highest = ndimage.maximum_filter(stacks, (1, time.odd_count(search.period), 5))
    along = np.where(whole.live, block.midpoints - y, np.inf)
    found = [np.empty((0, 6))]
    for h, is_seed in zip(half_offsets, (stacks == highest) & (stacks > _SEED), strict=True):
        if patch := patch_at(h, along, np.abs(whole.offsets) / 2 - h, search.reaches):
            samples, slopes = np.nonzero(is_seed)
            seeds = np.column_stack([time.values[samples], p_hs[slopes]])
            peaks = refine(whole.traces, time, patch, seeds, p_ys, search.period)
            peaks = peaks[peaks[:, 3] >= max(_LEAST_SEMBLANCE, _TIMES_CHANCE / patch.rows.size)]
            found.append(np.insert(_distinct(peaks, search), [1, 1], [y, h], axis=1))
    return np.vstack(found)


def _distinct(peaks: Array, search: PeakSearch) -> Array:
    """The most coherent of each group of seeds that ended on one wavelet."""
    peaks = peaks[np.argsort(-peaks[:, 3])]
    places = peaks[:, :3] / [search.period, search.resolution, search.resolution]
    is_same = (np.abs(places[:, None] - places) < 0.75).all(axis=-1)
    return peaks[~np.tril(is_same, -1).any(axis=1)]

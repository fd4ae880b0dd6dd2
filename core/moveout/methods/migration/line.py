"""A line as shots: one shot's image, and the stack of them all, whole or by offset."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from moveout.base import (
    Array,
    Gather,
    NeedsInput,
    Panel,
    Progress,
    Sampling,
    map_gathers,
    require,
    silent,
)
from moveout.base.plots import Picture, range_picture
from moveout.earth import EarthModel, RayPath, rays_to_surface, traveltime_tables
from moveout.files import Survey
from moveout.methods.conditioning import (
    Processing,
    apply_mutes,
    filter_and_gain,
    live_rows,
    read_retimed,
)
from moveout.methods.dip_filter import DipFilter, dip_filter
from moveout.methods.migration.operator import MigrationOperator, design_operator
from moveout.methods.migration.residual_spectrum import ResidualSpectrum, residual_spectrum
from moveout.methods.migration.settings import ImagingSettings
from moveout.methods.migration.shot import ShotImage, shot_image
from moveout.methods.migration.summation import add_shot, blank_image

_SAMPLED_TRACES = 400
_FEWEST_CLASSES, _MOST_CLASSES = 4, 30
_ALL_OFFSETS = Sampling(0, 1, 1)
# Traces times points of the image: a few seconds' work, after which the stack shows and may stop.
_BLOCK_WORK = 3e9
# Seconds between views of a growing stack, and the most points whose copies are as quick.
_VIEW_EVERY, _QUICK_POINTS = 0.2, 2_000_000


@dataclass(frozen=True, eq=False)
class Shot:
    """Its traces are these `rows` of the geometry, at rising `offsets` from `source`."""

    source: float
    rows: Array
    offsets: Array

    @property
    def midpoints(self) -> Array:
        return self.source + self.offsets / 2

    @property
    def span(self) -> tuple[float, float]:
        return self.source + min(self.offsets[0], 0), self.source + max(self.offsets[-1], 0)

    def classes_in(self, classes: Sampling) -> Array:
        """For each trace, the index of the class that is nearest its absolute offset."""
        nearest = np.rint((np.abs(self.offsets) - classes.first) / classes.step)
        return nearest.clip(0, classes.count - 1).astype(np.int64)


@dataclass(frozen=True, eq=False)
class MigrationPlan:
    """A line's `shots`, in order of distance, and the `operator` that migrates them."""

    survey: Survey
    processing: Processing
    operator: MigrationOperator
    shots: tuple[Shot, ...]

    @cached_property
    def midpoint_ranges(self) -> Array:
        """Each shot's first and last midpoint."""
        return np.array([shot.midpoints[[0, -1]] for shot in self.shots])

    @cached_property
    def offset_classes(self) -> Sampling:
        """Their middles. There are as many as the fold, so each has a trace at most midpoints."""
        offsets = np.abs(np.concatenate([shot.offsets for shot in self.shots]))
        count = int(np.clip(self.survey.fold.max(), _FEWEST_CLASSES, _MOST_CLASSES))
        width = max(float(np.ptp(offsets)), 1e-3) / count
        return Sampling(float(offsets.min()) + width / 2, width, count)

    def residual_spectrum(self, traces: Array, y: float) -> ResidualSpectrum:
        """That of the image gather `[offset class, depth]` at a distance."""
        operator, half_offsets = self.operator, self.offset_classes.values / 2
        ground = float(operator.earth.ground(y))
        return residual_spectrum(traces, half_offsets, operator.z, ground, operator.wavelength)

    def shot_over(self, y: float) -> int:
        """The shot whose midpoints are best centred on a distance."""
        return int(np.abs(self.midpoint_ranges.mean(axis=1) - y).argmin())

    def nearest_shot(self, y: float | None) -> int:
        """The shot whose source is nearest a distance; with none, that over the middle CMP."""
        if y is None:
            return self.shot_over(float(self.survey.position_of(self.survey.middle_cmp)))
        require(np.isfinite(y), "Give the shot's distance from the first CMP (`shot_at`).")
        return int(np.argmin([abs(shot.source - y) for shot in self.shots]))

    def velocity_picture(self) -> Picture:
        """The velocity over the image's extent, ready to draw."""
        return range_picture(self.operator.velocity)

    def rays_from(self, y: float, z: float, count: int) -> list[RayPath]:
        """Those from a point that reach any of `count` evenly spaced places across the aperture."""
        operator = self.operator
        places = y + operator.settings.aperture * np.linspace(-1, 1, count)
        depth = max(z, float(operator.earth.ground(y)) + operator.z.step)
        return rays_to_surface(operator.earth, operator.layout, y, depth, places)


@dataclass(frozen=True)
class StackWatcher:
    """`show(image, shots, all_shots)` gets the stack so far. It plays no part in a job's key."""

    show: Callable[[Panel, int, int], None] | None = field(default=None, compare=False)


def plan_migration(
    survey: Survey,
    earth: EarthModel,
    settings: ImagingSettings | None = None,
    processing: Processing | None = None,
) -> MigrationPlan:
    """The line's live traces sorted into shots, and an operator that suits them."""
    if survey.geometry.cmps.size == 1:
        raise NeedsInput(
            f"{survey.name} opened as one gather, and an image needs a line. If it is a shot, give "
            "the CMP spacing in the import options (`cmp_spacing`).",
            "cmp_spacing",
        )
    processing, positions = processing or Processing(), survey.positions
    is_used = live_rows(survey, processing) & processing.keeps(survey.geometry.offsets)
    rows = np.flatnonzero(is_used)
    require(rows.size, f"{survey.name} has no live trace within the offset range. Widen it.")
    ends = survey.ends
    offsets, members = ends.receiver.along - ends.source.along, ends.source.members
    rows = rows[np.lexsort((offsets[rows], members[rows]))]
    shots = tuple(
        Shot(float(ends.source.places[members[own[0]]]), own, offsets[own])
        for own in np.split(rows, 1 + np.flatnonzero(np.diff(members[rows])))
    )
    some = rows[:: rows.size // _SAMPLED_TRACES | 1]
    sample = _processed(survey, some, offsets[some], replace(processing, dip_filter=DipFilter()))
    spacing = survey.spacing
    columns = Sampling(0.0, spacing, round(positions[-1] / spacing) + 1)
    cable = float(np.abs(offsets[rows]).max())
    settings = settings or ImagingSettings()
    operator = design_operator(earth, settings, sample, columns, cable, survey.unit)
    return MigrationPlan(survey, processing, operator, shots)


def read_shot(survey: Survey, shot: Shot, processing: Processing) -> Gather:
    """A shot's processed traces, at their signed offsets."""
    return _processed(survey, shot.rows, shot.offsets, processing)


def invert_shot(plan: MigrationPlan, index: int, progress: Progress = silent) -> ShotImage:
    """β and β₁ of the shot with this index."""
    shot = plan.shots[index]
    gather = read_shot(plan.survey, shot, plan.processing)
    return shot_image(plan.operator, gather, shot.source, progress)


def stack_shots(plan: MigrationPlan, watcher: StackWatcher, progress: Progress = silent) -> Panel:
    """The depth image `[distance, depth]`: the sum of every shot's β."""
    due = 0.0
    for image, shots in growing_stack(plan, progress):
        if watcher.show and time.monotonic() > due and shots < len(plan.shots):
            watcher.show(replace(image, values=image.values.copy()), shots, len(plan.shots))
            due = time.monotonic() + _VIEW_EVERY * max(image.values.size / _QUICK_POINTS, 1)
    return image


def growing_stack(plan: MigrationPlan, progress: Progress = silent) -> Iterator[tuple[Panel, int]]:
    """The stack so far and its number of shots, after each block of them.

    The panels all show one array, so copy any but the last to keep it.
    """
    operator = plan.operator
    for total, shots in growing_images(plan, operator.y.values, _ALL_OFFSETS, progress):
        yield operator.panel(total[0], range(operator.y.count), "Stacked β"), shots


def growing_images(
    plan: MigrationPlan, y: Array, classes: Sampling, progress: Progress = silent
) -> Iterator[tuple[Array, int]]:
    """As `growing_stack`, but `[offset class, column, depth]` at the rising distances `y`."""
    operator, blocks = plan.operator, _blocks(plan)
    total, done = np.zeros((classes.count, y.size, operator.z.count), np.float32), 0
    work = partial(_stack_block, plan.survey, plan.processing, operator, y, classes)
    for block, (first, image) in zip(blocks, map_gathers(work, blocks, progress), strict=True):
        total[:, first : first + image.shape[1]] += image
        done += len(block)
        yield total, done


def _blocks(plan: MigrationPlan) -> list[tuple[Shot, ...]]:
    """Runs of shots about a spread long, which share most receivers and so their tables."""
    operator = plan.operator
    columns = min(2 * operator.settings.aperture / operator.y.step, operator.y.count)
    most_traces = _BLOCK_WORK / (columns * operator.z.count)
    blocks: list[list[Shot]] = []
    traces = 0
    for shot in plan.shots:
        traces += shot.rows.size
        length = max(np.ptp(shot.span), operator.settings.aperture / 2)
        if not blocks or traces > most_traces or shot.source - blocks[-1][0].source > length:
            blocks.append([])
            traces = shot.rows.size
        blocks[-1].append(shot)
    return [tuple(block) for block in blocks]


def _stack_block(
    survey: Survey,
    processing: Processing,
    operator: MigrationOperator,
    y: Array,
    classes: Sampling,
    shots: tuple[Shot, ...],
) -> tuple[int, Array]:
    """The first of the columns `y` that these shots touch, and their images from there on."""
    midpoints = np.concatenate([shot.midpoints for shot in shots])
    aperture = operator.settings.aperture
    first, stop = np.searchsorted(y, [midpoints.min() - aperture, midpoints.max() + aperture])
    image = blank_image(operator, stop - first, classes.count)
    if stop > first:
        spans = np.array([shot.span for shot in shots])
        tables = traveltime_tables(operator.earth, operator.layout, spans.min(), spans.max())
        for shot in shots:
            gather, parts = read_shot(survey, shot, processing), shot.classes_in(classes)
            add_shot(image, y[first:stop], operator, tables, gather, shot.source, parts)
    return first, image[..., : operator.z.count]


def _processed(survey: Survey, rows: Array, offsets: Array, processing: Processing) -> Gather:
    """The mutes are those of the middle trace's CMP."""
    geometry = survey.geometry
    gather = Gather(
        read_retimed(survey, rows, processing, from_ground=True),
        survey.time,
        geometry.offsets[rows],
    )
    gather = filter_and_gain(gather, processing)
    if processing.dip_filter:
        gather = dip_filter(gather, processing.dip_filter)
    cmp = int(geometry.cmp_of[rows[rows.size // 2]])
    return replace(apply_mutes(gather, cmp, processing), offsets=offsets)

"""A line as shots: one shot's image, and the stack of them all."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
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
from moveout.earth import traveltime_tables
from moveout.files import Survey
from moveout.methods.conditioning import Processing, apply_mutes, filter_and_gain, read_retimed
from moveout.methods.dip_filter import DipFilter, dip_filter
from moveout.methods.migration.operator import Operator, design_operator
from moveout.methods.migration.settings import ImagingSettings
from moveout.methods.migration.shot import ShotImage, shot_image
from moveout.methods.migration.summation import add_shot, blank_image

_SAMPLED_TRACES = 400
# Traces times points of the image: a few seconds' work, after which the stack shows and may stop.
_BLOCK_WORK = 3e9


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


@dataclass(frozen=True, eq=False)
class Migration:
    """A line, ready to migrate. Its `shots` are in order of distance."""

    survey: Survey
    processing: Processing
    operator: Operator
    shots: tuple[Shot, ...]

    @cached_property
    def midpoint_ranges(self) -> Array:
        """Each shot's first and last midpoint."""
        return np.array([shot.midpoints[[0, -1]] for shot in self.shots])

    def shot_over(self, y: float) -> int:
        """The shot whose midpoints are best centred on a distance."""
        return int(np.abs(self.midpoint_ranges.mean(axis=1) - y).argmin())


def plan_migration(
    survey: Survey,
    velocity: Panel,
    settings: ImagingSettings | None = None,
    processing: Processing | None = None,
) -> Migration:
    if survey.geometry.cmps.size == 1:
        raise NeedsInput(
            f"{survey.name} opened as one gather, and an image needs a line. If it is a shot, give "
            "the CMP spacing in the import options (`cmp_spacing`).",
            "cmp_spacing",
        )
    processing, positions = processing or Processing(), survey.positions
    is_used = survey.traces.live[survey.geometry.traces] & processing.keeps(survey.geometry.offsets)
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
    operator = design_operator(velocity, settings, sample, columns, cable, survey.unit)
    return Migration(survey, processing, operator, shots)


def read_shot(survey: Survey, shot: Shot, processing: Processing) -> Gather:
    return _processed(survey, shot.rows, shot.offsets, processing)


def invert_shot(migration: Migration, index: int, progress: Progress = silent) -> ShotImage:
    shot = migration.shots[index]
    gather = read_shot(migration.survey, shot, migration.processing)
    return shot_image(migration.operator, gather, shot.source, progress)


def migrate(
    survey: Survey,
    velocity: Panel,
    settings: ImagingSettings | None = None,
    processing: Processing | None = None,
    *,
    progress: Progress = silent,
) -> Panel:
    """The depth image `values[y, z]`: the sum of every shot's β."""
    *_, (image, _) = growing_stack(plan_migration(survey, velocity, settings, processing), progress)
    return image


def growing_stack(migration: Migration, progress: Progress = silent) -> Iterator[tuple[Panel, int]]:
    """The stack so far and its number of shots, after each block of them.

    The panels all show one array, so copy any but the last to keep it.
    """
    operator, blocks = migration.operator, _blocks(migration)
    total, done = np.zeros((operator.y.count, operator.z.count), np.float32), 0
    work = partial(_stack_block, migration.survey, migration.processing, operator)
    for block, (first, image) in zip(blocks, map_gathers(work, blocks, progress), strict=True):
        total[first : first + len(image)] += image
        done += len(block)
        yield operator.panel(total, range(operator.y.count), "Stacked β"), done


def _blocks(migration: Migration) -> list[tuple[Shot, ...]]:
    """Runs of shots about a spread long, which share most receivers and so their tables."""
    operator = migration.operator
    columns = min(2 * operator.settings.aperture / operator.y.step, operator.y.count)
    most_traces = _BLOCK_WORK / (columns * operator.z.count)
    blocks: list[list[Shot]] = []
    traces = 0
    for shot in migration.shots:
        traces += shot.rows.size
        length = max(np.ptp(shot.span), operator.settings.aperture / 2)
        if not blocks or traces > most_traces or shot.source - blocks[-1][0].source > length:
            blocks.append([])
            traces = shot.rows.size
        blocks[-1].append(shot)
    return [tuple(block) for block in blocks]


def _stack_block(
    survey: Survey, processing: Processing, operator: Operator, shots: tuple[Shot, ...]
) -> tuple[int, Array]:
    """The first column that these shots touch, and their stack from there on."""
    columns = operator.columns_near(np.concatenate([shot.midpoints for shot in shots]))
    image = blank_image(operator, len(columns))
    if columns:
        spans = np.array([shot.span for shot in shots])
        tables = traveltime_tables(operator.velocity, operator.layout, spans.min(), spans.max())
        y = operator.y.values[columns.start : columns.stop]
        for shot in shots:
            add_shot(image, y, operator, tables, read_shot(survey, shot, processing), shot.source)
    return columns.start, image[0, :, : operator.z.count]


def _processed(survey: Survey, rows: Array, offsets: Array, processing: Processing) -> Gather:
    """The mutes are those of the middle trace's CMP."""
    geometry = survey.geometry
    gather = Gather(read_retimed(survey, rows, processing), survey.time, geometry.offsets[rows])
    gather = filter_and_gain(gather, processing)
    if processing.dip_filter:
        gather = dip_filter(gather, processing.dip_filter)
    cmp = int(geometry.cmp_of[rows[rows.size // 2]])
    return replace(apply_mutes(gather, cmp, processing), offsets=offsets)

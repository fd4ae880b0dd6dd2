"""Common-image gathers: one column of the image before it is stacked, and how flat it lies."""

from dataclasses import dataclass
from enum import Enum

import numpy as np
from scipy import ndimage

from moveout.base import (
    Array,
    Axis,
    Panel,
    Progress,
    Quantity,
    envelope,
    map_on_threads,
    ratio,
    require,
    silent,
)
from moveout.earth import TraveltimeTables, traveltime_tables
from moveout.methods.migration.line import Migration, Shot, read_shot
from moveout.methods.migration.summation import add_shot, blank_image

_FEWEST_OFFSETS, _MOST_OFFSETS = 4, 30
_STRONG = 0.95


class GatherKind(Enum):
    """What each trace of an image gather is made from."""

    OFFSET = "offset"
    SHOT = "shot"


@dataclass(frozen=True, eq=False)
class ImageGather:
    """The traces of `panel` sum to the stack at the distance `y`.

    `by_depth` is the energy of that sum's envelope over that of the sum of their envelopes, in a
    wavelength round each depth. It is 1 where all are in phase, whatever their sizes. `flatness` is
    its mean, weighted by the square of the latter energy, so that reflections outweigh noise. The
    strongest twentieth of the depths count alike, so that no one reflector decides it.
    """

    panel: Panel
    y: float
    flatness: float
    by_depth: Array


def tables_around(
    migration: Migration, first: float, last: float, progress: Progress = silent
) -> TraveltimeTables:
    """The tables for every image gather between two distances."""
    operator = migration.operator
    spans = np.array([shot.span for shot in _shots_reaching(migration, first, last)])
    return traveltime_tables(operator.velocity, operator.layout, spans.min(), spans.max(), progress)


def image_gather(
    migration: Migration,
    y: float,
    kind: GatherKind = GatherKind.OFFSET,
    tables: TraveltimeTables | None = None,
    progress: Progress = silent,
) -> ImageGather:
    """`tables` from `tables_around` spare their making for each of several neighbours."""
    operator, shots = migration.operator, _shots_reaching(migration, y, y)
    ready, column = tables or tables_around(migration, y, y), np.array([float(y)])
    edges = _offset_edges(migration)
    classes = edges.size - 1 if kind is GatherKind.OFFSET else 1

    def image_of(shot: Shot) -> Array:
        image = blank_image(operator, 1, classes)
        parts = np.clip(np.searchsorted(edges, np.abs(shot.offsets)) - 1, 0, classes - 1)
        gather = read_shot(migration.survey, shot, migration.processing)
        add_shot(image, column, operator, ready, gather, shot.source, parts)
        return image[:, 0, : operator.z.count]

    images = map_on_threads(image_of, shots, progress)
    if kind is GatherKind.OFFSET:
        traces = sum(images, np.zeros((classes, operator.z.count), np.float32))
        across = Axis("Offset", Quantity.LENGTH, (edges[1:] + edges[:-1]) / 2)
    else:
        traces = np.concatenate(list(images))
        across = Axis("Shot from here", Quantity.LENGTH, np.array([s.source - y for s in shots]))
    panel = Panel(traces, across, Axis("Depth", Quantity.LENGTH, operator.z.values), "β")
    return ImageGather(panel, y, *flatness(traces, operator.z.odd_count(operator.wavelength)))


def flatness(traces: Array, window: int) -> tuple[float, Array]:
    """Over all depths, and over `window` samples round each. `ImageGather` defines it."""
    traces = traces.astype(float)
    energies = np.square([envelope(traces.sum(axis=0)), envelope(traces).sum(axis=0)])
    stacked, most = ndimage.convolve1d(ratio(energies, energies.max()), np.ones(window))
    by_depth, weights = ratio(stacked, most), np.minimum(most, np.quantile(most, _STRONG)) ** 2
    return float(ratio(by_depth @ weights, weights.sum())), by_depth


def _shots_reaching(migration: Migration, first: float, last: float) -> list[Shot]:
    aperture, ends = migration.operator.settings.aperture, migration.midpoint_ranges
    near = np.flatnonzero((ends[:, 0] < last + aperture) & (ends[:, 1] > first - aperture))
    require(near.size, "No shot reaches this part of the line. Move, or widen the aperture.")
    return [migration.shots[index] for index in near]


def _offset_edges(migration: Migration) -> Array:
    """As many classes as the fold, so that each has a trace at most midpoints."""
    survey = migration.survey
    offsets = np.abs(survey.geometry.offsets[migration.processing.keeps(survey.geometry.offsets)])
    count = int(np.clip(survey.fold.max(), _FEWEST_OFFSETS, _MOST_OFFSETS))
    return np.linspace(offsets.min(), max(offsets.max(), offsets.min() + 1e-3), count + 1)

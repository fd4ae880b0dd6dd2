"""Common-image gathers: one column of the image before it is stacked, and how flat it lies."""

from dataclasses import dataclass
from enum import Enum

import numpy as np
from scipy import ndimage

from moveout.base import (
    Array,
    Axis,
    Drawable,
    Panel,
    Progress,
    Quantity,
    Unit,
    counted,
    envelope,
    map_on_threads,
    ratio,
    require,
    silent,
)
from moveout.base.plots import Plot
from moveout.earth import TraveltimeTables, traveltime_tables
from moveout.methods.migration.line import MigrationPlan, Shot, read_shot
from moveout.methods.migration.plots import depth_picture, image_gather_plot
from moveout.methods.migration.summation import add_shot, blank_image

_FEWEST_OFFSETS, _MOST_OFFSETS = 4, 30
_STRONG = 0.95


class GatherKind(Enum):
    """What each trace of an image gather is made from."""

    OFFSET = "offset"
    SHOT = "shot"


@dataclass(frozen=True, eq=False, repr=False)
class ImageGather(Drawable):
    """A common-image gather: the traces of `panel` sum to the stack at the distance `y`, in metres.

    `by_depth` is the energy of that sum's envelope over that of the sum of their envelopes, in a
    wavelength round each depth. It is 1 where all are in phase, whatever their sizes. `flatness` is
    its mean, weighted by the square of the latter energy, so that reflections outweigh noise. The
    strongest twentieth of the depths count alike, so that no one reflector decides it.
    """

    panel: Panel
    y: float
    flatness: float
    by_depth: Array

    def __repr__(self) -> str:
        traces = counted(len(self.panel.values), "trace")
        return f"ImageGather at {self.y:.0f} m: {traces}, flatness {self.flatness:.2f}"

    def _description(self, unit: Unit) -> Plot:
        return image_gather_plot(depth_picture(self.panel), self.flatness)


def tables_around(
    plan: MigrationPlan, first: float, last: float, progress: Progress = silent
) -> TraveltimeTables:
    """The tables for every image gather between two distances."""
    operator = plan.operator
    spans = np.array([shot.span for shot in _shots_reaching(plan, first, last)])
    return traveltime_tables(operator.earth, operator.layout, spans.min(), spans.max(), progress)


def image_gather(
    plan: MigrationPlan,
    y: float,
    kind: GatherKind = GatherKind.OFFSET,
    tables: TraveltimeTables | None = None,
    progress: Progress = silent,
) -> ImageGather:
    """The image gather at a distance. Neighbours can share `tables` from `tables_around`."""
    operator, shots = plan.operator, _shots_reaching(plan, y, y)
    ready, column = tables or tables_around(plan, y, y), np.array([float(y)])
    edges = _offset_edges(plan)
    classes = edges.size - 1 if kind is GatherKind.OFFSET else 1

    def image_of(shot: Shot) -> Array:
        image = blank_image(operator, 1, classes)
        parts = np.clip(np.searchsorted(edges, np.abs(shot.offsets)) - 1, 0, classes - 1)
        gather = read_shot(plan.survey, shot, plan.processing)
        add_shot(image, column, operator, ready, gather, shot.source, parts)
        return image[:, 0, : operator.z.count]

    images = map_on_threads(image_of, shots, progress)
    if kind is GatherKind.OFFSET:
        traces = sum(images, np.zeros((classes, operator.z.count), np.float32))
        across = Axis("Offset", Quantity.LENGTH, (edges[1:] + edges[:-1]) / 2)
    else:
        traces = np.concatenate(list(images))
        across = Axis("Shot from here", Quantity.LENGTH, np.array([s.source - y for s in shots]))
    panel = Panel(
        traces,
        across,
        Axis("Depth", Quantity.LENGTH, operator.z.values),
        "β",
        datum=operator.earth.datum,
    )
    return ImageGather(panel, y, *flatness(traces, operator.z.odd_count(operator.wavelength)))


def flatness(traces: Array, window: int) -> tuple[float, Array]:
    """`ImageGather`'s flatness: over all depths, and over `window` samples round each."""
    traces = traces.astype(float)
    energies = np.square([envelope(traces.sum(axis=0)), envelope(traces).sum(axis=0)])
    stacked, most = ndimage.convolve1d(ratio(energies, energies.max()), np.ones(window))
    by_depth, weights = ratio(stacked, most), np.minimum(most, np.quantile(most, _STRONG)) ** 2
    return float(ratio(by_depth @ weights, weights.sum())), by_depth


def _shots_reaching(plan: MigrationPlan, first: float, last: float) -> list[Shot]:
    aperture, ends = plan.operator.settings.aperture, plan.midpoint_ranges
    near = np.flatnonzero((ends[:, 0] < last + aperture) & (ends[:, 1] > first - aperture))
    require(near.size, "No shot reaches this part of the line. Move, or widen the aperture.")
    return [plan.shots[index] for index in near]


def _offset_edges(plan: MigrationPlan) -> Array:
    """As many classes as the fold, so that each has a trace at most midpoints."""
    survey = plan.survey
    offsets = np.abs(survey.geometry.offsets[plan.processing.keeps(survey.geometry.offsets)])
    count = int(np.clip(survey.fold.max(), _FEWEST_OFFSETS, _MOST_OFFSETS))
    return np.linspace(offsets.min(), max(offsets.max(), offsets.min() + 1e-3), count + 1)

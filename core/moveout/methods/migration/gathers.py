"""Common-image gathers: one column of the image before it is stacked, and how flat it lies."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from moveout.base import (
    Array,
    Axis,
    Drawable,
    Panel,
    Progress,
    Quantity,
    Unit,
    counted,
    map_on_threads,
    require,
    silent,
)
from moveout.base.plots import Plot
from moveout.earth import TraveltimeTables, traveltime_tables
from moveout.methods.migration.line import MigrationPlan, Shot, read_shot
from moveout.methods.migration.plots import depth_picture, image_gather_plot
from moveout.methods.migration.residual_spectrum import flatness
from moveout.methods.migration.summation import add_shot, blank_image

_NEIGHBOURS = 3
"""On each side, a wavelength apart. A wrong model flattens one gather wherever its error in
moveout changes sign, so one alone cannot be believed."""


class GatherKind(Enum):
    """What each trace of an image gather is made from."""

    OFFSET = "offset"
    SHOT = "shot"


@dataclass(frozen=True, eq=False, repr=False)
class ImageGather(Drawable):
    """A common-image gather: the traces of `panel` sum to the stack at the distance `y`, in metres.

    `flatness` is 1 where no residual moveout would strengthen the stack, here and within three
    wavelengths to either side. It counts clear events alone. `by_depth` is this gather's own, in a
    wavelength round each depth.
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
    ready, middle = tables or tables_around(plan, y, y), _NEIGHBOURS
    columns = y + operator.wavelength * np.arange(-_NEIGHBOURS, _NEIGHBOURS + 1)
    classes, by_shot = plan.offset_classes, []
    stacked = np.zeros((classes.count, columns.size, operator.z.count), np.float32)

    def image_of(shot: Shot) -> Array:
        image = blank_image(operator, columns.size, classes.count)
        gather, parts = read_shot(plan.survey, shot, plan.processing), shot.classes_in(classes)
        add_shot(image, columns, operator, ready, gather, shot.source, parts)
        return image[..., : operator.z.count]

    for image in map_on_threads(image_of, shots, progress):
        stacked += image
        by_shot.append(image[:, middle].sum(axis=0))
    if kind is GatherKind.OFFSET:
        traces, across = stacked[:, middle], Axis("Offset", Quantity.LENGTH, classes.values)
    else:
        traces = np.array(by_shot)
        across = Axis("Shot from here", Quantity.LENGTH, np.array([s.source - y for s in shots]))
    panel = Panel(
        traces,
        across,
        Axis("Depth", Quantity.LENGTH, operator.z.values),
        "β",
        datum=operator.earth.datum,
    )
    spectra = [plan.residual_spectrum(stacked[:, k], place) for k, place in enumerate(columns)]
    return ImageGather(panel, y, flatness(spectra), spectra[middle].flatness_by_depth[0])


def _shots_reaching(plan: MigrationPlan, first: float, last: float) -> list[Shot]:
    aperture, ends = plan.operator.settings.aperture, plan.midpoint_ranges
    near = np.flatnonzero((ends[:, 0] < last + aperture) & (ends[:, 1] > first - aperture))
    require(near.size, "No shot reaches this part of the line. Move, or widen the aperture.")
    return [plan.shots[index] for index in near]

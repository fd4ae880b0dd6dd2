"""Offset image gathers along a whole line, with the dip of the reflectors at each."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from moveout.base import (
    Array,
    Axis,
    Panel,
    Progress,
    Quantity,
    map_on_threads,
    part,
    ratio,
    require,
    silent,
)
from moveout.methods.migration import (
    MigrationPlan,
    ResidualSpectrum,
    balanced,
    flatness,
    growing_images,
)

_MOST_SAMPLES = 2**27
"""Of the images of all offsets together: 512 MB. A long line's columns lie further apart."""
_COLUMNS_PER_WAVELENGTH = 3
_DIP_GROUPS, _DIP_OFFSETS = 5, 2 / 3
"""Dips are measured on this many partial stacks of the nearer offsets. A whole stack would be
blurred by the very moveout that is sought."""
_STEEPEST = 1.1
_MIGRATING = 0.85


@dataclass(frozen=True, eq=False)
class ImageGathers:
    """The image gathers `traces[gather, offset class, depth]` at the distances `y`, in metres.

    They are about a wavelength apart, and each is a mean along the reflectors over that distance.
    `dips[gather, depth]` deepen with distance, and `continuity` is 1 where one dip stands alone.
    `image` is the stack, and `flatness` that of the whole line, from 0 to 1.
    """

    plan: MigrationPlan
    y: Array
    traces: Array
    dips: Array
    continuity: Array
    image: Panel
    flatness: float

    def nearest(self, y: float) -> int:
        """The index of the gather nearest a distance."""
        return int(np.abs(self.y - y).argmin())

    def gather(self, index: int) -> Panel:
        """One gather, `[offset, depth]`."""
        offsets = Axis("Offset", Quantity.LENGTH, self.plan.offset_classes.values)
        return Panel(self.traces[index], offsets, self.image.down, "β", datum=self.image.datum)

    def spectrum(self, index: int) -> ResidualSpectrum:
        return self.plan.residual_spectrum(self.traces[index], self.y[index])


def image_gathers(plan: MigrationPlan, progress: Progress = silent) -> ImageGathers:
    """The line migrated by classes of offset, and sorted into gathers."""
    operator, classes = plan.operator, plan.offset_classes
    columns, z, wavelength = operator.y, operator.z, operator.wavelength
    stride = max(
        int(wavelength / _COLUMNS_PER_WAVELENGTH / columns.step),
        math.ceil(classes.count * columns.count * z.count / _MOST_SAMPLES),
    )
    y, step = columns.values[::stride], stride * columns.step
    reach = max(round(wavelength / step), 1)
    require(y.size > 2 * reach, f"{plan.survey.name} is too short for residual moveout.")
    *_, (images, _) = growing_images(plan, y, classes, part(progress, 0, _MIGRATING))
    dips, continuity = _dips(images, step, z.step, wavelength)
    chosen = list(range(reach, y.size - reach, reach))
    traces = [
        _mean_along_dips(images[:, at - reach : at + reach + 1], np.tan(dips[at]) * step / z.step)
        for at in chosen
    ]

    def spectrum(at: int) -> ResidualSpectrum:
        return plan.residual_spectrum(images[:, at], y[at])

    measured = flatness(map_on_threads(spectrum, chosen, part(progress, _MIGRATING, 1)))
    image = operator.earth.section(images.sum(axis=0), y, z.values, "Stacked β", Quantity.NUMBER)
    return ImageGathers(
        plan, y[chosen], np.array(traces), dips[chosen], continuity[chosen], image, measured
    )


def _dips(images: Array, width: float, height: float, wavelength: float) -> tuple[Array, Array]:
    """The dip and continuity `[column, depth]`, from the structure tensor of partial stacks."""
    nearer = images[: math.ceil(_DIP_OFFSETS * len(images))]
    tensor = np.zeros((3, *images.shape[1:]), np.float32)
    for group in np.array_split(nearer, min(_DIP_GROUPS, len(nearer))):
        stack = balanced(group.sum(axis=0), wavelength / height)
        along = ndimage.gaussian_filter(stack, (0.7, 1), order=(1, 0)) / width
        down = ndimage.gaussian_filter(stack, (0.7, 1), order=(0, 1)) / height
        tensor += along**2, along * down, down**2
    lengths = 0, 0.8 * wavelength / width, 0.5 * wavelength / height
    yy, yz, zz = ndimage.gaussian_filter(tensor, lengths)
    dips = -np.arctan2(2 * yz, zz - yy) / 2
    return dips.clip(-_STEEPEST, _STEEPEST), ratio(np.hypot(2 * yz, zz - yy), yy + zz)


def _mean_along_dips(images: Array, slopes: Array) -> Array:
    """The middle column of `[class, column, depth]`. `slopes[depth]` are samples per column."""
    reach, samples = images.shape[1] // 2, np.arange(images.shape[2])
    total = np.zeros_like(images[:, 0])
    for away in range(-reach, reach + 1):
        places = np.clip(samples + away * slopes, 0, samples.size - 1.001)
        above, column = places.astype(int), images[:, reach + away]
        moved = column[:, above] + (places - above) * (column[:, above + 1] - column[:, above])
        total += (reach + 1 - abs(away)) / (reach + 1) ** 2 * moved
    return total

"""β and β₁ of one shot, whose peaks measure the reflection coefficient and its angle."""

from dataclasses import dataclass

import numpy as np

from moveout.data.arrays import Array
from moveout.data.errors import require
from moveout.data.gather import Gather
from moveout.data.imaging import Band, ImagingSettings
from moveout.data.panel import Panel
from moveout.data.progress import Progress, silent
from moveout.data.sampling import Sampling
from moveout.data.units import Unit
from moveout.imaging.kirchhoff.operator import Operator, design_operator
from moveout.imaging.kirchhoff.summation import add_shot, blank_image
from moveout.rays.tables import make_tables


@dataclass(frozen=True, eq=False)
class ShotImage:
    """On a reflector, β₁ is R times the wavelet's peak after the `band`, and β is β₁·cos θ."""

    beta: Panel
    beta1: Panel
    source: float
    receivers: Array
    band: Band


def invert_gather(
    gather: Gather,
    source: float,
    velocity: Panel,
    settings: ImagingSettings | None = None,
    unit: Unit = Unit.METRE,
    progress: Progress = silent,
) -> ShotImage:
    """Invert a point source's record, whose receivers stand at `source + gather.offsets`.

    The image lies under the spread. `unit` is that in which a default depth step is round.
    """
    places = np.unique(gather.offsets)
    require(places.size > 1, "A shot needs receivers at two places or more to be inverted.")
    first, last = min(places[0], 0), max(places[-1], 0)
    step = float(np.median(np.diff(places))) / 2
    columns = Sampling(source + first, step, round((last - first) / step) + 1)
    cable = float(np.abs(places).max())
    operator = design_operator(
        velocity, settings or ImagingSettings(), gather, columns, cable, unit
    )
    return shot_image(operator, gather, source, progress)


def shot_image(
    operator: Operator, gather: Gather, source: float, progress: Progress = silent
) -> ShotImage:
    """The part of the operator's grid that lies within the shot's aperture."""
    receivers = source + gather.offsets
    columns = operator.columns_near((source + receivers) / 2)
    require(columns, "No column of the image lies within the shot's aperture. Widen the aperture.")
    span = min(source, receivers.min()), max(source, receivers.max())
    tables = make_tables(operator.velocity, operator.layout, *span, progress)
    y = operator.y.values[columns.start : columns.stop]

    def summed(name: str, is_oblique: bool) -> Panel:
        image = blank_image(operator, y.size)
        add_shot(image, y, operator, tables, gather, source, is_oblique=is_oblique)
        return operator.panel(image[0, :, : operator.z.count], columns, name)

    beta, beta1 = summed("β", True), summed("β₁", False)
    return ShotImage(beta, beta1, source, receivers, operator.settings.band)

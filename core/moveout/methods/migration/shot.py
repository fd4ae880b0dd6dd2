"""β and β₁ of one shot, whose peaks measure the reflection coefficient and its angle."""

from dataclasses import dataclass

from moveout.base import Array, Band, Gather, Panel, Progress, require, silent
from moveout.earth import traveltime_tables
from moveout.methods.migration.operator import Operator
from moveout.methods.migration.summation import add_shot, blank_image


@dataclass(frozen=True, eq=False)
class ShotImage:
    """On a reflector, β₁ is R times the wavelet's peak after the `band`, and β is β₁·cos θ."""

    beta: Panel
    beta1: Panel
    source: float
    receivers: Array
    band: Band


def shot_image(
    operator: Operator, gather: Gather, source: float, progress: Progress = silent
) -> ShotImage:
    """The part of the operator's grid that lies within the shot's aperture."""
    receivers = source + gather.offsets
    columns = operator.columns_near((source + receivers) / 2)
    require(columns, "No column of the image lies within the shot's aperture. Widen the aperture.")
    span = min(source, receivers.min()), max(source, receivers.max())
    tables = traveltime_tables(operator.velocity, operator.layout, *span, progress)
    y = operator.y.values[columns.start : columns.stop]

    def summed(name: str, is_oblique: bool) -> Panel:
        image = blank_image(operator, y.size)
        add_shot(image, y, operator, tables, gather, source, is_oblique=is_oblique)
        return operator.panel(image[0, :, : operator.z.count], columns, name)

    beta, beta1 = summed("β", True), summed("β₁", False)
    return ShotImage(beta, beta1, source, receivers, operator.settings.band)

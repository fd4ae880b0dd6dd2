"""β and β₁ of one shot, whose peaks measure the reflection coefficient and its angle."""

from dataclasses import dataclass

from moveout.base import (
    Array,
    Band,
    Drawable,
    Gather,
    Panel,
    Progress,
    Unit,
    counted,
    require,
    silent,
)
from moveout.base.plots import Figure
from moveout.earth import traveltime_tables
from moveout.methods.migration.operator import MigrationOperator
from moveout.methods.migration.plots import shot_figure
from moveout.methods.migration.summation import add_shot, blank_image


@dataclass(frozen=True, eq=False, repr=False)
class ShotImage(Drawable):
    """One shot's two images `[distance, depth]`, with its `source` and `receivers`, in metres.

    On a reflector, β₁ is R times the wavelet's peak after the `band`, and β is β₁·cos θ.
    """

    beta: Panel
    beta1: Panel
    source: float
    receivers: Array
    band: Band

    def __repr__(self) -> str:
        receivers = counted(self.receivers.size, "receiver")
        return f"ShotImage: β and β₁ of the shot at {self.source:.0f} m, from {receivers}"

    def _description(self, unit: Unit) -> Figure:
        return shot_figure(self, unit)


def shot_image(
    operator: MigrationOperator, gather: Gather, source: float, progress: Progress = silent
) -> ShotImage:
    """β and β₁ of a shot, on the part of the operator's grid that lies within its aperture."""
    receivers = source + gather.offsets
    columns = operator.columns_near((source + receivers) / 2)
    require(columns, "No column of the image lies within the shot's aperture. Widen the aperture.")
    span = min(source, receivers.min()), max(source, receivers.max())
    tables = traveltime_tables(operator.earth, operator.layout, *span, progress)
    y = operator.y.values[columns.start : columns.stop]

    def summed(name: str, is_oblique: bool) -> Panel:
        image = blank_image(operator, y.size)
        add_shot(image, y, operator, tables, gather, source, is_oblique=is_oblique)
        return operator.panel(image[0, :, : operator.z.count], columns, name)

    beta, beta1 = summed("β", True), summed("β₁", False)
    return ShotImage(beta, beta1, source, receivers, operator.settings.band)

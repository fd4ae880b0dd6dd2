"""Statics along the line, as in figures 11 and 12 of Toldi's near-surface paper."""

from typing import TYPE_CHECKING

import numpy as np

from moveout.base import Array, Quantity, Unit
from moveout.base.plots import Curve, Figure, Plot, PlotAxis, Points, colours
from moveout.earth import STATIC_KINDS, Statics

if TYPE_CHECKING:
    from moveout.methods.statics.residual import ResidualStatics

DelayProfile = tuple[Array, Array]
"""Distances along the line, and the delay at each."""
_LEAST_DELAY = 5e-4


def statics_plot(
    statics: Statics,
    title: str,
    vertical: DelayProfile | None = None,
    skipped: Statics | None = None,
) -> Plot:
    """The shots' and the receivers' delays by distance, with any `vertical` delay of a model.

    The points that have `skipped` a cycle are ringed.
    """
    kinds = zip(STATIC_KINDS, statics.columns, (colours.PICK, colours.AUTOMATIC), strict=True)
    curves = [Curve(y, t, colour, 1.4, label=f"{kind.title()}s") for kind, (y, t), colour in kinds]
    if vertical:
        curves.insert(0, Curve(*vertical, colours.MUTE, 2, label="The model, one way, vertically"))
    low = min(one.y.min(initial=-_LEAST_DELAY) for one in curves)
    high = max(one.y.max(initial=_LEAST_DELAY) for one in curves)
    down = PlotAxis("Delay", Quantity.DELAY, (low - 0.1 * (high - low), high + 0.1 * (high - low)))
    layers = [*curves, _rings(statics, skipped)] if skipped else curves
    return Plot(PlotAxis("Distance", Quantity.LENGTH), down, layers, title, runs_down=False)


def _rings(statics: Statics, skipped: Statics) -> Points:
    places = [y for y, _ in skipped.columns]
    delays = [np.nan_to_num(statics.at(kind, y, np.inf)) for kind, y in enumerate(places)]
    x, y = np.concatenate(places), np.concatenate(delays)
    return Points(x, y, "", 11, edge=colours.DOUBT, width=1.6, label="A skipped cycle")


def wavelength_plots(
    found: "ResidualStatics", unit: Unit, vertical: DelayProfile | None = None
) -> tuple[Plot, Plot]:
    """The short wavelengths; and the long ones, which should follow the `vertical` delay."""
    cable = unit.show(found.cable, Quantity.LENGTH)
    return (
        statics_plot(found.short, f"Wavelengths under {cable}", skipped=found.skipped),
        statics_plot(found.long, f"Wavelengths over {cable}", vertical),
    )


def statics_figure(
    found: "ResidualStatics", unit: Unit, vertical: DelayProfile | None = None, name: str = ""
) -> Figure:
    """All wavelengths, above the short and the long ones. `name` is the line's."""
    plots = statics_plot(found.total, "All wavelengths"), *wavelength_plots(found, unit, vertical)
    title = f"{f'{name}: statics' if name else 'Statics'} from {found.gate[0]:.3g} to "
    return Figure(f"{title}{found.gate[1]:.3g} s", unit, [[one] for one in plots], size=(10, 8))

"""Velocity models, images and image gathers in depth."""

from moveout import Panel, Unit
from moveout.base import Quantity
from moveout_app.render.canvas import Target, centred_limits, page, show_panel, show_traces


def draw_depth(target: Target, title: str, unit: Unit, *panels: Panel) -> None:
    """One above another, each on its own scale."""
    with page(target, title, 11, 2 + 4.5 * len(panels)) as figure:
        column = figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
        for axes, panel in zip(column, panels, strict=True):
            if panel.quantity is Quantity.VELOCITY:
                show_panel(axes, panel, unit, "viridis")
            elif panel.quantity is Quantity.FRACTION:
                show_panel(axes, panel, unit, "RdBu_r", centred_limits(panel, 1))
            else:
                show_traces(axes, panel, unit)
            axes.label_outer()

"""Velocity models, images and image gathers in depth."""

from collections.abc import Mapping

from moveout import Panel, Unit
from moveout.base import Quantity
from moveout.base.plots import CLIP
from moveout_app.render.canvas import (
    Target,
    centred_limits,
    page,
    show_panel,
    show_row,
    show_traces,
)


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


def draw_gathers(target: Target, title: str, unit: Unit, gathers: Mapping[str, Panel]) -> None:
    """Side by side on one grey scale."""
    limits = centred_limits(next(iter(gathers.values())), CLIP)
    with page(target, title, 2 + 4 * len(gathers), 8) as figure:
        show_row(figure, gathers, unit, "gray_r", limits)

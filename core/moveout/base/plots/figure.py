"""Plots arranged on a page, and the way to a file, a report or a notebook."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from moveout.base.plots.plot import Plot
from moveout.base.units import Unit

FIGURE_SUFFIXES = ".png", ".pdf", ".svg"


@dataclass(frozen=True, eq=False)
class Figure:
    """Rows of plots, with lengths shown in `unit`. `heights` and `widths` are shares of the page.

    A cell may be empty, or a figure with a title and key of its own. A plot given in neighbouring
    cells spans them, and a short row is spread over the width. Plots in line with one another
    share an axis of the same name, which is drawn once. `size` is in inches. The lines of `preface`
    stand under the title.
    """

    title: str
    unit: Unit
    rows: "Sequence[Sequence[Plot | Figure | None]]"
    heights: Sequence[float] = ()
    widths: Sequence[float] = ()
    size: tuple[float, float] | None = None
    dpi: int = 150
    preface: Sequence[str] = ()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a PNG, PDF or SVG file, as the name's ending says: whole, or not at all."""
        paper_renderer().save(self, path)

    def png(self) -> bytes:
        return paper_renderer().encoded(self, "png")


def paper_renderer() -> Any:
    """The paper renderer, loaded by name: the core needs no matplotlib until it draws."""
    return import_module("moveout_app.render.paper")

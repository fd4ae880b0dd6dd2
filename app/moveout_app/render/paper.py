"""A figure's page, by matplotlib: its grid, titles and keys. It needs neither Qt nor a display."""

import math
import os
import textwrap
import warnings
from collections.abc import Iterator
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from threading import Lock
from typing import Any, NamedTuple

import matplotlib.figure
import matplotlib.style

from moveout.base import require
from moveout.base.plots import FIGURE_SUFFIXES, Figure, Plot
from moveout.files import replacing
from moveout_app.render.fonts import add_fallback_fonts
from moveout_app.render.paper_plot import draw_plot, key_handles
from moveout_app.render.printable import printable

_STYLE: dict[Any, Any] = {"svg.fonttype": "none", "font.size": 9}
_LETTERS_PER_INCH = 14
_ALONG_THE_LINE = "CMP", "Distance", "Midpoint"
_styling = Lock()
"""matplotlib has one style for all threads, and reads it until the file is written."""

Size = tuple[float, float]


class _Cell(NamedTuple):
    content: Plot | Figure
    rows: range
    columns: range


def save(figure: Figure, path: str | os.PathLike[str]) -> None:
    suffix = Path(path).suffix.lower()
    require(
        suffix in FIGURE_SUFFIXES,
        f"{Path(path).name}: a figure's name must end in .png, .pdf or .svg.",
    )
    content = encoded(figure, suffix[1:])
    with replacing(path) as scratch:
        scratch.write_bytes(content)


def encoded(figure: Figure, format: str) -> bytes:
    """The content of a "png", "pdf" or "svg" file, whatever the user's own matplotlib style."""
    with _styling, matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        for harmless in ("Glyph .* missing", ".* does not support .* natively", "constrained_lay"):
            warnings.filterwarnings("ignore", harmless)
        size = _size(figure)
        # A hair more, so that rounding never costs a row of pixels.
        page = matplotlib.figure.Figure((size[0] + 1e-6, size[1] + 1e-6), layout="constrained")
        _fill(page, figure, size)
        add_fallback_fonts(page)
        page.savefig(content := BytesIO(), format=format, dpi=figure.dpi)
    return content.getvalue()


def show(figure: Figure, axes: Any = None) -> Any:
    """The axes of a lone plot, or else the page, which without `axes` is a new one of pyplot's."""
    cells = _cells(figure)
    if axes is not None and isinstance(plot := cells[0].content, Plot):
        draw_plot(axes, plot, figure.unit, tuple(axes.bbox.size / axes.figure.dpi))
        if handles := key_handles([plot]):
            _as_plain_text(axes.legend(handles.values(), map(printable, handles)))
        add_fallback_fonts(axes)
        return axes
    from matplotlib import pyplot

    page = pyplot.figure(figsize=_size(figure), layout="constrained")
    _fill(page, figure, _size(figure))
    add_fallback_fonts(page)
    return page.axes[0] if len(cells) == 1 else page


def _fill(page: Any, figure: Figure, size: Size) -> None:
    cells, letters = _cells(figure), max(int(_LETTERS_PER_INCH * size[0]), 12)
    heights = figure.heights or [1] * len(figure.rows)
    widths = figure.widths or [1] * math.lcm(*map(len, figure.rows))
    grid = page.add_gridspec(len(heights), len(widths), height_ratios=heights, width_ratios=widths)
    for content, rows, columns in _sharing_axes(cells):
        place = grid[rows.start : rows.stop, columns.start : columns.stop]
        room = (
            size[0] * sum(widths[one] for one in columns) / sum(widths),
            size[1] * sum(heights[one] for one in rows) / sum(heights),
        )
        if isinstance(content, Figure):
            _fill(page.add_subfigure(place), content, room)
        else:
            draw_plot(page.add_subplot(place), content, figure.unit, room)
    if figure.preface:
        lines = (printable(line) for line in (figure.title, *figure.preface) if line)
        text = "\n".join(textwrap.fill(line, letters, subsequent_indent="    ") for line in lines)
        page.suptitle(text, x=0.01, ha="left", fontsize="medium", parse_math=False)
    elif figure.title:
        page.suptitle(textwrap.fill(printable(figure.title), letters * 5 // 6), parse_math=False)
    if handles := key_handles(cell.content for cell in cells if isinstance(cell.content, Plot)):
        texts = [textwrap.fill(printable(text), letters - 5) for text in handles]
        count = max(letters // (max(map(len, texts)) + 5), 1)
        look = {"frameon": False, "handlelength": 1.5, "columnspacing": 1.2}
        key = page.legend(handles.values(), texts, loc="outside lower center", ncols=count, **look)
        _as_plain_text(key)


def _as_plain_text(legend: Any) -> None:
    for text in legend.get_texts():
        text.set_parse_math(False)


def _cells(figure: Figure) -> list[_Cell]:
    count = math.lcm(*map(len, figure.rows))
    corners: dict[Plot | Figure, tuple[int, int]] = {}
    cells: dict[Plot | Figure, _Cell] = {}
    for row, contents in enumerate(figure.rows):
        for column in range(count):
            if content := contents[column * len(contents) // count]:
                top, left = corners.setdefault(content, (row, column))
                cells[content] = _Cell(content, range(top, row + 1), range(left, column + 1))
    return list(cells.values())


def _sharing_axes(cells: list[_Cell]) -> Iterator[_Cell]:
    """The cells, with one extent for like axes in a line, and only the outermost of them shown."""
    for cell in cells:
        plot = cell.content
        for index, side in enumerate(("across", "down")):
            if not isinstance(plot, Plot):
                break
            axis, line = getattr(plot, side), _like_plots(cell, cells, side)
            if len(line) > 1:
                pictured = [one for one in line if one.picture] or line
                lows, highs = zip(*(one.limits(index) for one in pictured), strict=True)
                extent = axis.value(min(lows)), axis.value(max(highs))
                shown = [one for one in line if getattr(one, side).is_shown]
                axis = replace(
                    axis, extent=extent, is_shown=cell.content in _outermost(shown, side)
                )
                plot = replace(plot, **{side: axis})
        yield cell._replace(content=plot)


def _outermost(line: list[Plot], side: str) -> list[Plot]:
    """Those of a line of plots whose axis lies on its outside; or else the last."""
    if side == "down":
        return line[:1]
    top, bottom = [one for one in line[:1] if one.runs_down], line[-1:]
    return top + [one for one in bottom if not (top and one.runs_down)]


def _like_plots(cell: _Cell, cells: list[_Cell], side: str) -> list[Plot]:
    """The plots of the cell's column with its axis across, or of its row with its axis down."""

    def kind(one: _Cell) -> object:
        axis = replace(getattr(one.content, side), is_shown=True)
        line = one.columns if side == "across" else (one.rows, getattr(one.content, "runs_down", 0))
        return line, axis

    return [c.content for c in cells if isinstance(c.content, Plot) and kind(c) == kind(cell)]


def _size(figure: Figure) -> Size:
    """Its own; or else one that suits its plots: wide for a section, and tall for a gather."""
    if figure.size:
        return figure.size

    def of(content: Plot | Figure | None) -> Size:
        if isinstance(content, Figure):
            return _size(content)
        if content and content.across.name in _ALONG_THE_LINE:
            return 10, 6.5 if content.runs_down else 4
        return (6, 8) if content and content.runs_down else (6, 4.5)

    sizes = [[of(content) for content in row] for row in figure.rows]
    width = max(sum(one[0] for one in row) for row in sizes)
    return min(width, 15), min(sum(max(one[1] for one in row) for row in sizes), 11)

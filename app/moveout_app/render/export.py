"""The plots that a widget is showing, as a figure for paper."""

from itertools import pairwise

from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QWidget

from moveout.base import require
from moveout.base.plots import Figure
from moveout_app.render.view import PlotView

_PIXELS_PER_INCH, _DPI = 100, 200
_ALIGNED_PIXELS = 30


def figure_of(widget: QWidget, title: str) -> Figure:
    """At their present zoom, arrangement and size. Handles and the cursor are left out."""
    views = [one for one in widget.findChildren(PlotView) if one.isVisibleTo(widget)]
    views = [one for one in views if one.description.layers]
    require(views and not widget.isHidden(), f"{title} has no plot to export yet.")
    boxes = {view.shown(): QRect(view.mapTo(widget, QPoint()), view.size()) for view in views}
    lefts = _edges([box.left() for box in boxes.values()], max(b.right() for b in boxes.values()))
    tops = _edges([box.top() for box in boxes.values()], max(b.bottom() for b in boxes.values()))
    inside = _ALIGNED_PIXELS
    rows = [
        [
            next(
                (plot for plot, box in boxes.items() if box.contains(x + inside, y + inside)), None
            )
            for x in lefts[:-1]
        ]
        for y in tops[:-1]
    ]
    heights, widths = ([stop - start for start, stop in pairwise(one)] for one in (tops, lefts))
    # What is scrolled out of sight makes the page longer.
    pixels = max(widget.width(), sum(widths)), max(widget.height(), sum(heights))
    size = pixels[0] / _PIXELS_PER_INCH, pixels[1] / _PIXELS_PER_INCH
    return Figure(title, views[0].unit, rows, heights, widths, size, _DPI)


def _edges(starts: list[int], end: int) -> list[int]:
    """The lines of a grid, in which starts that nearly agree are one."""
    edges = [min(starts)]
    for start in sorted(starts):
        if start - edges[-1] > _ALIGNED_PIXELS:
            edges.append(start)
    return [*edges, end]

"""How docks share a page's room, and the axes that they have in common."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtWidgets import QMainWindow

from moveout_app.render.view import PlotView
from moveout_app.shell.window.docks import PaneDock

_LEVEL_PIXELS, _NEXT_DOOR_PIXELS = 2, 24


def share_out(page: QMainWindow, docks: Sequence[PaneDock], fixed: dict[PaneDock, int]) -> None:
    """Give some docks these `fixed` widths, and the others their shares of the rest.

    Qt would give new room to any dock, and never give back what a small window took.
    """
    widths, heights = [], []
    for dock in docks:
        row = [one for one in docks if one.y() <= dock.y() <= one.geometry().bottom()]
        column = [one for one in docks if one.x() <= dock.x() <= one.geometry().right()]
        room = sum(one.width() - fixed.get(one, 0) for one in row)
        shares = sum(one.width_share for one in row if one not in fixed)
        widths.append(fixed[dock] if dock in fixed else round(room * dock.width_share / shares))
        room, shares = sum(one.height() for one in column), sum(one.height_share for one in column)
        heights.append(round(room * dock.height_share / shares))
    page.resizeDocks(docks, widths, Qt.Orientation.Horizontal)
    page.resizeDocks(docks, heights, Qt.Orientation.Vertical)


def adopt_sizes(page: QMainWindow, docks: Collection[PaneDock]) -> None:
    """Make the present sizes the shares, on the old scale, which the closed docks still have."""
    across = sum(one.width_share for one in docks) / max(sum(one.width() for one in docks), 1)
    down = sum(one.height_share for one in docks) / max(sum(one.height() for one in docks), 1)
    for dock in docks:
        for tab in (dock, *page.tabifiedDockWidgets(dock)):
            assert isinstance(tab, PaneDock)
            tab.width_share, tab.height_share = across * dock.width(), down * dock.height()


def level_headers(docks: Collection[PaneDock]) -> None:
    """Give panes that stand side by side and share an upright axis headers of one height."""
    spans = {dock: {plot.down for plot in dock.pane.findChildren(PlotView)} for dock in docks}
    for dock in docks:
        level = [one for one in docks if one.is_on_page and one.y() == dock.y()]
        peers = [one for one in level if dock in level and spans[one] & spans[dock]]
        dock.pane.header.set_rows(max(one.pane.header.rows_needed for one in (dock, *peers)))


def share_axes(docks: Collection[PaneDock]) -> None:
    """Hide the upright axis of each plot whose neighbour at the left has the same one."""
    plots = [plot for dock in docks for plot in dock.findChildren(PlotView) if plot.isVisible()]
    for plot in plots:
        plot.show_axes(down=not any(_continues(left, plot) for left in plots))


def _continues(left: PlotView, right: PlotView) -> bool:
    if left is right or left.down is not right.down or left.window() is not right.window():
        return False
    first, second = _frame_of(left), _frame_of(right)
    return (
        left.description.down.is_shown
        and left.description.down.name == right.description.down.name
        and abs(first.top() - second.top()) <= _LEVEL_PIXELS
        and abs(first.bottom() - second.bottom()) <= _LEVEL_PIXELS
        and 0 <= second.left() - first.right() <= _NEXT_DOOR_PIXELS
    )


def _frame_of(plot: PlotView) -> QRect:
    """In its window: as wide as the plot, and as high as its data."""
    data = plot.box.sceneBoundingRect().toRect()
    corner = plot.mapTo(plot.window(), QPoint(0, data.top()))
    return QRect(corner.x(), corner.y(), plot.width(), data.height())

"""The lesser parts of a pane, which give way to its main plot when there is little room."""

from collections.abc import Sequence
from itertools import product

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QGridLayout, QWidget

from moveout_app.render.text import magnification


class Details(QObject):
    """`below` is the width and height under which they hide. It grows with the type."""

    def __init__(self, pane: QWidget, parts: Sequence[QWidget], below: tuple[int, int]) -> None:
        super().__init__(pane)
        self._pane, self._parts, self._below, self._are_shown = pane, parts, below, True
        self._stretches = {
            grid: (
                [grid.rowStretch(row) for row in range(grid.rowCount())],
                [grid.columnStretch(column) for column in range(grid.columnCount())],
            )
            for grid in pane.findChildren(QGridLayout)
        }
        pane.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.FontChange):
            scale = magnification(self._pane)
            width, height = (scale * least for least in self._below)
            self._show(self._pane.width() >= width and self._pane.height() >= height)
        return False

    def _show(self, are_shown: bool) -> None:
        if are_shown == self._are_shown:
            return
        self._are_shown = are_shown
        for part in self._parts:
            part.setVisible(are_shown)
        # An empty row or column of a grid would keep its share of the room.
        for grid, (rows, columns) in self._stretches.items():
            filled = [
                (row, column)
                for row, column in product(range(len(rows)), range(len(columns)))
                if (item := grid.itemAtPosition(row, column)) and not item.isEmpty()
            ]
            for at, stretch in enumerate(rows):
                grid.setRowStretch(at, stretch * any(row == at for row, _ in filled))
            for at, stretch in enumerate(columns):
                grid.setColumnStretch(at, stretch * any(column == at for _, column in filled))

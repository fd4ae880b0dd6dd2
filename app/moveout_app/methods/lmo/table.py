"""The CMP's foci as numbers."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from moveout.base import Quantity, Unit
from moveout.base.plots import colours
from moveout.methods.lmo import Reading, interpret_foci
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Setting
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

Column = tuple[str, Quantity, str]
"""A heading, what it measures, and its tooltip."""

_COLUMNS = (
    ("p₀", Quantity.SLOWNESS, "Click a row to see the image at its p₀."),
    ("τ", Quantity.TIME, "The focus's slant time."),
    ("h", Quantity.LENGTH, "The focus's half-offset."),
    ("RMS", Quantity.VELOCITY, "From the slope to the origin. It depends on p₀."),
    ("Interval", Quantity.VELOCITY, "From the slope to the focus above."),
    ("t₀", Quantity.TIME, "The vertical two-way time."),
    ("Depth", Quantity.LENGTH, "Of the reflector."),
    ("Stacking", Quantity.VELOCITY, "The RMS velocity at vertical incidence."),
)
_UNSOUND = "This lies no farther out than the focus above. It may be a multiple."


class Numbers(QTableWidget):
    """A table to read, of SI values shown in the survey's unit."""

    def __init__(self, columns: Sequence[Column]) -> None:
        super().__init__(0, len(columns))
        self._columns = columns
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def fill(self, unit: Unit, rows: Sequence[tuple[Sequence[float], str]]) -> None:
        """Each row is its values and a warning, which may be empty."""
        self.setRowCount(len(rows))
        for column, (name, quantity, tip) in enumerate(self._columns):
            heading = QTableWidgetItem(f"{name}\n({unit.symbol(quantity)})")
            heading.setToolTip(tip)
            self.setHorizontalHeaderItem(column, heading)
            for row, (values, warning) in enumerate(rows):
                item = QTableWidgetItem(_digits(values[column], quantity, unit))
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                item.setToolTip(warning)
                if warning:
                    item.setForeground(QColor(colours.DOUBT))
                self.setItem(row, column, item)


def _digits(value: float, quantity: Quantity, unit: Unit) -> str:
    if np.isnan(value):
        return "none"
    if quantity is Quantity.FRACTION:
        return f"{round(100 * value, 1) + 0.0:.1f}"
    return unit.show(value, quantity).split()[0]


class FociTablePane(Pane):
    has_figure = False

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Foci")
        self.table = Numbers(_COLUMNS)
        self.table.cellClicked.connect(self._visit)
        self.column.addWidget(self.table)
        self._readings: list[Reading] = []

    def draw(self, state: State) -> None:
        if not (foci := state.work.lmo.foci_at(state.cmp)):
            self.show_empty("Click foci on the Snell image, or press Find foci.")
            return
        self.reveal()
        self.name_cmp(state.cmp)
        self._readings = [one for own in foci.values() for one in interpret_foci(own)]
        rows = [
            (
                (one.focus.p0, one.focus.tau, one.focus.half_offset, *one[1:]),
                "" if one.is_sound else _UNSOUND,
            )
            for one in self._readings
        ]
        self.table.fill(state.unit, rows)

    def _visit(self, row: int) -> None:
        Setting(self.store, "lmo", "p0").set(self._readings[row].focus.p0)

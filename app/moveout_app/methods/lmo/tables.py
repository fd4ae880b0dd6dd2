"""The CMP's foci as numbers, and compared between values of p₀."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from moveout.base import Quantity, Unit
from moveout.base.plots import colours
from moveout.methods.lmo import FocusReading, compare_foci, comparison_plot, interpret_all_foci
from moveout_app.cli.calls import Call, call
from moveout_app.render.span import Span
from moveout_app.render.text import plain_label
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Setting
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

Column = tuple[str, Quantity, str]
"""A heading, what it measures, and its tooltip."""

_FOCUS_COLUMNS = (
    ("p₀", Quantity.SLOWNESS, "Click a row to see the image at its p₀."),
    ("τ", Quantity.TIME, "The focus's slant time."),
    ("h", Quantity.LENGTH, "The focus's half-offset."),
    ("RMS", Quantity.VELOCITY, "From the slope to the origin. It depends on p₀."),
    ("Interval", Quantity.VELOCITY, "From the slope to the focus above."),
    ("t₀", Quantity.TIME, "The vertical two-way time."),
    ("Depth", Quantity.LENGTH, "Of the reflector."),
    ("Stacking", Quantity.VELOCITY, "The RMS velocity at vertical incidence."),
)
_CHANGE_COLUMNS = (
    ("From", Quantity.TIME, "The vertical time of the interval's top."),
    ("To", Quantity.TIME, "The vertical time of its base."),
    ("p₁", Quantity.SLOWNESS, "The lesser p₀."),
    ("p₂", Quantity.SLOWNESS, "The greater p₀."),
    ("v₁", Quantity.VELOCITY, "The interval velocity at p₁."),
    ("v₂", Quantity.VELOCITY, "The interval velocity at p₂."),
    ("ε", Quantity.FRACTION, "1 − v₂²/v₁², which is zero if the interval has one velocity."),
    ("±", Quantity.FRACTION, "The uncertainty of ε: two standard errors."),
)
_VARIES = "ε exceeds its uncertainty: velocity varies in this interval, or a focus is mispicked."
_NEXT_STEP = "Pick the same foci at two or more values of p₀, or press Find at three p₀."
_UNSOUND = "This lies no farther out than the focus above. It may be a multiple."


class NumberTable(QTableWidget):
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


class _FociPane(Pane):
    """A view of the current CMP's foci, as they are picked."""

    def command(self) -> Call:
        return call("lmo", cmp=self.store.state.cmp, as_picked=True)


class FociTablePane(_FociPane):
    has_figure = False

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Foci")
        self.table = NumberTable(_FOCUS_COLUMNS)
        self.table.cellClicked.connect(self._visit)
        self.column.addWidget(self.table)
        self._readings: list[FocusReading] = []

    def draw(self, state: State) -> None:
        if not (foci := state.work.lmo.foci_at(state.cmp)):
            self.show_empty("Click foci on the Snell image, or press Find foci.")
            return
        self.reveal()
        self.name_cmp(state.cmp)
        self._readings = interpret_all_foci(chain(*foci.values()), state.work.lmo.dip)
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


class ChangesPane(_FociPane):
    has_figure = False

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Change with angle, ε")
        self.verdict, self.table = plain_label(wrap=True), NumberTable(_CHANGE_COLUMNS)
        self.verdict.setMargin(6)
        self.column.addWidget(self.verdict)
        self.column.addWidget(self.table, 1)

    def draw(self, state: State) -> None:
        if len(foci := state.work.lmo.foci_at(state.cmp)) < 2:
            self.show_empty(_NEXT_STEP)
            return
        self.reveal()
        found = compare_foci(foci, state.work.lmo.dip)
        self.verdict.setText(found.verdict)
        self.table.fill(state.unit, [(one, _VARIES * one.is_significant) for one in found.changes])


class ComparisonPane(_FociPane):
    def __init__(self, context: Context, across: Span) -> None:
        super().__init__(context, "Expected and observed")
        self.plot = self.add_plot(PlotView(across, self.links.time, wheel="y"))

    def draw(self, state: State) -> None:
        if len(foci := state.work.lmo.foci_at(state.cmp)) < 2:
            self.show_empty(_NEXT_STEP)
            return
        self.reveal()
        self.plot.draw(comparison_plot(compare_foci(foci), state.unit), state.unit)

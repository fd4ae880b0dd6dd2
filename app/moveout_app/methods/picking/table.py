"""The current CMP's picks as exact, editable numbers."""

import math

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from moveout.base import Quantity
from moveout.base.plots import colours
from moveout.earth import ETA_RANGE, Pick
from moveout_app.cli.calls import Call, call
from moveout_app.render.text import plain_label
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import State

_TIME, _VELOCITY, _INTERVAL, _ETA = range(4)


class PickTablePane(Pane):
    has_figure = False

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Picks")
        self.table = QTableWidget(0, 4)
        self.table.verticalHeader().hide()
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.horizontalHeader().setHighlightSections(False)  # Bold would not fit.
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.table.itemChanged.connect(self._edit)
        self.table.cellClicked.connect(self._select)
        hint = plain_label("Fill the last row to add a pick. Automatic ones are in italics.", True)
        hint.setMargin(6)
        self.column.addWidget(self.table)
        self.column.addWidget(hint)
        self._shown: object = None

    def command(self) -> Call:
        return call("convert", ".csv")

    def draw(self, state: State) -> None:
        self.reveal()
        if (shown := (state.survey, state.cmp, state.function)) != self._shown:
            self._shown = shown
            self._fill(state)
        if (pick := state.selected_pick) and self._pick_in(self.table.currentRow()) != pick:
            self.table.setCurrentCell(state.function.picks.index(pick), _VELOCITY)

    def _fill(self, state: State) -> None:
        function, scale = state.function, state.unit.scale(Quantity.VELOCITY)
        symbol = state.unit.symbol(Quantity.VELOCITY)
        self.name_cmp(state.cmp)
        rows = zip(function, function.interval_velocities(), function.doubts(), strict=True)
        with QSignalBlocker(self.table):
            self.table.setRowCount(0)
            self.table.setRowCount(len(function) + 1)
            self.table.setHorizontalHeaderLabels(
                ["Time\n(s)", f"Stacking\n({symbol})", f"Interval\n({symbol})", "η"]
            )
            for row, (pick, interval, doubt) in enumerate(rows):
                dix = "imaginary" if math.isnan(interval) else f"{interval * scale:.0f}"
                texts = f"{pick.time:.6g}", f"{pick.velocity * scale:.5g}", dix, f"{pick.eta:.3g}"
                self._set_row(row, texts, pick.automatic, doubt)
            self._set_row(len(function), ("", "", "", ""), False, "")

    def _set_row(self, row: int, texts: tuple[str, ...], automatic: bool, doubt: str) -> None:
        for column, text in enumerate(texts):
            item = QTableWidgetItem(text)
            item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            font = item.font()
            font.setItalic(automatic)
            item.setFont(font)
            if column == _INTERVAL:
                item.setFlags(Qt.ItemFlag.ItemIsEnabled)
                if doubt:
                    item.setForeground(QColor(colours.DOUBT))
                    item.setToolTip(f"This interval velocity is {doubt}.")
            self.table.setItem(row, column, item)

    def _pick_in(self, row: int) -> Pick | None:
        picks = self.store.state.function.picks
        return picks[row] if 0 <= row < len(picks) else None

    def _select(self, row: int) -> None:
        self.store.update(selected=self._pick_in(row))

    def _edit(self, item: QTableWidgetItem) -> None:
        state, old = self.store.state, self._pick_in(item.row())
        cells = [self.table.item(item.row(), column) for column in (_TIME, _VELOCITY, _ETA)]
        time_text, velocity_text, eta_text = (cell.text().strip() for cell in cells if cell)
        if old is None and not (time_text and velocity_text):
            return
        time, eta = _number(time_text), _number(eta_text or "0")
        velocity = _number(velocity_text) / state.unit.scale(Quantity.VELOCITY)
        if old:  # The cells that were not edited keep all of their digits.
            time = time if item.column() == _TIME else old.time
            velocity = velocity if item.column() == _VELOCITY else old.velocity
            eta = eta if item.column() == _ETA else old.eta
        others, last = (
            state.function.removing(old) if old else state.function,
            state.survey.time.last,
        )
        if not (0 <= time <= last and 0 < velocity < math.inf):
            self._refuse(f"A pick needs a time from 0 to {last:g} s and a positive velocity.")
        elif not ETA_RANGE[0] <= eta <= ETA_RANGE[1]:
            self._refuse("η is a fraction from {:g} to {:g}, such as 0.1.".format(*ETA_RANGE))
        elif time in others.times:
            self._refuse(f"There is already a pick at {time:g} s. Edit that one instead.")
        else:
            pick = Pick(time, velocity, eta=eta)
            edits.set_function(self.store, "Type pick", state.cmp, others.adding(pick), pick)

    def _refuse(self, message: str) -> None:
        self.store.refused.emit(message)
        self._fill(self.store.state)


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan

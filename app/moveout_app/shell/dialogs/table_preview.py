"""What a table holds, shown before it replaces anything, with a choice of name for each column."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from moveout.base import MoveoutError, Unit, job, with_labels
from moveout.files import SKIP, Doubt, Glimpse, SeveralLines, TimeUnit, glimpse_file
from moveout_app.render.text import plain_label
from moveout_app.render.view import PlotView
from moveout_app.shell.dialogs.table_kinds import Reading, Request, TableKind
from moveout_app.shell.state.state import State
from moveout_app.shell.workers.threads import Subscription, WorkerThread

_TIME_UNITS: dict[str, TimeUnit | None] = {
    "Judged by their size": None,
    "Seconds": "s",
    "Milliseconds": "ms",
}
_MOST_ROWS, _MOST_NOTES = 200, 8
_CAUTION = "QLabel { background: #ffefb8; color: #1b1b1b; padding: 4px }"


class _Outcome(NamedTuple):
    glimpse: Glimpse
    found: Reading | MoveoutError


def _attempt(
    read: Callable[[Request], Reading], names: tuple[Any, ...], request: Request
) -> _Outcome:
    """The cells are wanted most when the file cannot be read."""
    glimpse = glimpse_file(request.path, dict(names), _MOST_ROWS)
    try:
        return _Outcome(glimpse, read(request))
    except MoveoutError as error:
        return _Outcome(glimpse, error)


class TablePreview(QDialog):
    """After `exec`, `value` holds what was read. `columns` has a box over each column."""

    def __init__(
        self,
        parent: QWidget,
        worker: WorkerThread,
        state: State,
        path: Path,
        kind: TableKind,
        verb: str,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{kind.title} in {path.name}")
        self.value: Any = None
        self.columns: list[QComboBox] = []
        self._state, self._path, self._kind, self._are_named = state, path, kind, False
        self.summary, self.caution = plain_label(wrap=True), plain_label(wrap=True)
        self.caution.setStyleSheet(_CAUTION)
        self.cells, self._plot = QTableWidget(), PlotView()
        self.cells.setWordWrap(False)
        self.cells.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.cells.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.cells.verticalHeader().hide()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.accept_button = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        contents, layout = QHBoxLayout(), QVBoxLayout(self)
        contents.addWidget(self.cells, 3)
        contents.addWidget(self._plot, 2)
        layout.addLayout(self._make_form())
        layout.addLayout(contents, 1)
        for widget in (self.summary, self.caution, buttons):
            layout.addWidget(widget)
        self.caution.hide()
        self._plot.hide()
        self.resize(860, 600)
        self._subscription = Subscription(worker, f"Reading {path.name}", self._show, self._refuse)
        self.finished.connect(self._subscription.reset)
        self._read()

    def _make_form(self) -> QFormLayout:
        self.unit, self.time_unit, self.line = QComboBox(), QComboBox(), QComboBox()
        self.unit.addItems([unit.plural.capitalize() for unit in Unit])
        self.unit.setCurrentIndex(list(Unit).index(self._state.unit))
        self.time_unit.addItems(list(_TIME_UNITS))
        self.line.setPlaceholderText("Choose one")
        self._form = QFormLayout()
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.FieldsStayAtSizeHint)
        for label, box, is_shown in (
            ("Lengths, if the file does not say", self.unit, self._kind.takes_unit),
            ("Times, if the file does not say", self.time_unit, True),
            ("Line", self.line, False),
        ):
            self._form.addRow(label, box)
            self._form.setRowVisible(box, is_shown)
            box.currentIndexChanged.connect(self._read)
        return self._form

    def _rename(self) -> None:
        self._are_named = True
        self._read()

    def _read(self) -> None:
        self.accept_button.setEnabled(False)
        state = self._state
        request = Request(
            self._path, state.survey, state.work.processing, state.cmp,
            list(Unit)[self.unit.currentIndex()], _TIME_UNITS[self.time_unit.currentText()],
            tuple(box.currentData() for box in self.columns) if self._are_named else None,
            self.line.currentText() or None,
        )  # fmt: skip
        names = tuple(self._kind.names.items())
        self._subscription.request(job(_attempt, self._kind.read, names, request), request)

    def _show(self, outcome: _Outcome, _request: Request) -> None:
        glimpse, found = outcome
        if not self.cells.rowCount():
            self._fill(glimpse)
        if isinstance(found, MoveoutError):
            self._refuse(found)
            return
        if not self._are_named:
            self._select(found.columns)
        doubts = [note for note in found.notes if isinstance(note, Doubt)]
        notes = [note for note in found.notes if note not in doubts]
        self._say([found.summary, *notes], doubts)
        self._plot.setVisible(found.plot is not None)
        if found.plot:
            self._plot.draw(found.plot, self._state.unit)
        self.value = found.value
        self.accept_button.setEnabled(True)
        self.accept_button.setDefault(True)

    def _refuse(self, error: MoveoutError) -> None:
        self._say([], [str(error)])
        self._plot.clear()
        if isinstance(error, SeveralLines):
            with QSignalBlocker(self.line):
                self.line.clear()
                self.line.addItems(error.choices)
            self._form.setRowVisible(self.line, True)

    def _say(self, notes: Sequence[str], doubts: Sequence[str]) -> None:
        for label, texts in ((self.summary, notes), (self.caution, doubts)):
            more = [f"And {len(texts) - _MOST_NOTES} more."] * (len(texts) > _MOST_NOTES)
            label.setText(with_labels("\n".join([*texts[:_MOST_NOTES], *more])))
            label.setVisible(bool(texts))

    def _fill(self, glimpse: Glimpse) -> None:
        """The file's first rows, under a row of boxes if it is a table."""
        titles, rows = glimpse
        self.cells.setVisible(bool(rows))
        self.cells.setColumnCount(len(titles) or 1)
        self.cells.setRowCount(bool(titles) + len(rows))
        self.cells.setHorizontalHeaderLabels(
            [title.text[:40] or str(place) for place, title in enumerate(titles, 1)]
        )
        self.cells.horizontalHeader().setVisible(bool(titles))
        for place in range(len(titles)):
            self.columns.append(self._make_box())
            self.cells.setCellWidget(0, place, self.columns[-1])
        self._select([title.name or "" for title in titles])
        for row, cells in enumerate(rows, bool(titles)):
            for place, cell in enumerate(cells[: self.cells.columnCount()]):
                item = QTableWidgetItem(cell[:200])
                if titles:
                    item.setTextAlignment(
                        Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                    )
                self.cells.setItem(row, place, item)
        self.cells.resizeColumnsToContents()
        self.cells.resizeRowsToContents()

    def _make_box(self) -> QComboBox:
        box = QComboBox()
        box.addItem("?", "")
        for name in self._kind.names:
            box.addItem("CMP" if name == "cmp" else name.replace("_", " ").capitalize(), name)
        box.addItem("Not read", SKIP)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setMinimumContentsLength(8)
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 20)
        box.currentIndexChanged.connect(self._rename)
        return box

    def _select(self, names: Sequence[str]) -> None:
        for box, name in zip(self.columns, names, strict=False):
            with QSignalBlocker(box):
                box.setCurrentIndex(box.findData(name))

"""The wells, as exact and editable numbers, over the table of a model's misties."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from moveout.base import LENGTH, MoveoutError, counted, require, with_labels
from moveout.earth import Well
from moveout.files import Doubt, parse_number
from moveout.methods.depth_conversion import Mistie, describe_misties, mistie_table, write_misties
from moveout.methods.wells import Borehole, boreholes_of, require_well_cmp, well_doubts
from moveout_app.render.text import plain_label
from moveout_app.shell.panes.fields import Button, Combo
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State
from moveout_app.shell.window.files import CSV, Files
from moveout_app.shell.window.well_import import import_wells

_COLUMNS = (
    ("name", "Well", "If ticked, its tops and check-shots are data for the inversion."),
    ("cmp", "CMP", "The nearest to the well."),
    ("off_line", "Off line", "How far the well is from the line."),
    ("reference", "Reference", "The elevation that its depths count from. In brackets, assumed."),
    ("time_zero", "Time zero", "The elevation that its times count from. In brackets, assumed."),
)
_NO_WELLS = "Import check-shots, a LAS sonic log or tops, to see how the model ties to them."
_UNTIED, _HORIZON_COLUMN, _MOST_WELLS_SHOWN = "–", 2, 5
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class WellTables:
    """The body of a pane, which calls `follow` with each state and `show_misties` with a result."""

    def __init__(self, pane: Pane, files: Files) -> None:
        self._pane, self._store, self._files = pane, pane.store, files
        self._import = partial(import_wells, pane.store, files)
        self._shown: object = None
        self._misties: tuple[Mistie, ...] = ()
        self.wells, self.misties = QTableWidget(0, len(_COLUMNS)), QTableWidget(0, 6)
        self.summary, self.doubts = plain_label(wrap=True), plain_label(wrap=True)
        for table in (self.wells, self.misties):
            table.verticalHeader().hide()
            table.setWordWrap(False)
            table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
            table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.misties.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.wells.itemChanged.connect(self._edit)
        for widget in (self.wells, self.doubts, self.misties, self.summary):
            pane.column.addWidget(widget)
        for label in (self.doubts, self.summary):
            label.setMargin(6)
        self.buttons = {}
        for text, run, tip in (
            ("Import…", self._import, "Add check-shots, a sonic log or tops from files."),
            ("Remove", self._remove, "Take the chosen well out of the project."),
            ("Export…", self._export, "Write the misties as CSV."),
        ):
            self.buttons[text] = button = Button(text, run, tip)
            pane.controls.addWidget(button)

    def follow(self, state: State) -> bool:
        """Show the state's wells. False if there are none, and the pane then says so."""
        wells = state.work.wells
        for text in ("Remove", "Export…"):
            self.buttons[text].setEnabled(bool(wells))
        if not wells:
            self._shown = None
            self._pane.show_empty(_NO_WELLS, "Import wells…", self._import)
            return False
        self._pane.reveal()
        if (shown := (wells, state.survey, state.work.processing.datum)) != self._shown:
            self._shown = shown
            self._fill(boreholes_of(state.session))
        return True

    def _fill(self, holes: Sequence[Borehole]) -> None:
        table, unit = self.wells, self._store.state.unit
        with QSignalBlocker(table):
            table.setRowCount(len(holes))
            titles = [title for _, title, _ in _COLUMNS]
            table.setHorizontalHeaderLabels(
                [*titles[:2], *(f"{one}\n({unit})" for one in titles[2:])]
            )
            for row, hole in enumerate(holes):
                for column, (name, _, tip) in enumerate(_COLUMNS):
                    item = self._item(hole, name)
                    item.setToolTip(tip)
                    table.setItem(row, column, item)
        rows = table.rowHeight(0) * min(len(holes), _MOST_WELLS_SHOWN)
        table.setFixedHeight(table.horizontalHeader().sizeHint().height() + rows + 4)
        doubts = [note for hole in holes for note in well_doubts(hole) if isinstance(note, Doubt)]
        more = [f"And {counted(len(doubts) - 2, 'more doubt')}."] * (len(doubts) > 2)
        self.doubts.setText(with_labels(" ".join([*doubts[:2], *more])))
        self.doubts.setVisible(bool(doubts))

    def _item(self, hole: Borehole, name: str) -> QTableWidgetItem:
        well, value = hole.well, getattr(hole.well, name)
        if name == "name":
            item = QTableWidgetItem(value)
            item.setCheckState(
                Qt.CheckState.Checked if well.is_inverted else Qt.CheckState.Unchecked
            )
            return item
        is_in_table = name == "time_zero" and well.check_shots and not well.check_shots.values[0]
        used = getattr(hole, name, value) * (
            1 if name == "cmp" else self._store.state.unit.scale(LENGTH)
        )
        text = f"{round(used, 1):z.7g}"
        item = QTableWidgetItem(f"({text})" if value is None and not is_in_table else text)
        item.setTextAlignment(_RIGHT)
        if is_in_table:
            item.setFlags(Qt.ItemFlag.NoItemFlags)
        return item

    def _edit(self, item: QTableWidgetItem) -> None:
        wells, row, self._shown = list(self._store.state.work.wells), item.row(), None
        try:
            wells[row] = replace(wells[row], **self._typed(item, wells[row]))
            self._commit("Edit well", wells)
        except MoveoutError as error:
            self._store.refused.emit(str(error))
        self._pane.refresh()

    def _typed(self, item: QTableWidgetItem, well: Well) -> dict[str, Any]:
        """The changes to a well that a cell asks for. A blank elevation is the ground's."""
        (name, title, _), text, state = (
            _COLUMNS[item.column()],
            item.text().strip(),
            self._store.state,
        )
        if name == "name":
            return {name: text, "is_inverted": item.checkState() == Qt.CheckState.Checked}
        if not text and name in ("reference", "time_zero"):
            return {name: None}
        number = parse_number(text.strip("()"))
        require(number is not None, f"Type a number under “{title}”.")
        assert number is not None
        if name == "cmp":
            require_well_cmp(well.name, number, state.survey)
            return {name: number, "x": None, "y": None}
        return {name: number * state.unit.metres}

    def _commit(self, text: str, wells: Sequence[Well]) -> None:
        self._store.edit(text, replace(self._store.state.work, wells=tuple(wells)))

    def _remove(self) -> None:
        wells, row = list(self._store.state.work.wells), self.wells.currentRow()
        if row < 0 and len(wells) > 1:
            self._store.said.emit("Click on the well to remove first.")
            return
        del wells[max(row, 0)]
        self._commit("Remove well", wells)

    def _export(self) -> None:
        given = self._misties, self._store.state.unit, self._files.inputs
        self._files.write("misties", CSV, write_misties, *given)

    def show_misties(self, misties: tuple[Mistie, ...], lack: str = "") -> None:
        """`lack` says why there are none."""
        state, table, self._misties = self._store.state, self.misties, misties
        headings, rows = mistie_table(misties, state.unit)
        table.setRowCount(0)
        table.setRowCount(len(rows))
        table.setHorizontalHeaderLabels([one.replace(" (", "\n(") for one in headings])
        names = [_UNTIED, *(one.name for one in state.work.horizons)]
        for row, (mistie, cells) in enumerate(zip(misties, rows, strict=True)):
            for column, cell in enumerate(cells):
                item = QTableWidgetItem(cell)
                if column > _HORIZON_COLUMN:
                    item.setTextAlignment(_RIGHT)
                table.setItem(row, column, item)
            if mistie.kind == "top":
                box = Combo(names, "The horizon that follows this top.")
                box.setCurrentText(mistie.horizon or _UNTIED)
                box.textActivated.connect(partial(self._tie, mistie))
                table.setCellWidget(row, _HORIZON_COLUMN, box)
        found = f"{describe_misties(misties, state.unit)} Positive is too deep, or late."
        self.summary.setText(lack or found)

    def _tie(self, mistie: Mistie, horizon: str) -> None:
        wells = [
            one.tying(mistie.name, horizon) if one.name == mistie.well else one
            for one in self._store.state.work.wells
        ]
        self._commit("Tie top", wells)

"""The horizons: add one by its time, rename, remove, or pick them again."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QLineEdit,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
)

from moveout.data.horizon import Horizon
from moveout.picking.horizons import remeasure
from moveout_app.panes.context import Context
from moveout_app.panes.pane import Pane
from moveout_app.panes.sections import follow
from moveout_app.plots.text import plain_label
from moveout_app.state import edits
from moveout_app.state.state import State
from moveout_app.workers.jobs import job


class HorizonListPane(Pane):
    has_figure = False

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Horizons")
        self._shown: tuple[Horizon, ...] | None = None
        self.time_box = QLineEdit(placeholderText="Time (s)")
        self.time_box.setToolTip("A reflector's time. Part several with spaces.")
        self.time_box.returnPressed.connect(self._follow_typed)
        add, self.remove_button, self.repick_button = map(
            QPushButton, ("Follow", "Remove", "Pick again")
        )
        add.clicked.connect(self._follow_typed)
        self.remove_button.clicked.connect(self._remove)
        self.repick_button.clicked.connect(self._pick_again)
        self.repick_button.setToolTip("Use the present processing, and keep your edits.")
        self.table = QTableWidget(0, 3)
        self.table.setHorizontalHeaderLabels(["Name", "Time (s)", "Poor"])
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().hide()
        self.table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.table.setEditTriggers(QTableWidget.EditTrigger.DoubleClicked)
        self.table.currentCellChanged.connect(self._choose)
        self.table.itemChanged.connect(self._rename)
        self.verdict = plain_label(wrap=True)
        above, below = QHBoxLayout(), QHBoxLayout()
        above.addWidget(self.time_box)
        above.addWidget(add)
        below.addWidget(self.remove_button)
        below.addWidget(self.repick_button)
        self.column.setContentsMargins(6, 0, 4, 6)
        self.column.setSpacing(6)
        self.column.addLayout(above)
        self.column.addWidget(self.table)
        self.column.addLayout(below)
        self.column.addWidget(self.verdict)

    def draw(self, state: State) -> None:
        self.reveal()
        horizons, chosen = state.work.horizons, state.horizon
        with QSignalBlocker(self.table):
            if horizons != self._shown:
                self._fill(horizons)
            if chosen and self.table.currentRow() != horizons.index(chosen):
                self.table.setCurrentCell(horizons.index(chosen), 0)
        for button in (self.remove_button, self.repick_button):
            button.setEnabled(chosen is not None)
        self.verdict.setText(chosen.describe_poor() if chosen else "")

    def _fill(self, horizons: tuple[Horizon, ...]) -> None:
        self._shown = horizons
        self.table.setRowCount(len(horizons))
        for row, one in enumerate(horizons):
            for column, text in enumerate((one.name, f"{one.time:.3f}", f"{one.poor.mean():.0%}")):
                item = QTableWidgetItem(text)
                if column:
                    item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
                self.table.setItem(row, column, item)

    def _choose(self, row: int) -> None:
        if row >= 0:
            self.store.update(horizon_name=self.store.state.work.horizons[row].name)

    def _follow_typed(self) -> None:
        try:
            times = [float(word.rstrip(",;")) for word in self.time_box.text().split()]
        except ValueError:
            times = []
        if not times:
            self.store.refused.emit("Type a reflector's time in seconds, such as 1.35.")
            return
        self.time_box.clear()
        for time in times:
            follow(self.context, time)

    def _rename(self, item: QTableWidgetItem) -> None:
        horizons, name = self.store.state.work.horizons, item.text().strip()
        horizon = horizons[item.row()]
        if name and all(name != other.name for other in horizons if other is not horizon):
            renamed = replace(horizon, name=name)
            edits.replace_horizon(self.store, "Rename horizon", horizon.name, renamed)
        else:
            self.store.refused.emit("Each horizon needs a name of its own.")
            self._shown = None
            self.refresh()

    def _remove(self) -> None:
        if horizon := self.store.state.horizon:
            edits.replace_horizon(self.store, "Remove horizon", horizon.name, None)

    def _pick_again(self) -> None:
        state, old = self.store.state, self.store.state.horizon

        def adopt(fresh: Horizon) -> None:
            if old in self.store.state.work.horizons:
                edits.replace_horizon(self.store, "Pick horizon again", fresh.name, fresh)
            else:
                self.store.refused.emit(f"{fresh.name} was edited meanwhile, so it was kept.")

        picking = job(remeasure, state.survey, state.work.processing, old)
        self.context.tasks.start("Picking the horizon again", lambda: picking, adopt)

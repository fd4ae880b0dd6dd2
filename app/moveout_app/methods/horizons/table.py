"""The horizons: add one by its time, rename, set its dip, remove, or pick them again."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QLineEdit, QTableWidget, QTableWidgetItem

from moveout.earth import STEEPEST_DIP, Horizon, Picks
from moveout.methods.horizons import picked_again, picks_with_horizons
from moveout.methods.inversion import horizon_dips
from moveout_app.cli.calls import Call, call
from moveout_app.methods.stacking.sections import PICK_AGAIN, follow
from moveout_app.render.text import plain_label
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Button, Setting, Switch
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import State
from moveout_app.shell.workers.threads import Subscription

_NAME, _DIP = 0, 2


class HorizonListPane(Pane):
    has_figure = False

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Horizons")
        self._shown: tuple[Horizon, ...] | None = None
        self._dips: dict[str, float] = {}
        # With no background there is no dip to show. The inversion says why.
        self._dip_subscription = Subscription(
            context.workers.line, "Finding the dips", self._show_dips, lambda _: self._show_dips({})
        )
        self.time_box = QLineEdit(placeholderText="Time (s)")
        self.time_box.setToolTip("A reflector's time, in seconds. Part several with spaces.")
        self.time_box.returnPressed.connect(self._follow_typed)
        add = Button("Follow", self._follow_typed, "Follow the reflector at each time typed.")
        self.remove_button = Button("Delete", self._remove, "Delete the chosen horizon.")
        self.repick_button = Button(
            "Pick again",
            self._pick_again,
            "Pick the outdated horizons, or else the chosen one, with the present processing.\n"
            "Your edits are kept.",
        )
        self.picks_button = Button(
            "Use as velocity picks",
            self._make_picks,
            "Put the horizons' stacking velocities into the picks, all along the line.\n"
            "Picks made by hand are kept.",
        )
        self.table = QTableWidget(0, 4)
        self.table.setHorizontalHeaderLabels(["Name", "Time (s)", "Dip", "Poor"])
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(_NAME, QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().hide()
        self.table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.table.setEditTriggers(QTableWidget.EditTrigger.DoubleClicked)
        self.table.currentCellChanged.connect(self._choose)
        self.table.itemChanged.connect(self._edit)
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
        self.column.addWidget(Switch(Setting(self.store, "processing", "steady")))
        self.column.addLayout(below)
        self.column.addWidget(self.picks_button)
        self.column.addWidget(self.verdict)

    def command(self) -> Call:
        return call("horizons", ".csv")

    def forget(self) -> None:
        self._dip_subscription.reset()
        self._dips, self._shown = {}, None

    def draw(self, state: State) -> None:
        self.reveal()
        horizons, chosen = state.work.horizons, state.horizon
        with QSignalBlocker(self.table):
            if horizons != self._shown:
                self._fill(horizons)
            if chosen and self.table.currentRow() != horizons.index(chosen):
                self.table.setCurrentCell(horizons.index(chosen), 0)
        if horizons:
            self._dip_subscription.request(horizon_dips(state.session))
        for button in (self.remove_button, self.repick_button, self.picks_button):
            button.setEnabled(chosen is not None)
        outdated = ", ".join(one.name for one in state.work.outdated_horizons)
        self.mark_outdated(bool(outdated), PICK_AGAIN)
        if outdated:
            self.verdict.setText(f"Picked with other processing: {outdated}. Press Pick again.")
        else:
            self.verdict.setText(chosen.describe_poor() if chosen else "")

    def _fill(self, horizons: tuple[Horizon, ...]) -> None:
        self._shown = horizons
        self.table.setRowCount(len(horizons))
        for row, one in enumerate(horizons):
            texts = one.name, f"{one.time:.3f}", "", f"{one.poor.mean():.0%}"
            for column, text in enumerate(texts):
                item = QTableWidgetItem(text)
                if column not in (_NAME, _DIP):
                    item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
                self.table.setItem(row, column, item)
        self._show_dips(self._dips)

    def _show_dips(self, dips: dict[str, float], _subject: None = None) -> None:
        """The user's own are bold."""
        self._dips = dips
        for row, one in enumerate(self._shown or ()):
            item, dip = (
                self.table.item(row, _DIP),
                dips.get(one.name) if one.dip is None else one.dip,
            )
            assert item
            font = item.font()
            font.setBold(one.dip is not None)
            with QSignalBlocker(self.table):
                item.setText("" if dip is None else f"{np.degrees(dip):z.1f}°")
                item.setFont(font)
                item.setToolTip(
                    "Positive if it deepens along the line. Double-click to give your own, as a "
                    "sag under a slow pocket is not structure. Clear it to go by the times."
                )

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

    def _edit(self, item: QTableWidgetItem) -> None:
        horizon, text = self.store.state.work.horizons[item.row()], item.text().strip()
        (self._set_dip if item.column() == _DIP else self._rename)(horizon, text)
        self._shown = None
        self.refresh()

    def _set_dip(self, horizon: Horizon, text: str) -> None:
        try:
            dip = float(np.radians(float(text.rstrip("°")))) if text else None
        except ValueError:
            dip = np.inf
        if abs(dip or 0) <= STEEPEST_DIP:
            edits.replace_horizon(self.store, "Set dip", horizon.name, replace(horizon, dip=dip))
        else:
            self.store.refused.emit(
                "Type a dip in degrees, from -60 to 60, or nothing to take it from the times."
            )

    def _rename(self, horizon: Horizon, name: str) -> None:
        others = [one.name for one in self.store.state.work.horizons if one is not horizon]
        if name and name not in others:
            edits.swap_horizon(self.store, "Rename horizon", horizon, replace(horizon, name=name))
        else:
            self.store.refused.emit("Each horizon needs a name of its own.")

    def _remove(self) -> None:
        if horizon := self.store.state.horizon:
            edits.swap_horizon(self.store, "Delete horizon", horizon)

    def _make_picks(self) -> None:
        store, before = self.store, self.store.state.work.picks

        def adopt(picks: Picks) -> None:
            if store.state.work.picks != before:
                store.refused.emit("The picks were edited meanwhile, so they were kept.")
                return
            with store.editing("Picks from horizons") as line:
                line.picks = picks
            store.said.emit(f"The horizons are in the picks, which are now at {len(picks)} CMPs.")

        picking = picks_with_horizons(store.state.session)
        self.context.tasks.start("Making picks from the horizons", lambda: picking, adopt)

    def _pick_again(self) -> None:
        chosen = self.store.state.horizon
        for horizon in self.store.state.work.outdated_horizons or ([chosen] if chosen else []):
            self._start_picking(horizon)

    def _start_picking(self, old: Horizon) -> None:
        store = self.store

        def adopt(fresh: Horizon) -> None:
            if old in store.state.work.horizons:
                horizons = (fresh if one == old else one for one in store.state.work.horizons)
                edits.set_horizons(store, "Pick horizon again", horizons, store.state.horizon_name)
            else:
                store.refused.emit(f"{fresh.name} was edited meanwhile, so it was kept.")

        picking = picked_again(store.state.session, old)
        self.context.tasks.start(f"Picking {old.name} again", lambda: picking, adopt)

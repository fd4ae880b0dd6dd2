"""Rounds of residual moveout and tomography: running them, and the list of their models."""

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from moveout.base import Cancelled, MoveoutError, NeedsInput, job, together
from moveout.methods.residual_moveout import Rounds, RoundWatcher, watched_rounds
from moveout_app.methods.migration.viewing import MigrationView, lack_of
from moveout_app.shell.panes.context import Context
from moveout_app.shell.state.store import Store
from moveout_app.shell.workers.threads import Subscription


class RoundsRun(QObject):
    """`so_far` has the rounds of a run under way. When it ends or is stopped, they are `kept`."""

    changed, kept = Signal(), Signal()
    _went_round = Signal(object, object)

    def __init__(self, context: Context, viewing: MigrationView) -> None:
        super().__init__(viewing)
        self._store, self._viewing = context.store, viewing
        self.so_far: Rounds | None = None
        self._run: object = None
        self._rounds = Subscription(
            context.workers.task, "Updating the model", lambda found, _: self._keep(found[0]),
            self._fail,
        )  # fmt: skip
        self._went_round.connect(self._note, Qt.ConnectionType.QueuedConnection)
        self._store.opened.connect(self._end)
        self._store.closed.connect(self._end)

    @property
    def is_running(self) -> bool:
        return self._run is not None

    def start(self) -> None:
        state = self._store.state
        if lack := lack_of(state, state.work.layers.chosen):
            self._store.refused.emit(lack)
            return
        self._run = run = object()

        def show(rounds: Rounds) -> None:
            rounds.versions(state.unit)  # On the worker, so that keeping them holds up nothing.
            self._went_round.emit(rounds, run)

        rounds = watched_rounds(state.session, RoundWatcher(show))
        self._rounds.request(together(rounds, job(Rounds.versions, rounds, state.unit)))
        self.changed.emit()

    def stop(self) -> None:
        self._rounds.cancel()

    def _note(self, rounds: Rounds, run: object) -> None:
        if run is self._run:
            self.so_far = rounds
            self.changed.emit()

    def _keep(self, rounds: Rounds | None) -> None:
        self._end()
        if rounds:
            with self._store.editing("Update the model") as line:
                names = line.keep_rounds(rounds)
            self._viewing.set(second=names[0 if rounds.best else -1])
            self.kept.emit()
            self._store.said.emit(f"{rounds.describe()} It is “{names[rounds.best]}”.")

    def _fail(self, error: MoveoutError) -> None:
        self._keep(self.so_far)
        if isinstance(error, NeedsInput):
            self._store.asked.emit(error.option)
        elif not isinstance(error, Cancelled):
            self._store.refused.emit(str(error))

    def _end(self) -> None:
        self._rounds.reset()
        self._run = self.so_far = None
        self.changed.emit()


class RoundsList(QTreeWidget):
    """The kept models whose flatness is known, and then a run's. A click chooses a kept one."""

    chosen = Signal()

    def __init__(self, store: Store, run: RoundsRun) -> None:
        super().__init__()
        self.setRootIsDecorated(False)
        self._store, self._run = store, run
        self._rows: list[tuple[str, str, str]] = []
        self.setHeaderLabels(["Model", "Flatness", "Verdict"])
        self.setAccessibleName("Rounds")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for chosen in (self.itemClicked, self.itemActivated):
            chosen.connect(lambda item: self._choose(item.text(0)))
        for signal in (store.changed, run.changed):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        if not self._store.has_line:
            return
        work, so_far = self._store.state.work, self._run.so_far
        models = work.catalogue.models.items()
        rows = [(name, f"{one.flatness:.3f}", one.verdict) for name, one in models if one.flatness]
        kept = len(rows)
        for number, flatness in enumerate(so_far.flatness if so_far else ()):
            rows.append((f"After {number}" if number else "Before", f"{flatness:.3f}", ""))
        rows += [("Running…", "", "")] * self._run.is_running
        if rows != self._rows:
            self._rows = rows
            self.clear()
            for index, row in enumerate(rows):
                QTreeWidgetItem(self, row).setDisabled(index >= kept)
        for index, (name, *_) in enumerate(rows[:kept]):
            if item := self.topLevelItem(index):
                item.setSelected(name == work.layers.chosen)

    def _choose(self, name: str) -> None:
        if name in self._store.state.work.catalogue.models:
            with self._store.editing("Choose the model") as line:
                line.restore(name)
            self.chosen.emit()

"""Which gather the τ–p page shows. Like the view, it is outside undo."""

from PySide6.QtCore import QObject, Signal

from moveout_app.methods.taup.jobs import Which
from moveout_app.shell.panes.context import Context


class Source(QObject):
    """The current CMP, or a shot: the one nearest it, until the user steps to another."""

    changed = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context.store)
        self._store, self.is_shot = context.store, False
        self.place: tuple[int, int] | None = None
        self.number: float | None = None
        self._stepped: Which | None = None
        context.store.opened.connect(self._start_line)

    @property
    def which(self) -> Which:
        cmp = self._store.state.cmp
        if self.is_shot and self._stepped and self._stepped.cmp == cmp:
            return self._stepped
        return Which(cmp, self.is_shot)

    def show_shots(self, is_shot: bool) -> None:
        self.is_shot = bool(is_shot)
        self.changed.emit()

    def step(self, direction: int) -> None:
        if self.place:
            which, (shown, count) = self.which, self.place
            index = (shown if which.shot is None else which.shot) + direction
            self._stepped = which._replace(shot=min(max(index, 0), count - 1))
            self.changed.emit()

    def _start_line(self) -> None:
        self.place = self.number = self._stepped = None

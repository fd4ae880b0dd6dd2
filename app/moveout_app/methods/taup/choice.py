"""Which gather the τ–p page shows. Like the view, it is outside undo."""

from PySide6.QtCore import QObject, Signal

from moveout.base import Axis, Gather, Job, MoveoutError
from moveout.methods.taup import shot_nearest, unfiltered_gather
from moveout_app.cli.calls import Call, call
from moveout_app.shell.panes.context import Context


class GatherChoice(QObject):
    """The current CMP, or a shot: the one nearest it, until the user steps to another.

    `shown` is the line's shots and the index of the one in view, once it has been drawn.
    """

    changed = Signal()
    _steps: dict[int, int]

    def __init__(self, context: Context) -> None:
        super().__init__(context.store)
        self._store, self.is_shot = context.store, False
        self._start_line()
        context.store.opened.connect(self._start_line)

    @property
    def subject(self) -> tuple[int, bool, int | None]:
        """What a result is of, so that one of another gather is not drawn."""
        return self._store.state.cmp, self.is_shot, self._stepped_to

    def shot(self) -> Job[float] | float:
        state = self._store.state
        if self.shown and self._stepped_to is not None:
            return float(self.shown[0].values[self._stepped_to])
        return shot_nearest(state.session, state.cmp)

    def gather(self) -> Job[Gather]:
        state = self._store.state
        cmp, shot = (None, self.shot()) if self.is_shot else (state.cmp, None)
        return unfiltered_gather(state.session, cmp, shot)

    def command(self) -> Call:
        state = self._store.state
        if not self.is_shot:
            return call("taup", cmp=state.cmp)
        if not self.shown:
            raise MoveoutError("The shot is not drawn yet. Wait for it.")
        shots, index = self.shown
        return call("taup", shot=float(shots.values[index] * state.unit.scale(shots.quantity)))

    def show_shots(self, is_shot: bool) -> None:
        self.is_shot = bool(is_shot)
        self.changed.emit()

    def step(self, direction: int) -> None:
        if self.shown:
            shots, index = self.shown
            index = (index if self._stepped_to is None else self._stepped_to) + direction
            self._steps = {self._store.state.cmp: min(max(index, 0), shots.values.size - 1)}
            self.changed.emit()

    @property
    def _stepped_to(self) -> int | None:
        """The index of the shot stepped to, while the CMP stays the same."""
        return self._steps.get(self._store.state.cmp)

    def _start_line(self) -> None:
        self.shown: tuple[Axis, int] | None = None
        self._steps = {}

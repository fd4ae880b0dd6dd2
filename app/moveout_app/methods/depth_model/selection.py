"""Drawn layers, and the one that their plot and their table both have in hand."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from moveout.earth import Knot
from moveout.methods.depth_model import ModelSettings
from moveout_app.shell.state.store import Store


class Selection(QObject):
    """A subclass keeps the layers. While `is_starting`, the next click starts an interface."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._index, self.is_starting = 0, False

    @property
    def drawn(self) -> ModelSettings:
        raise NotImplementedError

    @property
    def held(self) -> object:
        """The point that was last clicked, if any."""
        raise NotImplementedError

    def commit(
        self, text: str, drawn: ModelSettings, gesture: object = None, held: Knot | None = None
    ) -> None:
        """Make one undo step. Consecutive edits of one `gesture` share a step."""
        raise NotImplementedError

    @property
    def index(self) -> int:
        """Always one of the layers, if there are any, though undo may have removed the chosen."""
        return max(min(self._index, len(self.drawn.layers) - 1), 0)

    def choose(self, index: int) -> None:
        self._index, self.is_starting = index, False
        self.changed.emit()

    def start(self, is_starting: bool) -> None:
        self.is_starting = is_starting
        self.changed.emit()

    def set_top(
        self, index: int, text: str, top: tuple[Knot, ...], gesture: object, held: Knot | None
    ) -> None:
        drawn = self.drawn
        if index < len(drawn.layers):  # Undo can strike in the middle of a drag.
            changed = drawn.changing(index, replace(drawn.layers[index], top=top))
            self.commit(text, changed, gesture, held)

    def delete(self) -> None:
        if self.index:
            self.set_top(self.index, "Delete interface", (), None, None)

    def delete_point(self) -> None:
        """Delete the `held` point, whichever interface it is on."""
        for index, layer in enumerate(self.drawn.layers):
            if self.held in layer.top:
                rest = tuple(knot for knot in layer.top if knot != self.held)
                self.set_top(index, "Delete point", rest, None, None)
                return


class LineSelection(Selection):
    """Of the layers in the work on the open line."""

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._store = store
        store.opened.connect(lambda: self.choose(0))

    @property
    def drawn(self) -> ModelSettings:
        return self._store.state.work.layers

    @property
    def held(self) -> object:
        return self._store.state.selected

    def commit(
        self, text: str, drawn: ModelSettings, gesture: object = None, held: Knot | None = None
    ) -> None:
        work = replace(self._store.state.work, layers=drawn)
        self._store.edit(text, work, gesture, selected=held)

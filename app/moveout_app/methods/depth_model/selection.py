"""The layer that the model and the table of layers both have in hand."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from moveout.earth import Knot
from moveout.methods.depth_model import ModelSettings
from moveout_app.shell.state.store import Store


class Selection(QObject):
    """While `is_starting`, the next click on the model starts an interface."""

    changed = Signal()

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._store, self._index, self.is_starting = store, 0, False
        store.opened.connect(lambda: self.choose(0))

    @property
    def index(self) -> int:
        """Always one of the layers, if there are any, though undo may have removed the chosen."""
        return max(min(self._index, len(self._store.state.work.layers.layers) - 1), 0)

    def choose(self, index: int) -> None:
        self._index, self.is_starting = index, False
        self.changed.emit()

    def start(self, is_starting: bool) -> None:
        self.is_starting = is_starting
        self.changed.emit()

    def delete(self) -> None:
        layers = self._store.state.work.layers
        if self.index:
            topless = replace(layers.layers[self.index], top=())
            set_layers(self._store, "Delete interface", layers.changing(self.index, topless))


def set_layers(
    store: Store, text: str, layers: ModelSettings, gesture: object = None, held: Knot | None = None
) -> None:
    store.edit(text, replace(store.state.work, layers=layers), gesture, selected=held)

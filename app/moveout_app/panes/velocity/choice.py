"""The control that chooses where a velocity model comes from."""

from PySide6.QtCore import Signal

from moveout.data.depth import ModelSource
from moveout_app.panes.fields import Combo, Setting
from moveout_app.state.store import Store

_SOURCES = tuple(ModelSource)


class SourceCombo(Combo):
    """A choice of its own, as for a second model. It emits `chosen` with the user's source."""

    chosen = Signal(object)

    def __init__(self, source: ModelSource = ModelSource.PICKS) -> None:
        super().__init__(one.title for one in _SOURCES)
        self.setAccessibleName("Velocity model")
        self.setToolTip("Where the velocity model comes from. The Velocity page shows it.")
        self.show_source(source)
        self.activated.connect(lambda index: self.chosen.emit(_SOURCES[index]))

    @property
    def source(self) -> ModelSource:
        return _SOURCES[self.currentIndex()]

    def show_source(self, source: ModelSource) -> None:
        self.setCurrentIndex(_SOURCES.index(source))


class SourceChoice(SourceCombo):
    """Shows and edits a source in the work: by default the one that all the Image pages use."""

    def __init__(self, store: Store, group: str = "layers", name: str = "source") -> None:
        super().__init__()
        setting = Setting(store, group, name)
        self.chosen.connect(setting.set)
        store.changed.connect(lambda: self.show_source(setting.value))
        if store.has_line:
            self.show_source(setting.value)

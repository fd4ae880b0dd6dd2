"""The box that chooses a velocity model in depth."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import Qt

from moveout.methods.depth_model import Model, ModelSource, ModelVersion
from moveout_app.shell.panes.fields import Combo
from moveout_app.shell.state.store import Store

SOURCES = tuple(source for source in ModelSource if source is not ModelSource.CATALOGUE)


class ModelChoice(Combo):
    """The `sources`, and then the catalogue's models: all, or those that `offers` is true of.

    It shows what `chosen` gives, and calls `choose` with the user's choice. Call `refresh` if the
    choice changes other than through the store.
    """

    def __init__(
        self,
        store: Store,
        chosen: Callable[[], Model | None],
        choose: Callable[[Model], object],
        sources: Iterable[ModelSource] = SOURCES,
        offers: Callable[[ModelVersion], object] = bool,
    ) -> None:
        super().__init__(())
        self._store, self._chosen, self._sources, self._offers = store, chosen, [*sources], offers
        self._models: list[Model] = []
        self.setPlaceholderText("No model")
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(12)
        self.activated.connect(lambda index: choose(self._models[index]))
        store.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        has_line = self._store.has_line
        kept = self._store.state.work.catalogue.models if has_line else {}
        models: list[Model] = [*self._sources, *(name for name in kept if self._offers(kept[name]))]
        if models != self._models:
            self._models = models
            self.clear()
            self.addItems([one if isinstance(one, str) else one.title for one in models])
            self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 24, 480))
            self.view().setTextElideMode(Qt.TextElideMode.ElideRight)
        chosen = self._chosen() if has_line else None
        self.setCurrentIndex(models.index(chosen) if chosen in models else -1)


class SourceChoice(ModelChoice):
    """The model that the work has chosen, which all the Image pages use."""

    def __init__(self, store: Store) -> None:
        super().__init__(store, lambda: store.state.work.layers.chosen, self._choose)
        self.setAccessibleName("Velocity model")
        self.setToolTip(
            "Where the velocity model comes from: a source, or a model in the catalogue. The "
            "Velocity page shows it."
        )

    def _choose(self, model: Model) -> None:
        with self._store.editing("Choose the model") as line:
            if isinstance(model, str):
                line.restore(model)
            else:
                line.set("layers", source=model)

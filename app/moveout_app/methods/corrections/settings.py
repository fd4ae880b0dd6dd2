"""The layers that are corrected for, above the controls of the residual statics."""

import math

from PySide6.QtCore import Signal

from moveout_app.methods.statics.search import StaticsControls, StaticsSearch
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo
from moveout_app.shell.panes.forms import FormsPane, form
from moveout_app.shell.state.state import State


class NameBox(Combo):
    """A choice among names that come and go."""

    def __init__(self) -> None:
        super().__init__([])
        self.setSizeAdjustPolicy(Combo.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)


class CorrectionSettingsPane(FormsPane):
    """Like the view, the choice of layers is outside undo."""

    layers_chosen = Signal()

    def __init__(self, context: Context, search: StaticsSearch) -> None:
        super().__init__(context, "Settings")
        self.layers, self.statics, self._chosen = NameBox(), StaticsControls(context, search), ""
        self.layers.activated.connect(self._choose_layers)
        layers = "Layers", self.layers, "The part of the model whose delays are removed."
        self.add_forms_and_summary(form("From the model", layers), self.statics.form)
        search.changed.connect(self.refresh)

    @property
    def base(self) -> str:
        """The horizon whose overburden is corrected for; empty for all layers."""
        names = [one.name for one in self.store.state.work.horizons]
        return self._chosen if self._chosen in names else ""

    @property
    def above(self) -> str | float:
        """The same, as a session takes it."""
        return self.base or math.inf

    def forget(self) -> None:
        self._chosen = ""

    def draw(self, state: State) -> None:
        self.reveal()
        titles = ["All", *(f"Above {one.name}" for one in state.work.horizons)]
        self.layers.offer(titles, f"Above {self.base}" if self.base else "All")
        self.statics.draw(state, self.summary)

    def _choose_layers(self, index: int) -> None:
        self._chosen = self.store.state.work.horizons[index - 1].name if index else ""
        self.layers_chosen.emit()

"""A model from the catalogue, beside the present inversion and on its colour scale."""

from PySide6.QtWidgets import QHBoxLayout

from moveout.base import Panel, ready, together
from moveout.methods.inversion import (
    AnyInversion,
    Reflectors,
    describe_briefly,
    model_plot,
    on_one_scale,
    reflectors_of,
)
from moveout_app.methods.inversion.model import InversionPane
from moveout_app.render.headed_view import HeadedView
from moveout_app.render.span import Span
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.model_choice import ModelChoice
from moveout_app.shell.state.state import State

_Side = tuple[Panel, Reflectors, str]
"""A model's Δw_in, its reflectors and its heading."""


class TwoModelsPane(InversionPane):
    """On the left is the model chosen, or else the last kept, or else the first one shown here."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Two models")
        self._names: list[str] = []
        self._name = ""
        self._first: _Side | None = None
        self._kept: _Side | None = None
        self._kept_subscription = self.subscribe_quietly(
            context.workers.line, "Reading the kept model", self._receive_kept
        )
        self.choice = ModelChoice(self.store, lambda: self._name, self._choose, sources=())
        self.choice.setAccessibleName("Kept model")
        self.choice.setToolTip("The model on the left. Keep… adds the present one to these.")
        self.choice.setPlaceholderText("Nothing kept")
        self.controls.addWidget(self.choice)
        self._depth, row = Span(), QHBoxLayout()
        self.left, self.right = (HeadedView(self.links.distance, self._depth) for _ in "lr")
        for view in (self.left, self.right):
            self.watch(view.plot).on_press = self.go_to
            view.heading.setFixedHeight(3 * self.fontMetrics().height() + 4)  # Keeps them level.
            row.addWidget(view, 1)
        self.column.addLayout(row)

    def forget(self) -> None:
        super().forget()
        self._first = self._kept = None

    def draw(self, state: State) -> None:
        super().draw(state)
        models = state.work.catalogue.models
        if [*models] != self._names:
            if self._name not in models or models.keys() - self._names:
                self._name = next(reversed(models), "")
            self._names = [*models]
            self.choice.refresh()
        if self._name and self.inversion:
            version = models[self._name]
            side = together(
                ready(version).part("anomaly"),
                version.reflectors,
                f"“{self._name}”. {version.origin.description}",
            )
            self._kept_subscription.request(side)
        elif self._kept:
            self._kept_subscription.reset()
            self._receive_kept(None)

    def show_inversion(self, inversion: AnyInversion) -> None:
        self._first = self._first or _side("As first shown", inversion)
        sides = self._kept or self._first, _side("Present", inversion)
        pictures = on_one_scale(*(anomaly for anomaly, _, _ in sides))
        self._depth.set_extent(0, max(one.down[1] for one in pictures))
        for view, picture, side in zip((self.left, self.right), pictures, sides, strict=True):
            view.draw(model_plot(picture, side[1], title=side[2]), self.store.state.unit)

    def _choose(self, name: object) -> None:
        self._name = str(name)
        self.refresh()

    def _receive_kept(self, side: _Side | None, _subject: None = None) -> None:
        self._kept = side
        self.show_again()


def _side(name: str, inversion: AnyInversion) -> _Side:
    return inversion.anomaly, reflectors_of(inversion), f"{name}. {describe_briefly(inversion)}"

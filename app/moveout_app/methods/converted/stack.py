"""The constant-velocity stack that tests a candidate."""

from moveout.base import Quantity
from moveout.base.plots import colours
from moveout_app.methods.converted import jobs as converted_recipes
from moveout_app.methods.converted.jobs import TrialView
from moveout_app.render.images import PictureItem
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State


class TrialStackPane(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Trial stack")
        self.plot = self.watch(PlotView(down=self.links.time, wheel="y"))
        self.image = PictureItem(self.plot)
        self.column.addWidget(self.plot)
        self._subscription = self.subscribe(
            context.workers.line, "Stacking at one velocity", self._receive
        )

    def draw(self, state: State) -> None:
        self.show_waiting("Stacking…")
        self._subscription.request(converted_recipes.stack(state))

    def _receive(self, view: TrialView, _subject: None) -> None:
        unit = self.store.state.unit
        self.plot.across.set_extent(*view.picture.across)
        self.image.show(view.picture, unit, colours.GREYS)
        velocity = unit.show(view.velocity, Quantity.VELOCITY)
        self.caption.setText(f"Stack at {velocity}: a real PSSP event follows the layer's base")

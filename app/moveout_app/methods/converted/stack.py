"""The constant-velocity stack that tests a candidate."""

from moveout.base import Quantity, together
from moveout.base.plots import Picture, colours, picture_plot
from moveout.methods.converted import converted_velocity
from moveout_app.cli.calls import Call, call
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.display import as_section
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State


class TrialStackPane(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Trial stack")
        self.plot = self.watch(PlotView(down=self.links.time, wheel="y"))
        self.column.addWidget(self.plot)
        self._subscription = self.subscribe(
            context.workers.line, "Stacking at one velocity", self._receive
        )

    def command(self) -> Call:
        return call("converted")

    def draw(self, state: State) -> None:
        self.show_waiting("Stacking…")
        line = state.session
        picture = as_section(line.converted_stack.job(), state)
        self._subscription.request(together(picture, converted_velocity(line)))

    def _receive(self, found: tuple[Picture, float], _subject: None) -> None:
        unit = self.store.state.unit
        self.plot.draw(picture_plot(found[0], colours.GREYS, has_bar=False), unit)
        velocity = unit.show(found[1], Quantity.VELOCITY)
        self.caption.setText(f"Stack at {velocity}: a real PSSP event follows the layer's base")

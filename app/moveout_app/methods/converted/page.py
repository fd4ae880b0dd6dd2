"""The search for a PSSP reflection, and the two checks of a candidate."""

from moveout.base import Quantity, together
from moveout.base.plots import Picture, colours, picture_plot
from moveout.methods.converted import (
    Seabed,
    conversion_plot,
    converted_seabed,
    converted_velocity,
    describe_offsets,
    recorded_offset,
)
from moveout_app.cli.calls import Call, call
from moveout_app.methods.converted.panels import PanelsPane
from moveout_app.render.footer import Footer
from moveout_app.render.text import plain_label
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.display import as_section
from moveout_app.shell.panes.forms import FormsPane, SettingsForm, settings_in
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.workspace import Workspace


class TrialStackPane(Pane):
    """The constant-velocity stack that tests a candidate."""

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


class CoefficientsPane(Pane):
    """How strongly waves convert at each angle, and which angles the offsets record."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Conversion")
        self.plot = self.watch(PlotView(runs_down=False))
        self.verdict, footer = plain_label(wrap=True), Footer(self.plot)
        self.verdict.setContentsMargins(6, 0, 6, 2)
        self.column.addWidget(self.verdict)
        self.column.addWidget(self.plot, 1)
        self.column.addWidget(footer)
        self._subscription = self.subscribe(
            context.workers.gather, "Finding the layers", self._receive
        )

    def command(self) -> Call:
        return call("converted")

    def draw(self, state: State) -> None:
        recorded = recorded_offset(state.survey, state.work.processing)
        self._subscription.request(together(converted_seabed(state.session), recorded))

    def _receive(self, found: tuple[Seabed, float], _subject: None) -> None:
        (seabed, recorded), unit = found, self.store.state.unit
        self.plot.draw(conversion_plot(seabed, recorded), unit)
        self.verdict.setText(f"{seabed.describe(unit)} {describe_offsets(seabed, recorded, unit)}")


class ConvertedWorkspace(Workspace):
    has_navigator = False

    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        form = SettingsForm(settings_in(context.store, "converted"))
        self.search_settings = FormsPane(context, "PSSP search", *form)
        self.panels = PanelsPane(context)
        self.trial_stack, self.coefficients = TrialStackPane(context), CoefficientsPane(context)
        self.arrange(
            [self.search_settings],
            [(self.panels, 1)],
            [(self.trial_stack, 11), (self.coefficients, 9)],
            heights=(0.56, 0.44),
        )
        self.toggle("Trial stack", self.trial_stack)
        self.toggle("Conversion", self.coefficients)

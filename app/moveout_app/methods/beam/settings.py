"""The beams' trajectory and lengths, and the model that rays are traced in."""

from dataclasses import replace

from moveout.base import Quantity
from moveout.methods.beam import BeamSettings
from moveout_app.methods.beam import jobs as beam_recipes
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Button
from moveout_app.shell.panes.forms import SettingsForm, form, scrolling, settings_in
from moveout_app.shell.panes.model_choice import SourceChoice
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State
from moveout_app.shell.workers.threads import Subscription


class BeamSettingsPane(Pane):
    has_figure = False

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Beams")
        self.source = SourceChoice(self.store)
        self.reset_button = Button("Make all automatic", self._reset)
        reset = "", self.reset_button, "Let the data choose the lengths and both slopes again."
        self.form = SettingsForm(
            settings_in(self.store, "beam", but=["ph", "py"]), after={"midpoint_length": [reset]}
        )
        rays = form(
            "Rays", ("Model", self.source, "The velocity in depth that rays are traced through.")
        )
        self.column.addWidget(scrolling(*self.form, rays))
        self._lengths = Subscription(
            context.workers.gather, "Beams", self._show_usual, lambda _: None
        )

    def draw(self, state: State) -> None:
        self.reveal()
        self._lengths.request(beam_recipes.lengths(state), state.survey)

    def _show_usual(self, lengths: tuple[float, float | None], _survey: object) -> None:
        unit, form = self.store.state.unit, self.form
        for box, usual in zip((form["length"], form["midpoint_length"]), lengths, strict=True):
            box.show_automatic(unit.show(usual, Quantity.LENGTH) if usual else "")
            box.setSingleStep((usual or 0) / 4 / unit.metres)
        form["late_length"].setSingleStep(form["length"].singleStep())

    def _reset(self) -> None:
        work = self.store.state.work
        settings = BeamSettings(trajectory=work.beam.trajectory)
        self.store.edit("Choose the beams from the data", replace(work, beam=settings))

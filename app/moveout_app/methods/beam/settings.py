"""The beams' trajectory and lengths, and the model that rays are traced in."""

from dataclasses import replace

from moveout.base import Quantity, job
from moveout.files import Survey
from moveout.methods.beam import FEWEST_CMPS, BeamSettings, suggest_length, suggest_midpoint_length
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Button
from moveout_app.shell.panes.forms import FormsPane, SettingsForm, form, settings_in
from moveout_app.shell.panes.model_choice import SourceChoice
from moveout_app.shell.state.state import State
from moveout_app.shell.workers.threads import Subscription


class BeamSettingsPane(FormsPane):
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
        self.add_forms(*self.form, rays)
        self._lengths = Subscription(
            context.workers.gather, "Beams", self._show_usual, lambda _: None
        )

    def draw(self, state: State) -> None:
        self.reveal()
        self._lengths.request(job(_automatic_lengths, state.survey), state.survey)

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


def _automatic_lengths(survey: Survey) -> tuple[float, float | None]:
    """The lengths that the data give: in offset, and along the line if it has distances."""
    is_line = survey.geometry.positions is not None and survey.cmps.size >= FEWEST_CMPS
    return suggest_length(survey), suggest_midpoint_length(survey) if is_line else None

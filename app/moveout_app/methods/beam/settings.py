"""The beams' trajectory and lengths, and the model that rays are traced in."""

from dataclasses import replace
from functools import partial

from moveout.base import Quantity
from moveout.methods.beam.settings import BeamSettings, Trajectory
from moveout_app.methods.beam import jobs as beam_recipes
from moveout_app.methods.depth_model.choice import SourceChoice
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import AUTOMATIC, Button, Choice, Number
from moveout_app.shell.panes.forms import form, scrolling
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State
from moveout_app.shell.workers.lanes import Feed

_TRAJECTORIES = {
    Trajectory.HYPERBOLIC: "Hyperbola",
    Trajectory.SLANT: "Slant",
    Trajectory.PARABOLIC: "Biondi's parabola",
    Trajectory.EXACT_PARABOLIC: "Exact parabola",
    Trajectory.RAYS: "From rays",
}


class BeamSettingsPane(Pane):
    has_figure = False

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Beams")
        length = partial(
            Number, self.store, "beam", quantity=Quantity.LENGTH, limits=(0, 99999), decimals=1
        )
        self.trajectory = Choice(self.store, "beam", "trajectory", _TRAJECTORIES)
        self.length, self.along = (length(n, zero=AUTOMATIC) for n in ("length", "midpoint_length"))
        self.late_length = length("late_length", zero="the same")
        self.source = SourceChoice(self.store)
        self.reset_button = Button("Make all automatic", self._reset)
        beams = form(
            "Trajectory",
            ("Shape", self.trajectory, "The curve that is stacked along, over offset."),
            ("Length", self.length, "In full offset. A longer beam places a peak more sharply."),
            ("At the end", self.late_length, "What that grows to by the end of the record."),
            ("Along line", self.along, "The length over midpoint, of slant and 2-D stacks."),
            ("", self.reset_button, "Let the data choose the lengths and both slopes again."),
        )
        rays = form(
            "Rays", ("Model", self.source, "The velocity in depth that rays are traced through.")
        )
        self.column.addWidget(scrolling(beams, rays))
        self._lengths = Feed(context.lanes.gather, "Beams", self._show_usual, lambda _: None)

    def draw(self, state: State) -> None:
        self.reveal()
        self._lengths.request(beam_recipes.lengths(state), state.survey)

    def _show_usual(self, lengths: tuple[float, float | None], _survey: object) -> None:
        unit = self.store.state.unit
        for box, usual in zip((self.length, self.along), lengths, strict=True):
            box.show_automatic(unit.show(usual, Quantity.LENGTH) if usual else "")
            box.setSingleStep((usual or 0) / 4 / unit.metres)
        self.late_length.setSingleStep(self.length.singleStep())

    def _reset(self) -> None:
        work = self.store.state.work
        settings = BeamSettings(trajectory=work.beam.trajectory)
        self.store.edit("Choose the beams from the data", replace(work, beam=settings))

"""The gather that is transformed, and what the dip filter keeps of it and removes."""

from typing import Any

from moveout.base import Array, Job, job, place_name, together
from moveout.base.plots import Curve, Picture, colours, picture_plot
from moveout.methods.conditioning import gather_index, part_picture
from moveout.methods.taup import dip_parts_of, has_dip_parts, sorted_shots
from moveout_app.cli.calls import Call
from moveout_app.methods.taup.choice import GatherChoice
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.display import as_traces
from moveout_app.shell.panes.fields import Combo
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State


class _TracesPane(Pane):
    def __init__(self, context: Context, title: str, choice: GatherChoice) -> None:
        super().__init__(context, title)
        self._choice = choice
        self.plot = self.add_plot(PlotView(self.links.offset, self.links.time, wheel="y"))
        self._subscription = self.subscribe(context.workers.gather, title, self._receive)
        self.links.trajectory.connect(self._show_line)
        choice.changed.connect(self.refresh)

    def command(self) -> Call:
        return self._choice.command()

    def forget(self) -> None:
        self.plot.clear()

    def _whole_picture(self, state: State) -> Job[Picture]:
        return as_traces(self._choice.gather(), state)

    def _request(self, picture: Job[Picture], *facts: Job) -> None:
        self._subscription.request(together(picture, *facts), self._choice.subject)
        if self.plot.picture:
            self._show(self.plot.picture)

    def _receive(self, found: tuple[Any, ...], _subject: object) -> None:
        picture, *facts = found
        self._describe(*facts)
        self._show(picture)

    def _show(self, picture: Picture) -> None:
        state = self.store.state
        plot = picture_plot(picture, colours.GREYS, is_wiggle=state.view.wiggle, has_bar=False)
        self.plot.draw(plot, state.unit, self._hint(state))

    def _show_line(self, line: tuple[Array, Array] | None) -> None:
        self.plot.set_handle("line", line and Curve(*line, colours.TRIAL, 1.6))

    def _describe(self, *facts: Any) -> None:
        raise NotImplementedError

    def _hint(self, state: State) -> tuple[str, str]:
        raise NotImplementedError


class WholePane(_TracesPane):
    def __init__(self, context: Context, choice: GatherChoice) -> None:
        super().__init__(context, "Gather", choice)
        self.domain = Combo(
            ["CMP", "Shot"], "The shot is the one nearest the CMP; ← and → then step by shots."
        )
        self.domain.currentIndexChanged.connect(choice.show_shots)
        self.controls.addWidget(self.domain)

    def draw(self, state: State) -> None:
        if self._choice.is_shot:
            shots = sorted_shots(state.session)
            index = job(gather_index, shots, self._choice.shot())
            self._request(self._whole_picture(state), shots.part("keys"), index)
        else:
            self._request(self._whole_picture(state))

    def _describe(self, *facts: Any) -> None:
        state = self.store.state
        name = place_name(state.cmp)
        if facts:
            self._choice.shown = shots, index = facts
            name = f"{shots.name} {state.unit.show(shots.values[index], shots.quantity)}"
        self.caption.setText(f"{name} gather")

    def _hint(self, state: State) -> tuple[str, str]:
        return "The line under the pointer in τ–p", colours.TRIAL


class PartPane(_TracesPane):
    """Drawn with the gain and the clip of the whole gather."""

    def __init__(self, context: Context, choice: GatherChoice, is_kept: bool) -> None:
        super().__init__(context, "Kept" if is_kept else "Removed", choice)
        self._is_kept, self.summary = is_kept, ""

    def draw(self, state: State) -> None:
        if not has_dip_parts(state.work.processing.dip_filter):
            self.show_empty(f"Click in τ–p to draw a mute, and see what is {self.title.lower()}.")
            return
        self.show_waiting("Filtering…")
        parts = dip_parts_of(state.session, self._choice.gather())
        part, whole = parts.part(self.title.lower()), self._whole_picture(state)
        picture = job(part_picture, parts.part("whole"), part, whole, state.is_levelled)
        self._request(picture, parts.part("summary"))

    def _describe(self, *facts: Any) -> None:
        self.summary = f"{facts[0].capitalize()}."

    def _hint(self, state: State) -> tuple[str, str]:
        if not self._is_kept:
            return self.summary, ""
        settings = state.work.processing.dip_filter
        is_applied = settings.applied or not settings.mutes
        return "On the scale of the gather." if is_applied else "Not applied to the line.", ""

"""Sections along the line, and the stack with its horizons."""

from dataclasses import replace

import numpy as np

from moveout.base import LENGTH, Job
from moveout.base.plots import Picture, Plot, colours, picture_plot
from moveout.earth import Horizon
from moveout.methods.horizons import followed_horizons, on_stack, unused_horizon_name
from moveout.methods.stacking import stack_plot
from moveout_app.cli.calls import Call, call
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.span import Span
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.display import as_section
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import State

PICK_AGAIN = "The processing is not that of the horizons: press Pick again on the Horizons page."


def follow(context: Context, time: float, cmp: int | None = None) -> None:
    """Track the reflector at this time, pick its slowness, and add it to the horizons."""
    store = context.store

    def make_job() -> Job:
        return followed_horizons(store.state.session, [time], cmp)

    def add(found: tuple[Horizon, ...]) -> None:
        others = store.state.work.horizons
        horizon = replace(found[0], name=unused_horizon_name(other.name for other in others))
        edits.set_horizons(store, "Follow horizon", [*others, horizon], horizon.name)

    context.tasks.start(f"Following the reflector at {time:.3f} s", make_job, add)


class LinePane(Pane):
    """An image with CMPs across. A click moves every pane to that CMP."""

    def __init__(self, context: Context, title: str, down: Span | None, colour_map: str) -> None:
        super().__init__(context, title)
        self.plot = self.add_plot(PlotView(self.links.cmp, down))
        self.mark_cmp(self.plot)
        self._colour_map = colour_map
        self._subscription = self.subscribe(context.workers.line, title, self._receive)

    def describe(self, picture: Picture) -> Plot:
        """The plot of a picture that has arrived."""
        return picture_plot(picture, self._colour_map)

    def _receive(self, picture: Picture, _subject: object) -> None:
        self.plot.draw(self.describe(picture), self.store.state.unit)


class StackPane(LinePane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Stack", context.links.time, colours.GREYS)
        self.plot.on_press = self.press

    def command(self) -> Call:
        return call("stack")

    def describe(self, picture: Picture) -> Plot:
        state = self.store.state.section
        drawn = on_stack(state.session, state.work.horizons)
        pairs = zip(drawn, state.work.horizons, strict=True)
        return stack_plot(picture, drawn, next((a for a, b in pairs if b is state.horizon), None))

    def draw(self, state: State) -> None:
        section = state.section
        self.show_waiting("Stacking the line…")
        self._subscription.request(as_section(section.session.stack.job(), state), state.line)
        horizons = section.work.horizons
        source = "" if state.work.picks else " with automatic velocities"
        self.caption.setText(f"{state.titled('Stack')}{_datum_of(state)}{source}")
        if self.plot.picture and self.plot.needs_drawing(horizons, section.horizon):
            self.plot.draw(self.describe(self.plot.picture), state.unit)

    def press(self, start: Pointer) -> Gesture:
        return Gesture(click=lambda: self.choose(start))

    def choose(self, at: Pointer) -> Horizon | None:
        """Go to the CMP under the pointer, and choose the horizon there, if there is one."""
        self.store.go_across(at.x)
        state = self.store.state.section
        horizons = state.work.horizons
        times = [np.interp(at.x, one.cmps, one.times) for one in on_stack(state.session, horizons)]
        index = self.plot.grabbed(at, at.x, times)
        if index is None:
            return None
        self.store.update(horizon_name=horizons[index].name)
        return horizons[index]


def _datum_of(state: State) -> str:
    datum = state.work.processing.datum
    if not datum or datum.elevation is None:
        return ""
    return f" from a datum of {state.unit.show(datum.elevation, LENGTH)}"

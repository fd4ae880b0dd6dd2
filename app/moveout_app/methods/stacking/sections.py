"""Sections along the line: the stack with its horizons, and the velocities."""

from dataclasses import replace

import numpy as np

from moveout.base import LENGTH, Job, job
from moveout.base.plots import Picture, Plot, colours, picture_plot, range_picture
from moveout.earth import Horizon
from moveout.methods.horizons import followed_horizons, on_stack, unused_horizon_name
from moveout.methods.stacking import stack_plot, velocity_section_plot
from moveout_app.cli.calls import Call, call
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.span import Span
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.display import as_section
from moveout_app.shell.panes.fields import Combo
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
    def __init__(self, context: Context, follows: bool) -> None:
        super().__init__(context, "Stack", context.links.time, colours.GREYS)
        self._follows, self.plot.on_press = follows, self._press
        self.footer.setVisible(not follows)

    def command(self) -> Call:
        return call("stack")

    def describe(self, picture: Picture) -> Plot:
        state = self.store.state
        drawn = on_stack(state.session, state.work.horizons)
        pairs = zip(drawn, state.work.horizons, strict=True)
        return stack_plot(picture, drawn, next((a for a, b in pairs if b is state.horizon), None))

    def draw(self, state: State) -> None:
        self.show_waiting("Stacking the line…")
        self._subscription.request(as_section(state.session.stack.job(), state))
        horizons = state.work.horizons
        source = "" if state.work.picks else " with automatic velocities"
        hint = ": click a reflector to follow it" if self._follows and not horizons else ""
        self.caption.setText(f"Stack{_datum_of(state)}{source}{hint}")
        if self.plot.picture and self.plot.needs_drawing(horizons, state.horizon):
            self.plot.draw(self.describe(self.plot.picture), state.unit)

    def _press(self, start: Pointer) -> Gesture:
        def click() -> None:
            self.store.go_to(start.x)
            state = self.store.state
            horizons = state.work.horizons
            times = [
                np.interp(start.x, one.cmps, one.times) for one in on_stack(state.session, horizons)
            ]
            index, may_edit = self.plot.grabbed(start, start.x, times), self._follows
            if index is None:
                if may_edit and state.view.follow_on_click and not start.is_right:
                    follow(self.context, start.y, state.cmp)
            elif may_edit and start.is_right:
                edits.swap_horizon(self.store, "Delete horizon", horizons[index])
            else:
                self.store.update(horizon_name=horizons[index].name)

        return Gesture(click=click)


def _datum_of(state: State) -> str:
    datum = state.work.processing.datum
    if not datum or datum.elevation is None:
        return ""
    return f" from a datum of {state.unit.show(datum.elevation, LENGTH)}"


class VelocitySectionPane(LinePane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Velocity section", context.links.time, colours.VELOCITY)
        self.kind = Combo(["Stacking", "Interval"], "The picked velocities, or Dix's from them.")
        self.kind.currentIndexChanged.connect(self.refresh)
        self.controls.addWidget(self.kind)

    def command(self) -> Call:
        if self.kind.currentIndex():
            return call("stack", interval_velocity="interval-velocity.npz")
        return call("stack", stacking_velocity="stacking-velocity.npz")

    def describe(self, picture: Picture) -> Plot:
        return velocity_section_plot(picture)

    def draw(self, state: State) -> None:
        if not state.work.picks:
            self.show_empty("Pick a CMP, or press Shift+A to pick the line automatically.")
            return
        section = state.session.velocity_section.job(self.kind.currentIndex() == 1)
        self._subscription.request(job(range_picture, section))

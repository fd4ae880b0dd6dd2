"""The beam stack of a CMP over half-offset and time, on which velocities can be picked."""

import math
import textwrap
from collections.abc import Sequence
from enum import Enum

import numpy as np

from moveout.base import Array, Job, Quantity
from moveout.base.plots import Labels, joined
from moveout.earth import Pick, VelocityFunction
from moveout.methods.beam import (
    BeamShape,
    TracedCurve,
    Trajectory,
    beam_stack_plot,
    implied_hyperbola,
    peak_of_hyperbola,
    predicted_peaks,
    rays_at_cmp,
    snap_to_beam_peak,
    trajectory_times,
)
from moveout.methods.depth_model import why_no_model
from moveout_app.cli.calls import Call, call
from moveout_app.methods.beam.controls import SlopeSlider, ViewMenu, checked_index
from moveout_app.methods.beam.pictures import ONE_AXIS, StackForm, StackView, stack_view
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.panes.points import SNAP_PIXELS, hold, picks_of, target_ring
from moveout_app.shell.state.state import State
from moveout_app.shell.workers.threads import Subscription


class Comparison(Enum):
    """What the second curve stands for."""

    FASTER = "10% faster"
    SLOWER = "10% slower"
    NEIGHBOURS = "neighbours' picks"
    RAYS = "rays in the model"
    NOTHING = "nothing"


_FACTORS = {Comparison.FASTER: 1.1, Comparison.SLOWER: 0.9}


class BeamPane(Pane):
    """Draws and edits the picks of `shown_cmp`, the CMP of the panel in view, and no other's.

    Its slider is p_h, or p_y if its forms are stacked along the line too.
    """

    def __init__(
        self, context: Context, title: str = "Beam stack", forms: Sequence[StackForm] = ONE_AXIS
    ) -> None:
        super().__init__(context, title)
        self.shown_cmp: int | None = None
        self.view: StackView | None = None
        self._forms, self._has_dip = forms, forms[0].kind != "gather"
        self._traced: TracedCurve | str = ""
        self.plot = plot = self.add_plot(PlotView(down=self.links.time, wheel="y"))

        self.slope = SlopeSlider(self.store, "py" if self._has_dip else "ph")
        self.menu = ViewMenu("What is stacked, and what the dashed curve stands for")
        self.kind = self.menu.add_choices([form.title for form in forms])
        self.comparison = self.menu.add_choices([f"Compare with {c.value}" for c in Comparison])
        self.controls.addWidget(self.slope, 2)
        self.controls.addWidget(self.menu)

        workers = context.workers
        self._quick, self._slow = (
            self.subscribe(worker, title, self._receive)
            for worker in (workers.gather, workers.line)
        )
        self._rays = Subscription(
            workers.line, "Tracing rays", self._receive_rays, self._receive_rays
        )
        self.menu.changed.connect(self.refresh)
        self.links.trial.connect(self._show_trial)
        plot.on_press = self._press
        plot.hovered.connect(self._point)
        plot.released.connect(self.refresh)

    def command(self) -> Call:
        form = self.shown_form
        return call("beam", cmp=self.store.state.cmp, kind=form.kind, linear=form.is_linear)

    def forget(self) -> None:
        self.shown_cmp = self.view = None
        self._traced = ""
        self._rays.reset()

    def draw(self, state: State) -> None:
        uses_rays, lack = state.work.beam.trajectory is Trajectory.RAYS, why_no_model(state.session)
        if uses_rays and lack:
            self.show_empty(f"The trajectory takes its curvature from rays. {lack}")
            return
        # A drag may change the model, and the panel must not slide from under the pointer.
        if not (uses_rays and self.plot.is_pressed):
            if uses_rays or self._has_dip:  # These may take long, and must not hold up the gathers.
                self._quick.reset()
                self._slow.request(self._job(state), state.cmp)
            else:
                self._slow.reset()
                self.follow_cmp(self._quick, self._job)
            self.show_waiting("Stacking…")
        wants_rays = self._comparison is Comparison.RAYS
        if wants_rays and not lack:
            self._rays.request(rays_at_cmp(state.session, state.cmp), state.cmp)
        else:
            self._rays.reset()
            self._traced = lack * wants_rays
        self._draw_plot(state)

    @property
    def shown_form(self) -> StackForm:
        return self._forms[checked_index(self.kind)]

    @property
    def _comparison(self) -> Comparison:
        return list(Comparison)[checked_index(self.comparison)]

    @property
    def _beams(self) -> tuple[float, BeamShape]:
        """The slope p_h and the shape of the beams in view."""
        stack = self.view and self.view.stack
        assert stack and stack.ph and stack.shape  # noqa: PT018
        return stack.ph, stack.shape

    def _job(self, state: State) -> Job[StackView]:
        form = self.shown_form
        return stack_view(state.session.beam_stack.job(state.cmp, form.kind), form, state)

    def _receive(self, view: StackView, cmp: int) -> None:
        self.view, self.shown_cmp = view, cmp
        self.name_cmp(cmp)
        self.slope.show_in_use(self._beams[0] if view.stack.py is None else view.stack.py)
        self.refresh()

    def _receive_rays(self, result: object, _cmp: object = None) -> None:
        self._traced = result if isinstance(result, TracedCurve) else str(result)
        self._draw_plot(self.store.state)

    def _draw_plot(self, state: State) -> None:
        if (cmp := self.shown_cmp) is None or not self.view:
            return
        picks, comparison = state.work.picks, self._comparison
        ph, function, time = self._beams[0], picks.interpolated(cmp), state.survey.time
        curve = joined([])
        if comparison in _FACTORS:
            curve = predicted_peaks(function, ph, time.last, _FACTORS[comparison])
        elif comparison is Comparison.NEIGHBOURS:
            others = picks.replacing(cmp, VelocityFunction())
            curve = predicted_peaks(others.interpolated(cmp), ph, time.last)
        elif isinstance(self._traced, TracedCurve):
            curve = self._traced.half_offsets, time.values
        compared = *curve, comparison.value.capitalize()
        plot = beam_stack_plot(
            self.view.picture, ph, function, picks.own(cmp), compared, state.selected
        )
        # The gathers' own span, so that the axis holds still from CMP to CMP.
        left, right = self.links.offset.extent
        self.plot.draw(plot.within((max(left, -right, 0) / 2, max(right, -left) / 2)), state.unit)
        trouble = self._traced if isinstance(self._traced, str) else ""
        text = f"Dashed: {comparison.value}" if curve[0].size else textwrap.fill(trouble, 40)
        self.plot.set_handle("key", Labels(math.inf, math.inf, [text], (1, 1)) if text else None)

    def _place(self, pointer: Pointer) -> tuple[float, float]:
        """The half-offset and time that a click here means. Shift reverses the snap setting."""
        assert self.view
        if self.store.state.view.snap == pointer.shift:
            return pointer.x, pointer.y
        stack, (across, down) = self.view.stack, np.multiply(self.plot.pixel, SNAP_PIXELS)
        window = self._beams[1].window
        return snap_to_beam_peak(stack.semblance, stack.linear, window, pointer[:2], (across, down))

    def _pick_at(self, half_offset: float, time: float) -> Pick | None:
        implied = implied_hyperbola(time, half_offset, self._beams[0])
        return implied and Pick(round(implied[0], 6), implied[1])

    def _point(self, pointer: Pointer | None) -> None:
        """Draw the beam under the pointer on the gathers, and say which hyperbola it implies."""
        place = self._place(pointer) if pointer and self.view and not self.plot.is_pressed else None
        pick, reading = place and self._pick_at(*place), None
        self.links.trajectory.emit(place and self._trajectory(*place))
        self.links.trial.emit(pick)
        if place:
            unit, text = self.store.state.unit, "No hyperbola is this steep here"
            if pick:
                velocity = unit.show(pick.velocity, Quantity.VELOCITY)
                text = f"V {velocity}    t₀ {unit.show(pick.time, Quantity.TIME)}"
            reading = Labels(math.inf, -math.inf, [text], (1, 0))
            self.links.readout.emit(f"{self.plot.describe(Pointer(*place))}    {text}")
        self.plot.set_handle("reading", reading)

    def _trajectory(self, half_offset: float, time: float) -> tuple[Array, Array]:
        """The offsets and times of the beam through a point, on both sides of a split spread."""
        assert self.view
        (ph, shape), record = self._beams, self.store.state.survey.time
        reach, bends = float(shape.reach(time, record)), self.view.stack.curvatures
        places = np.linspace(max(half_offset - reach, 0), half_offset + reach, 41)
        bend = math.nan if bends is None else bends[record.nearest(time)]
        times = trajectory_times(shape.trajectory, time, half_offset, ph, places, bend)
        return joined((side * places, times) for side in (2, -2))

    def _show_trial(self, pick: Pick | None) -> None:
        """Mark where the hyperbola under the pointer, in any pane, has this panel's slope."""
        target = None
        if pick and self.view and self.is_showing:
            peak = peak_of_hyperbola([pick.time], [pick.velocity], self._beams[0])
            target = target_ring(*peak)
        self.plot.set_handle("target", target)

    def _press(self, start: Pointer) -> Gesture | None:
        if (cmp := self.shown_cmp) is None:
            return None
        own = self.store.state.work.picks.own(cmp)
        places = peak_of_hyperbola(own.times, own.velocities, self._beams[0])
        index = self.plot.grabbed(start, *np.nan_to_num(places, nan=np.inf))
        picks = picks_of(self.store, cmp, lambda pointer: self._pick_at(*self._place(pointer)))
        return hold(self.store, self.plot, start, picks, index)

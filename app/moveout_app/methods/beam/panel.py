"""The beam stack of a CMP over half-offset and time, on which velocities can be picked."""

import math
import textwrap
from collections.abc import Sequence
from enum import Enum
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Array, Quantity
from moveout.base.plots import colours, joined
from moveout.earth import Pick, VelocityFunction
from moveout.methods.beam import (
    TracedPeaks,
    Trajectory,
    implied_hyperbola,
    peak_of_hyperbola,
    snap_to_beam,
    trajectory_times,
)
from moveout_app.methods.beam import jobs as beam_recipes
from moveout_app.methods.beam.controls import SlopeSlider, ViewMenu, chosen
from moveout_app.methods.beam.jobs import BeamView, Kind
from moveout_app.render.curves import LabelItems
from moveout_app.render.footer import Footer
from moveout_app.render.images import PictureItem
from moveout_app.render.marks import pen
from moveout_app.render.view import Gesture, PlotView, Pointer
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.panes.points import SNAP_PIXELS, hold, picks_of
from moveout_app.shell.state.state import State
from moveout_app.shell.workers.threads import Subscription

_LABEL = "#000000b0"


class Comparison(Enum):
    """What the second curve stands for."""

    FASTER = "10% faster"
    SLOWER = "10% slower"
    NEIGHBOURS = "neighbours' picks"
    RAYS = "rays in the model"
    NOTHING = "nothing"


_FACTORS = {Comparison.FASTER: 1.1, Comparison.SLOWER: 0.9}


class BeamPane(Pane):
    """Draws and edits the picks of `shown_cmp`, the CMP of the panel in view, and no other's."""

    def __init__(
        self,
        context: Context,
        title: str = "Beam stack",
        kinds: Sequence[Kind] = (Kind.SEMBLANCE, Kind.STACK),
    ) -> None:
        super().__init__(context, title)
        self.shown_cmp: int | None = None
        self.view: BeamView | None = None
        self._kinds = kinds
        self._traced: TracedPeaks | str = ""
        self.plot = plot = self.watch(PlotView(down=self.links.time, wheel="y"))
        self.image, self.footer = PictureItem(plot), Footer()
        self.column.addWidget(plot)
        self.column.addWidget(self.footer)
        self.predicted = plot.curve(pen(colours.PICK, 2))
        self.compared = plot.curve(pen(colours.PREVIOUS, 1.4, dashed=True), 9)
        self.markers = plot.points(pen=pen(colours.OUTLINE, 1.2))
        self.target = plot.points(size=13, pen=pen(colours.TRIAL, 2), brush=None)
        self.key, self.reading = LabelItems(plot, _LABEL, (1, 1)), LabelItems(plot, _LABEL, (1, 0))

        self.slope = SlopeSlider(self.store, "py" if kinds[0].has_dip else "ph")
        self.menu = ViewMenu("What is stacked, and what the dashed curve stands for")
        self.kind = self.menu.add_choices([kind.value for kind in kinds])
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
        plot.box.sigRangeChanged.connect(self._name_comparison)

    def forget(self) -> None:
        self.shown_cmp = self.view = None
        self._traced = ""
        self._rays.reset()

    def draw(self, state: State) -> None:
        uses_rays = state.work.beam.trajectory is Trajectory.RAYS
        if uses_rays and (lack := beam_recipes.missing_model(state)):
            self.show_empty(f"The trajectory takes its curvature from rays. {lack}")
            return
        # A drag may change the model, and the panel must not slide from under the pointer.
        if not (uses_rays and self.plot.is_pressed):
            kind = self.shown_kind
            if uses_rays or kind.has_dip:  # These may take long, and must not hold up the gathers.
                self._quick.reset()
                self._slow.request(beam_recipes.panel(state, kind), state.cmp)
            else:
                self._slow.reset()
                self.follow_cmp(self._quick, partial(beam_recipes.panel, kind=kind))
            self.show_waiting("Stacking…")
        if self._comparison is not Comparison.RAYS:
            self._rays.reset()
            self._traced = ""
        elif lack := beam_recipes.missing_model(state):
            self._rays.reset()
            self._traced = lack
        else:
            self._rays.request(beam_recipes.traced(state), state.cmp)
        self._draw_curves(state)

    @property
    def shown_kind(self) -> Kind:
        return self._kinds[chosen(self.kind)]

    @property
    def _comparison(self) -> Comparison:
        return list(Comparison)[chosen(self.comparison)]

    def _receive(self, view: BeamView, cmp: int) -> None:
        self.view, self.shown_cmp = view, cmp
        unit, picture = self.store.state.unit, view.picture
        colour_map = colours.GREYS if picture.levels[0] < 0 else colours.COHERENCE
        # The gathers' own span, so that the axis holds still from CMP to CMP.
        left, right = self.links.offset.extent
        self.plot.across.set_extent(max(left, -right, 0) / 2, max(right, -left) / 2)
        self.image.show(picture, unit, colour_map)
        self.footer.show_scale(picture, unit, colour_map)
        self.name_cmp(cmp)
        self.slope.show_in_use(view.ph if view.py is None else view.py)
        self.refresh()

    def _receive_rays(self, result: object, _cmp: object = None) -> None:
        self._traced = result if isinstance(result, TracedPeaks) else str(result)
        self._draw_curves(self.store.state)

    def _peaks(self, times: ArrayLike, velocities: ArrayLike) -> tuple[Array, Array]:
        assert self.view
        return peak_of_hyperbola(times, velocities, self.view.ph)

    def _curve(self, function: VelocityFunction, factor: float = 1) -> tuple[Array, Array]:
        if not function:
            return joined([])
        times = np.union1d(np.linspace(0, self.links.time.extent[1], 200), function.times)
        return self._peaks(times, factor * function.at(times))

    def _draw_curves(self, state: State) -> None:
        if (cmp := self.shown_cmp) is None:
            return
        picks, comparison = state.work.picks, self._comparison
        own, function = picks.own(cmp), picks.interpolated(cmp)
        self.predicted.setData(*self._curve(function))
        self.markers.setData(
            [
                {
                    "pos": place,
                    "symbol": "d" if pick.automatic else "o",
                    "size": 15 if pick == state.selected else 11,
                    "brush": colours.AUTOMATIC if pick.automatic else colours.PICK,
                }
                for pick, *place in zip(own, *self._peaks(own.times, own.velocities), strict=True)
                if math.isfinite(place[0])
            ]
        )
        if comparison in _FACTORS:
            self.compared.setData(*self._curve(function, _FACTORS[comparison]))
        elif comparison is Comparison.NEIGHBOURS:
            others = picks.replacing(cmp, VelocityFunction())
            self.compared.setData(*self._curve(others.interpolated(cmp)))
        elif isinstance(self._traced, TracedPeaks):
            self.compared.setData(self._traced.half_offsets, state.survey.time.values)
        else:
            self.compared.setData([], [])
        self._name_comparison()

    def _name_comparison(self, *_: object) -> None:
        is_drawn = self.compared.xData is not None and self.compared.xData.size
        trouble = self._traced if isinstance(self._traced, str) else ""
        text = f"Dashed: {self._comparison.value}" if is_drawn else textwrap.fill(trouble, 40)
        self.key.show([(self.plot.across.shown[1], self.plot.down.shown[1], text)] * bool(text))

    def _place(self, pointer: Pointer) -> tuple[float, float]:
        """The half-offset and time that a click here means. Shift reverses the snap setting."""
        assert self.view
        if self.store.state.view.snap == pointer.shift:
            return pointer.x, pointer.y
        view, (across, down) = self.view, np.multiply(self.plot.pixel, SNAP_PIXELS)
        return snap_to_beam(view.panels, view.beam.window, pointer[:2], (across, down))

    def _pick_at(self, half_offset: float, time: float) -> Pick | None:
        assert self.view
        implied = implied_hyperbola(time, half_offset, self.view.ph)
        return implied and Pick(round(implied[0], 6), implied[1])

    def _point(self, pointer: Pointer | None) -> None:
        """Draw the beam under the pointer on the gathers, and say which hyperbola it implies."""
        place = self._place(pointer) if pointer and self.view and not self.plot.is_pressed else None
        pick = place and self._pick_at(*place)
        self.links.trajectory.emit(place and self._trajectory(*place))
        self.links.trial.emit(pick)
        self.reading.show([])
        if pointer and place:
            unit, text = self.store.state.unit, "No hyperbola is this steep here"
            if pick:
                velocity = unit.show(pick.velocity, Quantity.VELOCITY)
                text = f"V {velocity}    t₀ {unit.show(pick.time, Quantity.TIME)}"
            self.reading.show([(self.plot.across.shown[1], self.plot.down.shown[0], text)])
            self.links.readout.emit(f"{self.plot.describe(Pointer(*place))}    {text}")

    def _trajectory(self, half_offset: float, time: float) -> tuple[Array, Array]:
        """Its offsets and times, on both sides of a split spread."""
        assert self.view
        view, record = self.view, self.store.state.survey.time
        reach = float(view.beam.reach(time, record))
        places = np.linspace(max(half_offset - reach, 0), half_offset + reach, 41)
        bend = math.nan if view.curvatures is None else view.curvatures[record.nearest(time)]
        times = trajectory_times(view.beam.trajectory, time, half_offset, view.ph, places, bend)
        return joined((side * places, times) for side in (2, -2))

    def _show_trial(self, pick: Pick | None) -> None:
        """Mark where the hyperbola under the pointer, in any pane, has this panel's slope."""
        self.target.clear()
        if pick and self.view and self.is_showing:
            half_offsets, times = self._peaks([pick.time], [pick.velocity])
            if np.isfinite(times).all():
                self.target.setData(half_offsets, times)

    def _press(self, start: Pointer) -> Gesture | None:
        if (cmp := self.shown_cmp) is None:
            return None
        function = self.store.state.work.picks.own(cmp)
        places = np.nan_to_num(self._peaks(function.times, function.velocities), nan=np.inf)
        index = self.plot.grabbed(start, *places)
        picks = picks_of(self.store, cmp, lambda pointer: self._pick_at(*self._place(pointer)))
        return hold(self.store, self.plot, start, picks, index)


class SurfacePane(BeamPane):
    """The same over a patch of the line. Its slider is p_y."""

    def __init__(self, context: Context) -> None:
        kinds = Kind.SURFACE, Kind.PRODUCT, Kind.SURFACE_STACK
        super().__init__(context, "2-D beam stack", kinds)

"""The Snell image, on which foci are picked, and the gather after linear moveout."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout

from moveout.base import Quantity
from moveout.base.plots import Picture, colours
from moveout.earth import Pick
from moveout.methods.lmo import (
    Display,
    Focus,
    Plan,
    Reading,
    SnellImage,
    expected_below,
    expected_foci,
    foci_of,
    function_of,
    read_below,
    snap_focus,
)
from moveout_app.methods.lmo import jobs as lmo_recipes
from moveout_app.methods.lmo.edits import set_foci
from moveout_app.methods.lmo.marks import EXPECTED, FociMarks, VelocityGrid
from moveout_app.methods.lmo.slider import P0Slider
from moveout_app.render.footer import Footer
from moveout_app.render.images import PictureItem
from moveout_app.render.marks import pen
from moveout_app.render.span import Span
from moveout_app.render.text import plain_label
from moveout_app.render.view import Gesture, PlotView, Pointer
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.panes.points import SNAP_PIXELS, Points, hold
from moveout_app.shell.state.state import State

_PAST_THE_CABLE = 1.1


class SnellPane(Pane):
    """A picture in half-offset and time, with the expected foci and the trial pick's.

    `plan` and `shown_cmp` are those of the picture in view, which may lag the state's.
    """

    def __init__(self, context: Context, title: str, across: Span | None) -> None:
        super().__init__(context, title)
        self.plan: Plan | None = None
        self.shown_cmp = 0
        self.plot = self.watch(PlotView(across, self.links.time, wheel="y"))
        self.image, self.footer = PictureItem(self.plot), Footer()
        self.expected = self.plot.points(18, size=14, pen=pen(EXPECTED, 1.6), brush=None)
        self.target = self.plot.points(size=13, pen=pen(colours.TRIAL, 2), brush=None)
        self.column.addWidget(self.plot, 1)
        self.foot = QHBoxLayout()
        self.foot.addWidget(self.footer, 1)
        self.column.addLayout(self.foot)
        self.body.setBackgroundRole(QPalette.ColorRole.Base)
        self.body.setAutoFillBackground(True)
        self.links.trial.connect(self.follow_trial)

    def forget(self) -> None:
        self.plan = None

    @property
    def foci(self) -> tuple[Focus, ...]:
        held = self.store.state.work.lmo.foci_at(self.shown_cmp)
        return held.get(self.plan.p0, ()) if self.plan else ()

    def adopt(self, plan: Plan, cmp: int) -> None:
        self.plan, self.shown_cmp = plan, cmp
        widest = np.abs(self.store.state.survey.geometry.offsets).max() / 2
        self.plot.across.set_extent(0, _PAST_THE_CABLE * widest)

    def show_image(self, picture: Picture) -> None:
        unit = self.store.state.unit
        colour_map = colours.SIGNED if picture.levels[0] < 0 else colours.COHERENCE
        self.image.show(picture, unit, colour_map)
        self.footer.show_scale(picture, unit, colour_map)

    def show_expected(self, state: State) -> None:
        if self.plan:
            function = state.work.picks.interpolated(self.shown_cmp)
            halves, taus = expected_foci(function, self.plan.p0)
            self.expected.setData(halves[taus > 0], taus[taus > 0])

    def follow_trial(self, pick: Pick | None) -> None:
        self.target.clear()
        if pick and self.plan and self.is_showing:
            above = function_of(self.foci) or self.plan.function
            half, tau = expected_below(above, pick, self.plan.p0, self.plan.period)
            if tau > 0:
                self.target.setData([half], [tau])


class MovedGatherPane(SnellPane):
    """Each reflection's top lies where its focus will be."""

    def __init__(self, context: Context, across: Span | None = None) -> None:
        super().__init__(context, "LMO gather", across)
        self.marks = FociMarks(self.plot)
        self._subscription = self.subscribe(context.workers.gather, self.title, self._receive)
        self.footer.show_key(("Foci", colours.FOCUS), ("Expected from picks", EXPECTED))

    def draw(self, state: State) -> None:
        self.follow_cmp(self._subscription, lmo_recipes.moved_gather)
        if self.plan and self.image.picture:
            self.image.show(self.image.picture, state.unit, colours.GREYS, state.view.wiggle)
            self.show_expected(state)
            self.marks.show(self.foci, state, has_intervals=False)

    def _receive(self, result: tuple[Plan, Picture], cmp: int) -> None:
        state = self.store.state
        self.adopt(result[0], cmp)
        self.image.show(result[1], state.unit, colours.GREYS, state.view.wiggle)
        self.name_cmp(cmp)
        self.refresh()


class LmoPane(SnellPane):
    """The linear velocity spectrum with its p₀. It follows `links.trial`, and emits it."""

    def __init__(self, context: Context, across: Span | None = None) -> None:
        super().__init__(context, "Snell image", across)
        self.result: SnellImage | None = None
        self.grid, self.marks = VelocityGrid(self.plot), FociMarks(self.plot)
        self.display = Combo(one.value.capitalize() for one in Display)
        self.display.setToolTip("How the image is shown. Foci snap to its envelope in any case.")
        self.display.currentIndexChanged.connect(self.refresh)
        self.foot.addWidget(self.display)
        self.remarks = plain_label(wrap=True)
        self.remarks.setParent(self.plot)
        self.remarks.setStyleSheet(
            "background: #e0101010; color: white; padding: 2px; font-size: 11px"
        )
        self.remarks.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.plot.box.sigResized.connect(self._place_remarks)
        self.slider = P0Slider(self.store)
        self.controls.addWidget(self.slider, 2)
        self._subscription = self.subscribe(context.workers.gather, self.title, self._receive)
        self.plot.on_press = self._press
        self.plot.hovered.connect(self._point)

    @property
    def shown_as(self) -> Display:
        return list(Display)[self.display.currentIndex()]

    def draw(self, state: State) -> None:
        self.follow_cmp(self._subscription, lambda state: lmo_recipes.image(state, self.shown_as))
        self.slider.show_in_use(self.plan.p0 if self.plan else 0)
        if self.plan:
            self.show_expected(state)
            self.marks.show(self.foci, state)

    def _receive(self, drawn: lmo_recipes.Drawn, cmp: int) -> None:
        self.result, plan, unit = drawn.image, drawn.image.plan, self.store.state.unit
        self.adopt(plan, cmp)
        self.show_image(drawn.picture)
        self.grid.show(plan, unit)
        self.name_cmp(cmp)
        self.remarks.setText("\n".join(plan.remarks(unit)))
        self._place_remarks()
        self.refresh()

    def _place_remarks(self, *_: object) -> None:
        """In the upper right, where no focus can be."""
        frame = self.plot.box.sceneBoundingRect().toRect()
        width = min(frame.width() * 2 // 3, 320)
        self.remarks.setGeometry(
            frame.right() - width, frame.top(), width, self.remarks.heightForWidth(width)
        )
        self.remarks.setVisible(bool(self.remarks.text()))

    def _focus_at(self, pointer: Pointer) -> Focus:
        """Where a click here would pick. Shift reverses the snap setting."""
        assert self.result
        snaps = self.store.state.view.snap != pointer.shift
        across, down = np.multiply(self.plot.pixel, SNAP_PIXELS) * snaps
        return snap_focus(self.result, self.shown_cmp, pointer[:2], (across, down))

    def _point(self, pointer: Pointer | None) -> None:
        """Show where a click would land, and its hyperbola on the other panes."""
        if not (pointer and self.plan) or self.plot.is_pressed:
            self.links.trial.emit(None)
            return
        focus = self._focus_at(pointer)
        above = self.foci or foci_of(self.plan.function, self.shown_cmp, self.plan.p0)
        reading = read_below(above, focus, self.plan.period)
        self.links.trial.emit(reading.pick)
        self.target.setData([focus.half_offset], [focus.tau])
        self.links.readout.emit(self._describe(reading))

    def _describe(self, reading: Reading) -> str:
        values = (
            ("Half-offset", reading.focus.half_offset, Quantity.LENGTH),
            ("τ", reading.focus.tau, Quantity.TIME),
            ("RMS", reading.rms, Quantity.VELOCITY),
            ("Interval", reading.interval, Quantity.VELOCITY),
            ("t₀", reading.time, Quantity.TIME),
            ("Depth", reading.depth, Quantity.LENGTH),
        )
        show = self.store.state.unit.show
        return "    ".join(f"{name} {show(x, quantity)}" for name, x, quantity in values if x > 0)

    def _press(self, start: Pointer) -> Gesture | None:
        if not self.plan:
            return None
        cmp, plan, foci = self.shown_cmp, self.plan, self.foci

        def locate(pointer: Pointer) -> Focus | None:
            focus = self._focus_at(pointer)
            return focus if (focus.cmp, focus.p0) == (cmp, plan.p0) else None

        def commit(verb: str, kept: list[Focus], held: Focus | None, gesture: object) -> None:
            set_foci(self.store, f"{verb} focus", cmp, {plan.p0: kept}, plan.p0, gesture, held)
            if held and not plan.cable.holds(held.half_offset):
                self.store.said.emit("This focus is outside the cable, so it may be biased.")

        index = self.plot.grabbed(start, [f.half_offset for f in foci], [f.tau for f in foci])
        points = Points(foci, lambda focus: focus.tau, locate, commit)
        return hold(self.store, self.plot, start, points, index)

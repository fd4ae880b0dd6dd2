"""The Snell image, on which foci are picked, and the gather after linear moveout."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy

from moveout.base import Job, Quantity, counted, job, place_name, together
from moveout.base.plots import Picture
from moveout.earth import Pick, VelocityFunction
from moveout.methods.lmo import (
    Focus,
    FocusReading,
    GridView,
    LmoPlan,
    SnellDisplay,
    SnellImage,
    expected_below,
    foci_of_picks,
    lmo_gather_plot,
    lmo_plan,
    merged_picks,
    read_below,
    snap_focus,
    snell_picture,
    snell_plot,
    stacking_function,
)
from moveout_app.cli.calls import Call, call
from moveout_app.methods.lmo.controls import P0Slider
from moveout_app.render.footer import Footer
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.span import Span
from moveout_app.render.text import plain_label
from moveout_app.render.view import PlotView
from moveout_app.shell.panes import points
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.display import as_section
from moveout_app.shell.panes.fields import Combo
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import State

_PAST_THE_CABLE, _REMARKS_SHARE = 1.1, 0.25


def as_snell_picture(image: Job[SnellImage], state: State, display: SnellDisplay) -> Job[Picture]:
    view = state.view
    return job(snell_picture, image, display, view.level, view.panel_clip, view.normalise)


def note_in_corner(pane: Pane, plot: PlotView) -> None:
    """Move the pane's Note tag between the plot's axes, since its header has no room to spare."""
    pane.assumed.setParent(plot)
    pane.assumed.adjustSize()
    pane.assumed.move(4, 2)
    plot.zoomed.connect(pane.assumed.adjustSize)  # As when the type grows.


class HalfOffsetPane(Pane):
    """A picture in half-offset and time, which marks where the trial pick would focus.

    `plan` and `shown_cmp` are those of the picture in view, which may lag the state's.
    """

    def __init__(self, context: Context, title: str, across: Span | None) -> None:
        super().__init__(context, title)
        self.plan: LmoPlan | None = None
        self.picture: Picture | None = None
        self.shown_cmp = 0
        self.plot = self.watch(PlotView(across or Span(), self.links.time, wheel="y"))
        self.plot.has_title = False
        note_in_corner(self, self.plot)
        self.column.addWidget(self.plot, 1)
        self.foot = QHBoxLayout()
        self.foot.addWidget(Footer(self.plot), 1)
        self.column.addLayout(self.foot)
        self.body.setBackgroundRole(QPalette.ColorRole.Base)
        self.body.setAutoFillBackground(True)
        self.links.trial.connect(self.follow_trial)

    def forget(self) -> None:
        self.plan = self.picture = None

    @property
    def foci(self) -> tuple[Focus, ...]:
        held = self.store.state.work.lmo.foci_at(self.shown_cmp)
        return held.get(self.plan.p0, ()) if self.plan else ()

    @property
    def grid_view(self) -> GridView:
        (width, height), scale = self.plot.pixel, self.plot.magnification
        return GridView(
            self.plot.across.shown, self.plot.down.shown, (scale * width, scale * height)
        )

    def adopt(self, plan: LmoPlan, picture: Picture, cmp: int) -> None:
        self.plan, self.picture, self.shown_cmp = plan, picture, cmp
        self.plot.across.set_extent(0, _PAST_THE_CABLE * self.store.state.survey.cable / 2)
        self.name_cmp(cmp)
        self.refresh()

    def use_as_picks(self, text: str, function: VelocityFunction) -> None:
        """Put `function` among the picks of the CMP in view, as the undo step `text`."""
        assert self.plan
        cmp, picks = self.shown_cmp, counted(len(function), "pick")
        merged = merged_picks(
            self.store.state.work.picks.interpolated(cmp), function, self.plan.period
        )
        edits.set_function(self.store, text, cmp, merged)
        kept = len(merged) - len(function)
        others = f", and keeps {kept} on other reflections" * bool(kept)
        self.store.said.emit(f"{place_name(cmp)} takes {picks} from here{others}. Undo reverts it.")

    def follow_trial(self, pick: Pick | None) -> None:
        self.plot.set_handle("target", None)
        if pick and self.plan and self.is_showing:
            above = stacking_function(self.foci) or self.plan.function
            half, tau = expected_below(above, pick, self.plan.p0, self.plan.period)
            if tau > 0:
                self.plot.set_handle("target", points.target_ring(half, tau))


class LmoGatherPane(HalfOffsetPane):
    def __init__(self, context: Context, across: Span) -> None:
        super().__init__(context, "LMO gather", across)
        self._subscription = self.subscribe(context.workers.gather, self.title, self._receive)

    def command(self) -> Call:
        return call("gather", cmp=self.store.state.cmp, moveout="linear")

    def draw(self, state: State) -> None:
        self.follow_cmp(self._subscription, _lmo_gather)
        if self.plan and self.picture:
            marked = self.foci, state.work.picks.interpolated(self.shown_cmp), state.selected
            given = self.picture, self.plan.p0, *marked, state.view.wiggle
            if self.plot.needs_drawing(*given):
                self.plot.draw(lmo_gather_plot(*given), state.unit)

    def _receive(self, found: tuple[LmoPlan, Picture], cmp: int) -> None:
        self.adopt(*found, cmp)


def _lmo_gather(state: State) -> Job:
    line = state.session
    return together(lmo_plan(line, state.cmp), as_section(line.lmo_gather.job(state.cmp), state))


class SnellImagePane(HalfOffsetPane):
    """The Snell image, with the slider of its p₀. It follows `links.trial`, and emits it."""

    def __init__(self, context: Context, across: Span | None = None) -> None:
        super().__init__(context, "Snell image", across)
        self.result: SnellImage | None = None
        self.display = Combo(
            [one.value.capitalize() for one in SnellDisplay],
            "How the image is shown. Foci snap to its envelope in any case.",
        )
        self.display.currentIndexChanged.connect(self.refresh)
        self.display.setFrame(False)
        self.display.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Ignored)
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
        self.plot.zoomed.connect(self._show)
        self.links.delete_asked.connect(self._delete_selected)

    @property
    def shown_as(self) -> SnellDisplay:
        return list(SnellDisplay)[self.display.currentIndex()]

    def command(self) -> Call:
        return call("lmo", cmp=self.store.state.cmp, as_picked=True, display=self.shown_as)

    def draw(self, state: State) -> None:
        self.follow_cmp(self._subscription, self._job)
        self.slider.show_in_use(self.plan.p0 if self.plan else 0)
        self._show()

    def _job(self, state: State) -> Job:
        image = state.session.snell_image.job(state.cmp)
        return together(image, as_snell_picture(image, state, self.shown_as))

    def _receive(self, found: tuple[SnellImage, Picture], cmp: int) -> None:
        self.result, plan = found[0], found[0].plan
        self.adopt(plan, found[1], cmp)
        unit = self.store.state.unit
        self.remarks.setText("\n".join(plan.remarks(unit) or plan.reach(unit)))
        self._place_remarks()

    def _show(self) -> None:
        if self.plan and self.picture and self.is_showing:
            state = self.store.state
            marked = self.foci, state.work.picks.interpolated(self.shown_cmp), state.selected
            given = self.picture, self.plan, state.unit, *marked, self.grid_view
            if self.plot.needs_drawing(*given):
                self.plot.draw(snell_plot(*given), state.unit)

    def _delete_selected(self) -> None:
        state, foci = self.store.state, self.store.state.work.lmo.foci
        kept = tuple(one for one in foci if (one, one.cmp) != (state.selected, state.cmp))
        if kept != foci:
            with self.store.editing("Delete focus") as line:
                line.set("lmo", foci=kept)

    def _place_remarks(self, *_: object) -> None:
        """In the upper right, where no focus can be."""
        frame = self.plot.box.sceneBoundingRect().toRect()
        width = min(frame.width() * 2 // 3, 320)
        self.remarks.setGeometry(
            frame.right() - width, frame.top(), width, self.remarks.heightForWidth(width)
        )
        has_room = self.remarks.height() < _REMARKS_SHARE * frame.height()  # The key has them too.
        self.remarks.setVisible(bool(self.remarks.text()) and has_room)

    def _focus_at(self, pointer: Pointer) -> Focus:
        """Where a click here would pick. Shift reverses the snap setting."""
        assert self.result
        snaps = self.store.state.view.snap != pointer.shift
        across, down = np.multiply(self.plot.pixel, points.SNAP_PIXELS) * snaps
        return snap_focus(self.result, self.shown_cmp, pointer[:2], (across, down))

    def _point(self, pointer: Pointer | None) -> None:
        """Show where a click would land, and its hyperbola on the other panes."""
        if not (pointer and self.plan) or self.plot.is_pressed:
            self.links.trial.emit(None)
            return
        focus = self._focus_at(pointer)
        above = self.foci or foci_of_picks(self.plan.function, self.shown_cmp, self.plan.p0)
        reading = read_below(above, focus, self.plan.period, self.plan.dip)
        self.links.trial.emit(reading.pick)
        self.plot.set_handle("target", points.target_ring(focus.half_offset, focus.tau))
        self.links.readout.emit(self._describe(reading))

    def _describe(self, reading: FocusReading) -> str:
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
            with self.store.editing(f"{verb} focus", gesture, selected=held) as line:
                now = line.work.lmo
                line.set("lmo", p0=now.p0 or plan.p0, foci=now.replacing(cmp, plan.p0, kept).foci)
            if held and not plan.cable.holds(held.half_offset):
                self.store.said.emit("This focus is outside the cable, so it may be biased.")

        index = self.plot.grabbed(start, [f.half_offset for f in foci], [f.tau for f in foci])
        editable = points.PickedPoints(foci, lambda focus: focus.tau, locate, commit)
        return points.hold(self.store, self.plot, start, editable, index)

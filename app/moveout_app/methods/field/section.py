"""The velocity section, on which picks are found and selected."""

from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLabel

from moveout.base import GridLine, counted
from moveout.base.plots import Picture, PlotLayer, Points, colours
from moveout.methods.field import (
    SECTION_TITLES,
    STEPPED_KINDS,
    Trouble,
    posted_picks,
    section_places,
    trouble_rings,
    velocity_section_plot,
)
from moveout.methods.wells import wells_on_section
from moveout_app.cli.calls import Call, call
from moveout_app.methods.field.pictures import Section, SectionChoice, section_job, stack_job
from moveout_app.methods.field.selecting import Selecting, region_shade
from moveout_app.render.gestures import BLANK, Gesture, Pointer
from moveout_app.render.span import Span
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo, Tick, Track
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

LULL_MS = 250
"""Work that reads traces waits this long after an edit, so that the section is drawn first."""
_DEPTH_LEEWAY = 0.1


class FieldPane(Pane):
    """It has a plot in time, which is linked to every other, and one in depth."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Velocity section")
        self._section: Section | None = None
        self.shown_line: GridLine | None = None
        self._stack: Picture | None = None
        self._troubles: tuple[Trouble, ...] = ()
        self._plots = self.add_plots(
            PlotView(self.links.cmp, self.links.time), PlotView(self.links.cmp, Span())
        )
        self.plot = self._plots[0]
        self._plots[1].hide()
        self.mark_cmp(*self._plots)
        for plot in self._plots:
            self.read_out_values(plot)
            plot.on_press = self._press
        self.links.cmp.moved.connect(self._show)
        self._sections = [
            self.subscribe(worker, self.title, self._receive)
            for worker in (context.workers.gather, context.workers.line)
        ]
        self._stacks = self.subscribe_quietly(context.workers.line, "Stack", self._receive_stack)
        self._lull = QTimer(self, singleShot=True, interval=LULL_MS)
        self._lull.timeout.connect(self._ask_for_stack)
        self._add_controls()

    def _add_controls(self) -> None:
        self.kind = Combo(SECTION_TITLES.values(), "What the colours show.")
        self.in_depth = Tick("Depth", "Stretch to depth, by constrained Dix's interval velocities.")
        self.contours = Tick("Contours", "Interval velocities are layers, and have none.", True)
        self.opacity = Track(0, 100)
        self.opacity.setFixedWidth(80)
        self.opacity.setToolTip("How much of the stack shows through.")
        self.opacity.setAccessibleName("Stack")
        for control in (self.kind, self.in_depth, self.contours, QLabel(" Stack"), self.opacity):
            self.controls.addWidget(control)
        self.kind.currentIndexChanged.connect(self.refresh)
        self.in_depth.toggled.connect(self.refresh)
        self.contours.toggled.connect(self.refresh)
        self.opacity.valueChanged.connect(self._blend)

    @property
    def choice(self) -> SectionChoice:
        kind = [*SECTION_TITLES][self.kind.currentIndex()]
        has_contours = self.contours.isChecked() and kind not in STEPPED_KINDS
        return SectionChoice(kind, self.in_depth.isChecked(), has_contours)

    def command(self) -> Call:
        kind, in_depth, _ = self.choice
        section = f"{kind}-velocity.npz"
        return call("velocities", ".csv", section=section, section_kind=kind, in_depth=in_depth)

    def forget(self) -> None:
        self._section, self._stack, self._troubles = None, None, ()

    def mark_troubles(self, troubles: tuple[Trouble, ...]) -> None:
        self._troubles = troubles
        self._show()

    def draw(self, state: State) -> None:
        if not state.work.picks:
            self.forget()
            self.show_empty("Pick a CMP, or press Shift+A to pick the line automatically.")
            return
        choice = self.choice
        self.contours.setEnabled(choice.kind not in STEPPED_KINDS)
        # Constrained Dix can take seconds, for which the spectrum must not wait.
        is_slow = choice.in_depth or choice.kind in ("constrained", "average")
        self._sections[not is_slow].reset()
        self._sections[is_slow].request(section_job(state, choice), (choice, state.line))
        if self.opacity.value():
            self._lull.start()
        self._show()

    def _blend(self) -> None:
        self._ask_for_stack()
        self._show()

    def _ask_for_stack(self) -> None:
        if self.opacity.value() and self._section and self.is_showing:
            state, in_depth = self.store.state, self.choice.in_depth
            self._stacks.request(stack_job(state, in_depth), (in_depth, state.line))
        else:
            self._stacks.reset()
            self._stack = None

    def _receive_stack(self, stack: Picture, _subject: object) -> None:
        self._stack = stack
        self._show()

    def _receive(self, section: Section, subject: tuple[SectionChoice, GridLine | None]) -> None:
        choice, line = subject
        if line != self.shown_line:
            self.shown_line, self._stack = line, None
        self._section, plot = section, self._plots[choice.in_depth]
        if plot is not self.plot:
            self.plot.hide()
            self.plot.draw(BLANK, self.plot.unit)
            self.plot = plot
            plot.show()
        deepest = section.picture.down[1]
        # Each edit moves the base a little, and a new extent would undo the zoom.
        if choice.in_depth and abs(plot.down.extent[1] / deepest - 1) > _DEPTH_LEEWAY:
            plot.down.set_extent(0, deepest)
        self._show()

    def _show(self) -> None:
        if not (self._section and self.is_showing and self.shown_line == self.store.state.line):
            return
        state, section, opacity = self.store.state, self._section, self.opacity.value() / 100
        stack = self._stack if opacity else None
        if stack and stack.panel.down.quantity is not section.picture.panel.down.quantity:
            stack = None
        troubles = self._troubles if state.preview is None else ()
        sources = section, stack, opacity, troubles, state.work.wells, self.links.cmp.shown
        if self.plot.needs_drawing(*sources):
            marks = self._marks(section, troubles)
            plot = velocity_section_plot(
                section.picture, *marks, unit=state.unit, stack=stack, opacity=opacity
            )
            self.plot.draw(plot, state.unit)
        self._show_selection(state, section)

    def _marks(self, section: Section, troubles: tuple[Trouble, ...]) -> list[PlotLayer]:
        state = self.store.state
        line, cmps = state.section.session, set(state.cmps_along().tolist())
        standing = [
            one._replace(cmp=state.across(one.cmp))
            for one in troubles
            if one.pick in state.work.picks.own(one.cmp).picks
            and (one.cmp in cmps or not state.is_area)
        ]
        return [
            *wells_on_section(line, in_depth=section.depths is not None, by_cmp=True),
            *posted_picks(section.table, section.depths, self.links.cmp.shown),
            *section.changes,
            trouble_rings(standing, section.depths),
        ]

    def _show_selection(self, state: State, section: Section) -> None:
        ring = None
        if pick := state.selected_pick:
            place = section_places([state.across(state.cmp)], [pick.time], section.depths)
            ring = Points(*place, "", 19, edge=colours.OUTLINE, width=2)
        self.plot.set_handle("selected", ring)
        if not self.plot.is_pressed:
            self.plot.set_handle("region", region_shade(state, section.depths))
        title = state.titled(self.title) if state.preview is None else "Preview of the edit"
        selected = f": {counted(section.selected_count, 'pick')} selected" if state.region else ""
        self.caption.setText(title + selected)

    def _press(self, start: Pointer) -> Gesture | None:
        if start.is_right:
            return Gesture(click=partial(self.store.update, region=None))
        selecting = Selecting(self.plot, start)

        def drop() -> None:
            depths = self._section.depths if self._section else None
            self.store.update(region=selecting.on_section(self.store.state, depths))
            self._show()

        return Gesture(selecting.drag, partial(self._go_to_pick, start), drop)

    def _go_to_pick(self, pointer: Pointer) -> None:
        """Or to the CMP under the pointer, if no pick is within reach."""
        state, section = self.store.state, self._section
        if not section:
            return
        table = section.table
        row = self.plot.grabbed(pointer, *section_places(table.cmps, table.times, section.depths))
        if row is None:
            self.store.update(cmp=state.cmp_across(pointer.x), selected=None)
            return
        cmp = state.cmp_across(table.cmps[row])
        at_time = (pick for pick in state.work.picks.own(cmp) if pick.time == table.times[row])
        self.store.update(cmp=cmp, selected=next(at_time, None))

"""A common-offset section, and its local slant stack (Biondi's figure 2.3)."""

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import Signal

from moveout.base import Quantity, job, together
from moveout.base.plots import Curve, Picture, Plot, colours
from moveout.methods.beam import local_stack_plot, slanted_offset, slanted_section, trace_spacing
from moveout_app.cli.calls import Call, call
from moveout_app.methods.beam.controls import SlopeSlider, ViewMenu, checked_index
from moveout_app.methods.beam.pictures import ONE_AXIS, StackForm, StackView, stack_view
from moveout_app.methods.stacking.sections import LinePane
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.display import as_section
from moveout_app.shell.panes.fields import SpinBox
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import State


class OffsetSectionPane(LinePane):
    """`offset` is the one asked for, or None for one that the data choose."""

    moved = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Common-offset section", context.links.time, colours.GREYS)
        self.offset: float | None = None
        self.offset_box = SpinBox(0, 1e6, 1)
        self.offset_box.setAccessibleName("Offset")
        self.offset_box.setToolTip("The section's full offset. The nearest recorded one is taken.")
        self.offset_box.valueChanged.connect(self._choose)
        self.controls.addWidget(self.offset_box)
        self.plot.on_press = self._press
        self._subscription = self.subscribe(context.workers.line, self.title, self._show)

    def command(self, is_linear: bool = False) -> Call:
        return call(
            "beam", cmp=self.store.state.cmp, offset=self.offset_box.value(), linear=is_linear
        )

    def forget(self) -> None:
        self.offset = None

    def draw(self, state: State) -> None:
        self.show_waiting("Reading the section…")
        line, step = state.session, job(trace_spacing, state.survey).part("offset")
        picture = as_section(slanted_section(line, self.offset), state)
        view = together(picture, slanted_offset(line, self.offset), step)
        self._subscription.request(view, self.offset)

    def show_trajectory(self, cmps: ArrayLike, times: ArrayLike) -> None:
        self.plot.set_handle("trajectory", Curve(cmps, times, colours.TRIAL, 3))

    def _choose(self, shown: float) -> None:
        self.offset = shown * self.store.state.unit.metres
        self.refresh()
        self.moved.emit()

    def _show(self, view: tuple[Picture, float, float], subject: object) -> None:
        state, (picture, offset, step) = self.store.state, view
        self._receive(picture, subject)
        self.caption.setText("Common offset: drag along an event to set its slope")
        self.offset_box.setSingleStep(step / state.unit.metres)
        self.offset_box.display(offset, state.unit, Quantity.LENGTH)

    def _press(self, start: Pointer) -> Gesture:
        survey, gesture = self.store.state.survey, object()

        def drag(to: Pointer) -> None:
            first, last = np.interp([start.x, to.x], survey.cmps, survey.positions)
            if first != last:
                self.show_trajectory([start.x, to.x], [start.y, to.y])
                slope = float((to.y - start.y) / (last - first))
                edits.set_setting(self.store, "beam", "py", min(max(slope, -1), 1), gesture)

        return Gesture(drag, self.go_to(start).click)


class SlantPane(LinePane):
    """Pointing at it draws the stacking line on its `section`."""

    def __init__(self, context: Context, section: OffsetSectionPane) -> None:
        super().__init__(context, "Local slant stack", context.links.time, colours.COHERENCE)
        self.view: StackView | None = None
        self.section = section
        self.slope, self.menu = SlopeSlider(self.store, "py"), ViewMenu("What is stacked")
        self.kind = self.menu.add_choices([form.title for form in ONE_AXIS])
        self.controls.addWidget(self.slope, 2)
        self.controls.addWidget(self.menu)
        self._subscription = self.subscribe(context.workers.line, self.title, self._show)
        self.menu.changed.connect(self.refresh)
        section.moved.connect(self.refresh)
        self.plot.hovered.connect(self._point)

    def command(self) -> Call:
        return self.section.command(self.shown_form.is_linear)

    def forget(self) -> None:
        self.view = None

    @property
    def shown_form(self) -> StackForm:
        return ONE_AXIS[checked_index(self.kind)]

    def describe(self, picture: Picture) -> Plot:
        return local_stack_plot(picture)

    def draw(self, state: State) -> None:
        self.show_waiting("Stacking the section…")
        stack = state.session.local_slant_stack.job(self.section.offset, state.cmp)
        self._subscription.request(stack_view(stack, self.shown_form, state))

    def _show(self, view: StackView, subject: object) -> None:
        self.view = view
        self._receive(view.picture, subject)
        self.slope.show_in_use(view.stack.py or 0)

    def _point(self, pointer: Pointer | None) -> None:
        if not (pointer and self.view):
            self.section.show_trajectory([], [])
            return
        survey, stack = self.store.state.survey, self.view.stack
        away = survey.positions - np.interp(pointer.x, survey.cmps, survey.positions)
        near = 2 * np.abs(away) <= stack.midpoint_length
        self.section.show_trajectory(survey.cmps[near], pointer.y + away[near] * (stack.py or 0))

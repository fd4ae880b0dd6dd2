"""A common-offset section, and its local slant stack (Biondi's figure 2.3)."""

import numpy as np
from PySide6.QtCore import Signal

from moveout.base import Array, Quantity
from moveout.base.plots import colours
from moveout_app.methods.beam import jobs as beam_recipes
from moveout_app.methods.beam.controls import SlopeSlider, ViewMenu, chosen
from moveout_app.methods.beam.jobs import Kind, SectionView, SlantView
from moveout_app.methods.stacking.sections import LinePane
from moveout_app.render.marks import pen
from moveout_app.render.view import Gesture, Pointer
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import SpinBox
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import State

_KINDS = Kind.SEMBLANCE, Kind.STACK


class OffsetSectionPane(LinePane):
    """`offset` is the one asked for, or None for one that the data choose."""

    moved = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Common-offset section", context.links.time, colours.GREYS)
        self.offset: float | None = None
        self.trajectory = self.plot.curve(pen(colours.TRIAL, 3))
        self.offset_box = SpinBox(0, 1e6, 1)
        self.offset_box.setAccessibleName("Offset")
        self.offset_box.setToolTip("The section's full offset. The nearest recorded one is taken.")
        self.offset_box.valueChanged.connect(self._choose)
        self.controls.addWidget(self.offset_box)
        self._subscription = self.subscribe(context.workers.line, self.title, self._show)

    def forget(self) -> None:
        self.offset = None

    def draw(self, state: State) -> None:
        self.show_waiting("Reading the section…")
        self._subscription.request(beam_recipes.section(state, self.offset), self.offset)
        self.marker.setPos(state.cmp)

    def _choose(self, shown: float) -> None:
        self.offset = shown * self.store.state.unit.metres
        self.refresh()
        self.moved.emit()

    def _show(self, view: SectionView, subject: object) -> None:
        self._receive(view.picture, subject)
        state = self.store.state
        self.caption.setText("Common offset: drag along an event to set its slope")
        self.offset_box.setSingleStep(view.step / state.unit.metres)
        self.offset_box.display(view.offset, state.unit, Quantity.LENGTH)

    def _press(self, start: Pointer) -> Gesture:
        survey, gesture = self.store.state.survey, object()

        def drag(to: Pointer) -> None:
            first, last = np.interp([start.x, to.x], survey.cmps, survey.positions)
            if first != last:
                self.trajectory.setData([start.x, to.x], [start.y, to.y])
                slope = float((to.y - start.y) / (last - first))
                edits.set_setting(self.store, "beam", "py", min(max(slope, -1), 1), gesture)

        return Gesture(drag, super()._press(start).click)


class SlantPane(LinePane):
    """Pointing at it draws the stacking line on its `section`."""

    def __init__(self, context: Context, section: OffsetSectionPane) -> None:
        super().__init__(context, "Local slant stack", context.links.time, colours.COHERENCE)
        self.view: SlantView | None = None
        self.section = section
        self.slope, self.menu = SlopeSlider(self.store, "py"), ViewMenu("What is stacked")
        self.kind = self.menu.add_choices([kind.value for kind in _KINDS])
        self.controls.addWidget(self.slope, 2)
        self.controls.addWidget(self.menu)
        self._subscription = self.subscribe(context.workers.line, self.title, self._show)
        self.menu.changed.connect(self.refresh)
        section.moved.connect(self.refresh)
        self.plot.hovered.connect(lambda at: section.trajectory.setData(*self._line_through(at)))

    def forget(self) -> None:
        self.view = None

    @property
    def shown_kind(self) -> Kind:
        return _KINDS[chosen(self.kind)]

    def draw(self, state: State) -> None:
        self.show_waiting("Stacking the section…")
        self._subscription.request(
            beam_recipes.slant_stack(state, self.section.offset, self.shown_kind)
        )
        self.marker.setPos(state.cmp)

    def _show(self, view: SlantView, subject: object) -> None:
        self.view = view
        self._colour_map = colours.GREYS if view.picture.levels[0] < 0 else colours.COHERENCE
        self._receive(view.picture, subject)
        self.slope.show_in_use(view.py)

    def _line_through(self, pointer: Pointer | None) -> tuple[Array, Array]:
        if not (pointer and self.view):
            return np.empty(0), np.empty(0)
        survey = self.store.state.survey
        y = np.interp(pointer.x, survey.cmps, survey.positions)
        near = np.abs(survey.positions - y) <= self.view.length / 2
        return survey.cmps[near], pointer.y + self.view.py * (survey.positions[near] - y)

"""The line in one strip: its fold, what is picked, and the current CMP.

On a 3-D survey the strip is the inline or crossline through the current bin.
"""

from collections.abc import Callable
from functools import partial
from typing import get_args

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QWidget

from moveout.base import LineKind, bin_lines, bin_number, place_name
from moveout.methods.conditioning import live_fold
from moveout.methods.picking import fold_plot
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Button, Combo, Number, Setting, SpinBox
from moveout_app.shell.state import edits
from moveout_app.shell.state.lines import toggle_line
from moveout_app.shell.state.state import State

_STICKY_PIXELS = 4
_KINDS: tuple[LineKind, ...] = get_args(LineKind)


class _PlaceBox(SpinBox):
    """Its arrows pass over the numbers that have no traces."""

    def __init__(
        self, name: str, on_typed: Callable[[float], None], on_step: Callable[[int], None]
    ) -> None:
        super().__init__(-(2**31), 2**31)
        self._on_step = on_step
        self.setAccessibleName(name)
        self.setToolTip(f"Type a number to go to that {name if name.isupper() else name.lower()}.")
        self.setFixedWidth(88)
        self.valueChanged.connect(on_typed)

    def stepBy(self, steps: int) -> None:
        self._on_step(steps)

    def show_number(self, number: int) -> None:
        with QSignalBlocker(self):
            self.setValue(number)


class Navigator(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self.store, self._context = context.store, context
        self.plot = plot = PlotView(runs_down=False, wheel="x")
        self._marker = plot.marker()
        plot.on_press = self._press
        plot.hovered.connect(self._read_out)
        context.links.fit_asked.connect(plot.across.fit)
        self._add_controls()
        self.setFixedHeight(64)
        self.store.changed.connect(self._draw)

    def _add_controls(self) -> None:
        self.cmp_box = _PlaceBox("CMP", self._type_cmp, partial(edits.step, self.store))
        self.step_box = Number(Setting(self.store, "view", "step"))
        self.line_boxes = {
            kind: _PlaceBox(kind.title(), self._type_bin, partial(self._step_number, kind))
            for kind in _KINDS
        }
        self.along = Combo(map(str.title, _KINDS), "Which way the sections run, and ← → step (X).")
        self.along.activated.connect(lambda at: self.store.set_view(along=_KINDS[at]))
        self.line_button = Button("", partial(toggle_line, self.store, self._context.tasks))
        self._forms = QFormLayout(), QFormLayout()
        for kind, box in self.line_boxes.items():
            self._forms[0].addRow(kind.title(), box)
        for row in (("CMP", self.cmp_box), ("Along", self.along), ("Step", self.step_box)):
            self._forms[1].addRow(*row)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(6, 2, 0, 0)
        for form in self._forms:
            form.setFormAlignment(Qt.AlignmentFlag.AlignVCenter)
            form.setVerticalSpacing(2)
            layout.addLayout(form)
        layout.addWidget(self.line_button)
        layout.addWidget(self.plot, 1)

    def _draw(self) -> None:
        state = self.store.state
        if state.survey.problem:
            return
        self._context.links.cover_section(state)
        survey, processing = state.section_survey, state.work.processing
        left_out = processing.killed, processing.azimuth, processing.azimuth_width
        if self.plot.needs_drawing(survey, left_out, state.work.picks):
            picks = state.on_section(state.work.picks)
            self.plot.draw(fold_plot(survey, live_fold(survey, processing), picks), state.unit)
        self._marker.setPos(state.across(state.cmp))
        self._show_place(state)

    def _show_place(self, state: State) -> None:
        line = state.line
        for box in self.line_boxes.values():
            self._forms[0].setRowVisible(box, state.is_3d)
        self._forms[1].setRowVisible(self.cmp_box, not state.is_3d)
        self._forms[1].setRowVisible(self.along, state.is_3d)
        self.line_button.setVisible(state.is_3d)
        if line is None:
            self.cmp_box.show_number(state.cmp)
            return
        for (kind, box), number in zip(self.line_boxes.items(), bin_lines(state.bin), strict=True):
            box.show_number(number)
            box.setEnabled(state.is_area or kind != line.kind)
        self.along.setCurrentIndex(_KINDS.index(line.kind))
        self.along.setEnabled(state.is_area)
        if state.is_area:
            self.line_button.setText(f"Work on\n{line}")
            self.line_button.setToolTip(
                "Take it as a 2-D line, for horizons and the depth methods."
            )
        else:
            self.line_button.setText("Back to the\nwhole survey")
            self.line_button.setToolTip(f"The horizons and models of {line} are kept.")

    def _step_number(self, kind: LineKind, steps: int) -> None:
        """The inline's number changes across the inlines, and the crossline's along them."""
        line = self.store.state.line
        edits.step(self.store, steps, is_crossing=line is not None and line.kind == kind)

    def _type_cmp(self, number: float) -> None:
        self.store.go_to(number)
        if (cmp := self.store.state.cmp) != number:
            self.store.said.emit(f"There is no CMP {number:.0f}; this is the nearest, {cmp}.")
            self._draw()

    def _type_bin(self, _number: float) -> None:
        survey = self.store.state.survey
        grid = survey.whole.grid
        typed = [round(box.value()) for box in self.line_boxes.values()]
        ranges = zip(typed, (grid.inlines, grid.crosslines), strict=True)
        wanted = bin_number(*(min(max(number, own[0]), own[-1]) for number, own in ranges))
        self.store.go_to(survey.cmp_of_bin(wanted))
        if list(bin_lines(reached := self.store.state.bin)) != typed:
            self.store.said.emit(
                "There are no traces at inline {}, crossline {}; ".format(*typed)
                + f"this is the nearest, {place_name(reached)}."
            )
            self._draw()

    def _read_out(self, at: Pointer | None) -> None:
        state = self.store.state
        name = state.survey.name_of(state.cmp_across(at.x)) if at else ""
        self._context.links.readout.emit(name[:1].upper() + name[1:])

    def _press(self, pointer: Pointer) -> Gesture:
        """A click beside a mark means the picked CMP, which may be narrower than a pixel."""
        state, reach = self.store.state, _STICKY_PIXELS * self.plot.pixel[0]
        picked = state.on_section(state.work.picks)
        nearest = min(picked, key=lambda place: abs(place - pointer.x), default=pointer.x)
        self.store.go_across(nearest if abs(nearest - pointer.x) <= reach else pointer.x)
        return Gesture(lambda to: self.store.go_across(to.x))

"""The whole line in one strip: its fold, what is picked, and the current CMP."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QWidget

from moveout.methods.conditioning import live_fold
from moveout.methods.picking import fold_plot
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Number, Setting, SpinBox
from moveout_app.shell.state import edits
from moveout_app.shell.state.store import Store

_STICKY_PIXELS = 4


class _CmpBox(SpinBox):
    def __init__(self, store: Store) -> None:
        super().__init__(-(2**31), 2**31)
        self._store = store

    def stepBy(self, steps: int) -> None:
        edits.step(self._store, steps)


class Navigator(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self.store = store = context.store
        self.plot = plot = PlotView(runs_down=False, wheel="x")
        plot.across_axis.setHeight(18)
        plot.down_axis.setWidth(48)
        self._marker = plot.marker()
        plot.on_press = self._press
        plot.hovered.connect(lambda at: context.links.readout.emit(f"CMP {at.x:.0f}" if at else ""))
        context.links.fit_asked.connect(plot.across.fit)
        self.cmp_box = _CmpBox(store)
        self.cmp_box.valueChanged.connect(self._type)
        self.step_box = Number(Setting(store, "view", "step"))
        boxes, layout = QFormLayout(), QHBoxLayout(self)
        boxes.setFormAlignment(Qt.AlignmentFlag.AlignVCenter)
        boxes.setVerticalSpacing(2)
        boxes.addRow("CMP", self.cmp_box)
        boxes.addRow("Step", self.step_box)
        layout.setContentsMargins(6, 2, 0, 0)
        layout.addLayout(boxes)
        layout.addWidget(plot, 1)
        self.setFixedHeight(64)
        store.opened.connect(self._draw)
        store.changed.connect(self._draw)

    def _draw(self) -> None:
        state = self.store.state
        survey, picks = state.survey, state.work.picks
        processing = state.work.processing
        if not survey.problem and self.plot.needs_drawing(survey, processing.killed, picks):
            self.plot.draw(fold_plot(survey, live_fold(survey, processing), picks), state.unit)
        self._marker.setPos(state.cmp)
        with QSignalBlocker(self.cmp_box):
            self.cmp_box.setValue(state.cmp)

    def _type(self, number: float) -> None:
        self.store.go_to(number)
        if (cmp := self.store.state.cmp) != number:
            self.store.said.emit(f"There is no CMP {number:.0f}; this is the nearest, {cmp}.")
            self._draw()

    def _press(self, pointer: Pointer) -> Gesture:
        """A click beside a mark means the picked CMP, which may be narrower than a pixel."""
        picks, reach = self.store.state.work.picks, _STICKY_PIXELS * self.plot.pixel[0]
        nearest = min(picks, key=lambda cmp: abs(cmp - pointer.x), default=pointer.x)
        self.store.go_to(nearest if abs(nearest - pointer.x) <= reach else pointer.x)
        return Gesture(lambda to: self.store.go_to(to.x))

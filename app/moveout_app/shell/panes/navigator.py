"""The whole line in one strip: its fold, what is picked, and the current CMP."""

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QWidget

from moveout.earth import Picks
from moveout_app.render import colours
from moveout_app.render.plot import Gesture, Plot, Pointer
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
        self.plot = plot = Plot(runs_down=False, wheel="x")
        plot.across_axis.setHeight(18)
        plot.across_axis.is_whole = True
        plot.down_axis.setWidth(48)
        self._fold = plot.curve(colours.pen(colours.NEUTRAL), fillLevel=0, brush="#8a8f9844")
        self.picked = plot.points(size=9, symbol="o", pen=None, brush=colours.PICK)
        self.automatic = plot.points(size=10, symbol="d", pen=None, brush=colours.AUTOMATIC)
        self._marked: Picks | None = None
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
        store.opened.connect(self._start_line)
        store.changed.connect(self._draw)

    def _start_line(self) -> None:
        survey = self.store.state.survey
        if survey.problem:
            return
        margin, most = max(survey.cmp_step / 2, 0.005 * survey.cmps.size), int(survey.fold.max())
        self.plot.across.set_extent(survey.cmps[0] - margin, survey.cmps[-1] + margin)
        self.plot.down.set_extent(0, 1.4 * most)
        self.plot.down_axis.setLabel("Fold")
        self.plot.down_axis.setTicks([[(most, str(most))]])
        self._marked = None
        bends = np.diff(survey.fold, 2, prepend=-1, append=-1) != 0
        bends[[0, -1]] = True
        self._fold.setData(survey.cmps[bends], survey.fold[bends])

    def _draw(self) -> None:
        state = self.store.state
        if state.work.picks is not self._marked:
            self._mark(state.work.picks)
        self._marker.setPos(state.cmp)
        with QSignalBlocker(self.cmp_box):
            self.cmp_box.setValue(state.cmp)

    def _mark(self, picks: Picks) -> None:
        self._marked, height = picks, 0.35 * self.plot.down.extent[1]
        by_user = {
            cmp: not all(pick.automatic for pick in function) for cmp, function in picks.items()
        }
        for points, wanted in ((self.picked, True), (self.automatic, False)):
            cmps = [cmp for cmp, is_own in by_user.items() if is_own == wanted]
            points.setData(cmps, [height] * len(cmps))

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

"""The base map, on which a click goes to any bin."""

import math

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QHBoxLayout

from moveout.base import place_name
from moveout.methods.base_map import BaseMap, base_map_plot, current_marks, has_map, horizon_names
from moveout_app.cli.calls import Call, call
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.map_view import MapView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo, SpinBox, Tick
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_FOLD, _SLICE = "Fold", "Time slice"
_STICKY_PIXELS = 4


class MapPane(Pane):
    """It shows the whole survey, even while the work is on one line of it."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Base map")
        self.found: BaseMap | None = None
        self._horizons: list[str] = []
        self._add_controls()
        self.plot = self.add_plot(MapView())
        self.plot.on_press = self.press
        self.plot.hovered.connect(self._read_out)
        self._maps = self.subscribe(context.workers.gather, "Mapping", self._receive)

    def _add_controls(self) -> None:
        tip = "The colours show the fold, or the stacking velocity at a time or along a horizon."
        self.kind, self.time = Combo([_FOLD], tip), SpinBox(0, 0, decimals=3, step=0.1)
        self.kind.setAccessibleName("Colours")
        self.time.show_unit("s")
        self.time.setToolTip("The time of the slice, from the floating datum.")
        self.time.setAccessibleName("Time of the slice")
        self.stations = Tick("Stations", "Show the sources and receivers.")
        row = QHBoxLayout()
        row.setContentsMargins(6, 0, 6, 2)
        row.setSpacing(4)
        for control in (self.kind, self.time, self.stations):
            row.addWidget(control)
        row.addStretch()
        self.column.addLayout(row)
        self.kind.activated.connect(self.refresh)
        self.time.valueChanged.connect(self.refresh)
        self.stations.toggled.connect(self.refresh)

    @property
    def _choice(self) -> tuple[float | None, str | None]:
        """The time of the slice and the name of the horizon, of which at most one is given."""
        index = self.kind.currentIndex()
        return self.time.value() if index == 1 else None, [None, None, *self._horizons][index]

    def command(self) -> Call:
        time, horizon = self._choice
        return call("map", time=time, horizon=horizon)

    def forget(self) -> None:
        self.found = None

    def draw(self, state: State) -> None:
        if not has_map(state.survey.whole):
            self.show_empty("This line has no coordinates to draw a map from.")
            return
        whole = state.whole
        self._offer_choices(whole)
        self._maps.request(whole.session.base_map.job(*self._choice, step=state.analysis_step))
        self._show(whole)

    def _offer_choices(self, whole: State) -> None:
        """Velocities are offered once there are picks."""
        self._horizons = horizon_names(whole.work)
        velocities = [_SLICE, *(f"Along {name}" for name in self._horizons)]
        self.kind.offer([_FOLD, *velocities * bool(whole.work.picks)], self.kind.currentText())
        self.time.setVisible(self.kind.currentIndex() == 1)
        time = whole.survey.time
        if self.time.maximum() != round(time.last, 3):
            with QSignalBlocker(self.time):
                self.time.setRange(max(time.first, 0), time.last)
                self.time.setValue(round((time.first + time.last) / 2, 1))

    def _receive(self, found: BaseMap, _subject: None) -> None:
        self.found = found
        self._show(self.store.state.whole)

    def _show(self, whole: State) -> None:
        if not self.found:
            return
        state, footprint = self.store.state, self.found.footprint
        if self.plot.needs_drawing(self.found, self.stations.isChecked()):
            self.plot.draw(base_map_plot(self.found, self.stations.isChecked()), state.unit)
        grid = whole.survey.grid
        merged = state.survey.grid.around(state.cmp, *state.work.processing.rectangle)
        section = grid.cmps_on(state.line)[[0, -1]] if state.line else ()
        for mark in current_marks(footprint, state.bin, state.survey.bin_of(merged), section):
            self.plot.set_handle(mark.name, mark)

    def _aim(self, found: BaseMap, pointer: Pointer) -> int:
        """The CMP under the pointer; or that of a mark within reach, which is wider than a bin."""
        marked = sorted({*found.locations, *found.picks})
        points = found.footprint.points_of(marked)
        gaps = self.plot.distances(pointer, points.real, points.imag)
        if gaps.size and gaps.min() <= _STICKY_PIXELS:
            return marked[gaps.argmin()]
        return found.footprint.nearest_cmp(complex(pointer.x, pointer.y))

    def press(self, start: Pointer) -> Gesture:
        return Gesture(click=lambda: self._visit(start))

    def _visit(self, pointer: Pointer) -> None:
        if not self.found:
            return
        survey, wanted = self.store.state.survey, self._aim(self.found, pointer)
        self.store.go_to(survey.cmp_of_bin(wanted))
        if survey.line and self.store.state.bin != wanted:
            self.store.said.emit(
                f"The work is on {survey.line}. To reach {place_name(wanted)}, go back to the "
                "whole survey."
            )

    def _read_out(self, at: Pointer | None) -> None:
        if not (at and self.found):
            return
        panel, footprint = self.found.panel, self.found.footprint
        index = footprint.shown[panel.across.nearest(at.x), panel.down.nearest(at.y)]
        if index >= 0:
            value, name = float(self.found.values[index]), place_name(footprint.survey.cmps[index])
            shown = "none" if math.isnan(value) else self.plot.unit.show(value, panel.quantity)
            self.links.readout.emit(f"{self.plot.describe(at)}    At {name}: {shown}")

"""Model space over data space: a pair of vectors, the model so far, a point spread or a fan."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout

from moveout.base import Array, Job, Quantity, Unit
from moveout.base.plots import colours, joined, round_step
from moveout.methods.explorer import DISTANCE, Exhibit, Graph
from moveout_app.methods.explorer import exploration
from moveout_app.methods.explorer.exploration import Shown, Topic
from moveout_app.methods.explorer.explorer import Explorer, ExplorerPane
from moveout_app.render.curves import LabelItems
from moveout_app.render.footer import Footer
from moveout_app.render.images import PictureItem
from moveout_app.render.marks import pen
from moveout_app.render.span import Span
from moveout_app.render.text import plain_label
from moveout_app.render.view import Gesture, PlotView, Pointer
from moveout_app.shell.panes.context import Context

_SWING, _SPARSE, _ROOMY_LANES = 0.45, 130, 2


def _roomy(values: Array) -> tuple[float, float]:
    """A range that holds the values and zero."""
    low, high = min(values.min(), 0), max(values.max(), 0)
    return low - 0.1 * (high - low), high + 0.1 * (high - low)


class _GraphPlot(PlotView):
    def __init__(self, depth: Span | None = None) -> None:
        super().__init__(down=depth, runs_down=depth is not None)
        self._is_cut, self.key = depth is not None, Footer()
        self._zero = self.curve(pen(colours.NEUTRAL), 1)
        self.main = self.curve(pen(colours.AUTOMATIC, 1.8))
        self.piece = self.curve(pen(colours.PICK, 2 if self._is_cut else 3.5), 11)

    def show_graph(self, graph: Graph, unit: Unit) -> None:
        curves = [graph.curve, graph.piece] if graph.piece else [graph.curve]
        x, y = (np.concatenate([curve[axis] for curve in curves]) for axis in (1, 2))
        self.label(unit, graph.across, graph.up)
        self.main.setData(graph.curve.x, graph.curve.y)
        self.piece.setData(*graph.piece[1:] if graph.piece else ([], []))
        if self._is_cut:
            self.across.set_extent(*_roomy(x))
            self._zero.setData([0, 0], list(self.down.extent))
        else:
            self.across.set_extent(x.min(), x.max())
            self.down.set_extent(*_roomy(y))
            self._zero.setData(list(self.across.extent), [0, 0])
        names = (curve.name for curve in curves)
        self.key.show_key(*zip(names, (colours.AUTOMATIC, colours.PICK), strict=False))


class _DataPlot(PlotView):
    """A lane for each horizon, from the top down and all at one scale. Lane n lies at −n."""

    def __init__(self, distance: Span) -> None:
        super().__init__(distance, runs_down=False, wheel="x")
        self.key, self._lane_names = Footer(), LabelItems(self, "#000000a0", (0, 0))
        self._zeros = self.curve(pen(colours.NEUTRAL), 1)
        self.lines = self.curve(pen(colours.AUTOMATIC, 1.6))
        self.dots = self.points(5, size=4, pen=None, brush=colours.AUTOMATIC)
        self.ring = self.points(30, size=13, brush=None, pen=pen(colours.PICK, 2))
        self._lanes: list[str] = []

    def show_data(self, exhibit: Exhibit, unit: Unit) -> None:
        tracks, (name, quantity) = exhibit.tracks, exhibit.data_label
        dotted = exhibit.data if exhibit.observed is None else exhibit.observed
        reach = float(max(np.abs(dotted).max(), np.abs(exhibit.data).max())) or 1.0

        def in_lanes(values: Array) -> list[tuple[Array, Array]]:
            return [(t.y, _SWING * values[t.rows] / reach - n) for n, t in enumerate(tracks)]

        self._lanes = [track.name for track in tracks]
        self.label(unit, DISTANCE, (unit.label(name, quantity), Quantity.NUMBER))
        self.down.set_extent(0.48 - len(tracks), 0.52)
        self._tick(reach * unit.scale(quantity), len(tracks))
        self._lane_names.show(
            (self.across.extent[0], 0.5 - n, t.name) for n, t in enumerate(tracks)
        )
        lines = in_lanes(exhibit.data)
        self._zeros.setData(*joined(in_lanes(0 * dotted)))
        self.lines.setData(*joined(lines))
        colour = colours.AUTOMATIC if exhibit.observed is None else colours.PICK
        self.lines.setPen(pen(colour, 1.6))
        key = [(name, colour)]
        if exhibit.observed is not None:
            self.dots.setData(*np.hstack(in_lanes(dotted)))
            key.append(("Observed", colours.AUTOMATIC))
        elif tracks[0].y.size < _SPARSE:
            self.dots.setData(*np.hstack(lines))
        else:
            self.dots.clear()
        self.ring.clear()
        if exhibit.datum:
            lane, pick = exhibit.datum
            self.ring.setData(*(values[pick : pick + 1] for values in lines[lane]))
        if len(tracks) > _ROOMY_LANES:
            key.append((f"Each lane spans ±{unit.show(reach, quantity)}.", ""))
        self.key.show_key(*key, ("Click the model for a point spread, or a datum for its fan.", ""))

    def lane_at(self, pointer: Pointer) -> int:
        return min(max(round(-pointer.y), 0), len(self._lanes) - 1)

    def describe(self, pointer: Pointer) -> str:
        lane = self._lanes[self.lane_at(pointer)] if self._lanes else ""
        return f"Distance {self.unit.show(pointer.x, Quantity.LENGTH)}    {lane}"

    def _tick(self, reach: float, lanes: int) -> None:
        ticks = [(-float(lane), "0") for lane in range(lanes)]
        if lanes <= _ROOMY_LANES:
            value = round_step(0.35 * reach)
            ticks += [
                (side * _SWING * value / reach - lane, f"{side * value:g}")
                for lane in range(lanes)
                for side in (-1, 1)
            ]
        self.down_axis.setTicks([ticks])


class ExhibitPane(ExplorerPane):
    def __init__(self, context: Context, explorer: Explorer) -> None:
        super().__init__(context, "Model and data", explorer)
        self.exhibit: Exhibit | None = None
        distance, depth = Span(), Span()
        self.model, self.cut = self.watch(PlotView(distance, depth)), _GraphPlot(depth)
        self.cut.frame.axis("left").hide()
        self.cut.frame.set_margins(16, 2, 8, 6)
        self.data, self.detail = _DataPlot(distance), _GraphPlot()
        self.image, self._scale = PictureItem(self.model), Footer()
        self._horizons = self.model.curve(pen(colours.OUTLINE, dashed=True))
        self._cut_marker = self.model.marker()
        self._cross = self.model.points(
            45, symbol="+", size=15, brush=colours.ON_SPECTRUM, pen=pen(colours.OUTLINE)
        )
        self.explanation = plain_label(wrap=True)
        self.explanation.setContentsMargins(10, 4, 10, 0)
        self.explanation.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.explanation.setFixedHeight(3 * self.fontMetrics().lineSpacing() + 6)
        self.body.setBackgroundRole(QPalette.ColorRole.Base)
        self.body.setAutoFillBackground(True)
        grid = QGridLayout()
        grid.setContentsMargins(4, 0, 4, 0)
        grid.addWidget(self.model, 0, 0)
        grid.addWidget(self._scale, 1, 0)
        for plot, row, column in ((self.cut, 0, 1), (self.data, 2, 0), (self.detail, 2, 1)):
            grid.addWidget(self.watch(plot), row, column)
            grid.addWidget(plot.key, row + 1, column)
        for index, (height, width) in enumerate(((11, 2), (10, 1))):
            grid.setRowStretch(2 * index, height)
            grid.setColumnStretch(index, width)
        self.column.addWidget(self.explanation)
        self.column.addLayout(grid)
        self.model.on_press = lambda at: Gesture(self._spike, lambda: self._spike(at))
        self.data.on_press = lambda at: Gesture(self._pick, lambda: self._pick(at))

    def wanted(self) -> Job:
        explorer = self.explorer
        return exploration.exhibit(
            explorer.system(), explorer.settings, explorer.unit, explorer.applied_damping
        )

    def receive(self, shown: Shown, unit: Unit) -> None:
        exhibit, picture, count = shown
        self.exhibit = exhibit
        self.explorer.set_count(count)
        self.caption.setText(exhibit.title)
        self.explanation.setText(exhibit.caption)
        self.model.across.set_extent(*picture.across)
        self.model.down.set_extent(*picture.down)
        self.image.show(picture, unit, colours.SIGNED)
        self._scale.show_scale(picture, unit, colours.SIGNED)
        self._horizons.setData(*joined((t.y[[0, -1]], t.depths[[0, -1]]) for t in exhibit.tracks))
        self._cut_marker.setPos(exhibit.cut_at)
        self._cross.setData(pos=[exhibit.point] if exhibit.point else [])
        self.cut.show_graph(exhibit.cut, unit)
        self.detail.show_graph(exhibit.detail, unit)
        self.data.show_data(exhibit, unit)

    def step_along(self, direction: int) -> None:
        """Move the spike, or the datum whose fan is shown, to the next pick."""
        exhibit, settings = self.exhibit, self.explorer.settings
        if not (exhibit and exhibit.point):
            return
        y, z = settings.spike or exhibit.point
        lane = exhibit.datum[0] if exhibit.datum else 0
        if exhibit.datum:
            y = settings.datum[1] if settings.datum else exhibit.point[0]
        places = exhibit.tracks[lane].y
        index = np.clip(np.abs(places - y).argmin() + direction, 0, places.size - 1)
        y = float(places[index])
        self.explorer.update(**{"datum": (lane, y)} if exhibit.datum else {"spike": (y, z)})

    def _spike(self, pointer: Pointer) -> None:
        self.explorer.update(topic=Topic.POINT_SPREAD, spike=(pointer.x, pointer.y))

    def _pick(self, pointer: Pointer) -> None:
        self.explorer.update(topic=Topic.FAN, datum=(self.data.lane_at(pointer), pointer.x))

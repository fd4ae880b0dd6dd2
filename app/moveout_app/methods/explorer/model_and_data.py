"""Model space over data space: a pair of vectors, the model so far, a point spread or a fan."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout

from moveout.base import Job, MoveoutError, Quantity, Unit
from moveout.methods.explorer import ModelAndData, data_space_plot, model_space_plot
from moveout_app.cli.calls import Call
from moveout_app.methods.explorer.exploration import Topic, topic_view
from moveout_app.methods.explorer.explorer import Explorer, ExplorerPane
from moveout_app.render.footer import Footer
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.span import Span
from moveout_app.render.text import plain_label
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context

_HINT = "Click the model for a point spread, or a datum for its fan."


class _LanesView(PlotView):
    """The data, with a lane for each horizon."""

    names: tuple[str, ...] = ("",)

    def lane_at(self, pointer: Pointer) -> int:
        return min(max(round(-pointer.y), 0), len(self.names) - 1)

    def describe(self, pointer: Pointer) -> str:
        distance = self.unit.show(pointer.x, Quantity.LENGTH)
        return f"Distance {distance}    {self.names[self.lane_at(pointer)]}"


class ModelAndDataPane(ExplorerPane):
    def __init__(self, context: Context, explorer: Explorer) -> None:
        super().__init__(context, "Model and data", explorer)
        self.view: ModelAndData | None = None
        distance, depth = Span(), Span()
        self.model, self.cut = PlotView(distance, depth), PlotView(down=depth)
        self.cut.frame.set_margins(16, 2, 8, 6)
        self.data = _LanesView(distance, runs_down=False, wheel="x")
        self.detail = PlotView(runs_down=False)
        self.explanation = plain_label(wrap=True)
        self.explanation.setContentsMargins(10, 4, 10, 0)
        self.explanation.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.explanation.setFixedHeight(3 * self.fontMetrics().lineSpacing() + 6)
        self.body.setBackgroundRole(QPalette.ColorRole.Base)
        self.body.setAutoFillBackground(True)
        grid = QGridLayout()
        grid.setContentsMargins(4, 0, 4, 0)
        plots = self.model, self.cut, self.data, self.detail
        footers = [Footer(plot) for plot in plots]
        for index, plot in enumerate(plots):
            row, column = divmod(index, 2)
            grid.addWidget(self.watch(plot), 2 * row, column)
            grid.addWidget(footers[index], 2 * row + 1, column)
        for index, (height, width) in enumerate(((11, 2), (10, 1))):
            grid.setRowStretch(2 * index, height)
            grid.setColumnStretch(index, width)
        self.column.addWidget(self.explanation)
        self.column.addLayout(grid)
        self.give_way(self.explanation, *plots[1:], *footers[1:], below=(560, 460))
        self.model.on_press = lambda at: Gesture(self._spike, lambda: self._spike(at))
        self.data.on_press = lambda at: Gesture(self._pick, lambda: self._pick(at))

    def command(self) -> Call:
        explorer, view = self.explorer, self.view
        if explorer.settings.topic is Topic.VECTOR:
            return self.svd_command(rank=explorer.rank + 1)
        if explorer.settings.topic is Topic.BUILD_UP:
            return self.svd_command(keep=explorer.kept)
        if not (view and view.point):
            raise MoveoutError("This is not drawn yet. Wait for it.")
        y, z = (one / explorer.unit.metres for one in view.point)
        if view.datum:
            return self.svd_command(fan=f"{view.horizons[view.datum[0]].name}={y:.10g}")
        return self.svd_command(spike=(y, z))

    def wanted(self) -> Job:
        explorer = self.explorer
        return topic_view(
            explorer.system(), explorer.settings, explorer.unit, explorer.applied_damping
        )

    def receive(self, view: ModelAndData, unit: Unit) -> None:
        self.view, self.data.names = view, tuple(one.name for one in view.horizons)
        self.explorer.set_count(view.count)
        self.caption.setText(view.title)
        self.explanation.setText(view.caption)
        self.model.draw(model_space_plot(view), unit)
        self.cut.draw(view.cut, unit)
        self.data.draw(data_space_plot(view, unit), unit, _HINT)
        self.detail.draw(view.detail, unit)

    def step_along(self, direction: int) -> None:
        """Move the spike, or the datum whose fan is shown, to the next pick."""
        view, settings = self.view, self.explorer.settings
        if not (view and view.point):
            return
        y, z = settings.spike or view.point
        lane = view.datum[0] if view.datum else 0
        if view.datum:
            y = settings.datum[1] if settings.datum else view.point[0]
        places = view.horizons[lane].y
        index = np.clip(np.abs(places - y).argmin() + direction, 0, places.size - 1)
        y = float(places[index])
        self.explorer.update(**{"datum": (lane, y)} if view.datum else {"spike": (y, z)})

    def _spike(self, pointer: Pointer) -> None:
        self.explorer.update(topic=Topic.POINT_SPREAD, spike=(pointer.x, pointer.y))

    def _pick(self, pointer: Pointer) -> None:
        self.explorer.update(topic=Topic.FAN, datum=(self.data.lane_at(pointer), pointer.x))

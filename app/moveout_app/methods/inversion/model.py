"""The inverted model, with the horizons over it and cross-sections at the cursor."""

import numpy as np
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout

from moveout.base import Job, job
from moveout.methods.inversion import (
    Inversion,
    depth_profile_plot,
    inversion_plot,
    layer_profile_plot,
    model_picture,
)
from moveout_app.cli.calls import Call, call
from moveout_app.render.footer import Footer
from moveout_app.render.gestures import Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo, Tick
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_FORMS = {"Slowness": "anomaly", "Per cent": "relative", "Total velocity": "velocity"}


def ready_to_show(state: State) -> Job[Inversion]:
    """The session's inversion, with its lazy parts worked out off the GUI thread."""
    return job(_worked_out, state.session.invert.job())


def _worked_out(result: Inversion) -> Inversion:
    _ = result.anomaly, result.relative, result.velocity, result.warnings, result.unresolved
    return result


class InversionPane(Pane):
    """A view of the current inversion. All of them share one job, and so one solution."""

    is_by_distance = True
    next_step = "This appears once a reflector is followed."

    def __init__(self, context: Context, title: str) -> None:
        super().__init__(context, title)
        self.inversion: Inversion | None = None
        self._subscription = self.subscribe(context.workers.line, "Inverting", self._receive)

    def command(self) -> Call:
        return call("invert")

    def show_inversion(self, inversion: Inversion) -> None:
        raise NotImplementedError

    def forget(self) -> None:
        self.inversion = None

    def draw(self, state: State) -> None:
        if not state.work.horizons:
            self.forget()
            self.show_empty(self.next_step)
            return
        self.show_waiting("Inverting…")
        self._subscription.request(ready_to_show(state))

    def show_again(self) -> None:
        if self.inversion:
            self.show_inversion(self.inversion)
            self.refresh()

    def _receive(self, inversion: Inversion, _subject: None) -> None:
        self.inversion, line = inversion, inversion.problem.line
        self.links.distance.set_extent(line.first, line.last)
        self.links.depth.set_extent(0, inversion.problem.grid.edges[-1])
        self.show_again()


class ModelPane(InversionPane):
    next_step = "Follow some reflectors on the Horizons page. Their inversion appears here."

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Interval-slowness anomaly Δw_in")
        distance, depth = self.links.distance, self.links.depth
        self.plot = self.watch(PlotView(distance, depth))
        self.vertical = self.watch(PlotView(down=depth, wheel="y"))
        self.lateral = self.watch(PlotView(distance, runs_down=False, wheel="x"))
        for plot in (self.plot, self.lateral):
            plot.down_axis.setWidth(68)  # Room for -0.004 beside the name.
        self.lateral.frame.set_margins(0, 8, 8, 6)
        self.vertical.frame.set_margins(16, 2, 16, 6)
        self.vertical.across_axis.setStyle(hideOverlappingLabels=False)
        self.footer = Footer(self.plot)
        self.body.setBackgroundRole(QPalette.ColorRole.Base)
        self.body.setAutoFillBackground(True)
        grid = QGridLayout()
        grid.addWidget(self.plot, 0, 0)
        grid.addWidget(self.vertical, 0, 1)
        grid.addWidget(self.lateral, 1, 0)
        for index, stretch in enumerate((5, 2)):
            grid.setRowStretch(index, stretch)
            grid.setColumnStretch(index, 2 * stretch - index)
        self.column.addLayout(grid)
        self.column.addWidget(self.footer)
        self.form = Combo(_FORMS, "The anomaly in slowness or in per cent, or the whole velocity.")
        self.form.activated.connect(self.show_again)
        self.veil_switch = Tick(
            "Veil the unresolved", "Grey where the resolution is under a tenth of the best.", True
        )
        self.veil_switch.toggled.connect(self.show_again)
        self.controls.addWidget(self.veil_switch)
        self.controls.addWidget(self.form)
        self.mark_cmp(self.plot, self.lateral)
        self.plot.hovered.connect(self._cut)

    def show_inversion(self, inversion: Inversion) -> None:
        picture = model_picture(getattr(inversion, _FORMS[self.form.currentText()]))
        described = inversion_plot(inversion, picture, self.veil_switch.isChecked())
        self.plot.draw(described, self.store.state.unit)
        self.veil_switch.setText("Veil the unresolved" + " in the stretch" * inversion.is_long)

    def draw(self, state: State) -> None:
        super().draw(state)
        self._cut(None)

    def _cut(self, pointer: Pointer | None) -> None:
        """Through the pointer; or else through the current CMP and the strongest layer."""
        if not (self.inversion and self.plot.picture):
            return
        panel, unit = self.plot.picture.panel, self.plot.unit
        strongest = int(np.abs(self.inversion.relative.values).max(axis=0).argmax())
        column = panel.across.nearest(pointer.x if pointer else self.store.state.position)
        layer = panel.down.nearest(pointer.y) if pointer else strongest
        edges = self.inversion.problem.grid.edges
        self.vertical.draw(depth_profile_plot(panel, column, edges, unit), unit)
        self.lateral.draw(layer_profile_plot(panel, layer, unit), unit)
        if pointer:
            value = unit.show(panel.values[column, layer], panel.quantity)
            self.links.readout.emit(f"{self.plot.describe(pointer)}    {panel.name} {value}")

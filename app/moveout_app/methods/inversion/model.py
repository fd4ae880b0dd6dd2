"""The inverted model, with the horizons over it and cross-sections at the cursor."""

import math

import numpy as np
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout

from moveout.base import Panel, Quantity
from moveout.base.plots import colours, joined, pictures, round_step
from moveout.methods.inversion import Inversion
from moveout_app.methods.stacking import jobs as recipes
from moveout_app.render.curves import LabelItems
from moveout_app.render.footer import Footer
from moveout_app.render.images import PictureItem
from moveout_app.render.marks import pen
from moveout_app.render.model_view import Veil
from moveout_app.render.thinning import Thinned
from moveout_app.render.view import Gesture, PlotView, Pointer
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo, Tick
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_FORMS = {"Slowness": "anomaly", "Per cent": "relative", "Total velocity": "velocity"}


class InversionPane(Pane):
    """A view of the current inversion. All of them share one job, and so one solution."""

    next_step = "This appears once a reflector is followed."

    def __init__(self, context: Context, title: str) -> None:
        super().__init__(context, title)
        self.inversion: Inversion | None = None
        self._subscription = self.subscribe(context.workers.line, "Inverting", self._receive)

    def show_inversion(self, inversion: Inversion) -> None:
        raise NotImplementedError

    def mark(self, distance: float) -> None:
        """Show where the current CMP lies."""

    def forget(self) -> None:
        self.inversion = None

    def draw(self, state: State) -> None:
        if not state.work.horizons:
            self.forget()
            self.show_empty(self.next_step)
            return
        self.show_waiting("Inverting…")
        self._subscription.request(recipes.inversion(state))
        if self.inversion:
            self.mark(state.position)

    def go_to(self, pointer: Pointer) -> Gesture:
        return Gesture(click=lambda: self.store.go_to_distance(pointer.x))

    def _receive(self, inversion: Inversion, _subject: None) -> None:
        self.inversion, line = inversion, inversion.problem.line
        self.links.distance.set_extent(line.first, line.last)
        self.show_inversion(inversion)
        self.refresh()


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
        self.vertical.frame.axis("left").hide()
        self.vertical.frame.set_margins(16, 2, 16, 6)
        self.vertical.across_axis.setStyle(hideOverlappingLabels=False)
        self.image, self.footer = PictureItem(self.plot), Footer()
        self.horizons = self.plot.curve(pen(colours.OUTLINE, dashed=True))
        self._names = LabelItems(self.plot, "#000000a0", (0, 1.1))
        self._markers = self.plot.marker(), self.lateral.marker()
        self.down_cut, self.along_cut = (
            plot.curve(pen(colours.PICK, 1.8)) for plot in (self.vertical, self.lateral)
        )
        self._along = Thinned(self.along_cut, distance)
        self.stretch = self.plot.curve(pen(colours.NEUTRAL, 2))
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
        self.form.activated.connect(self._change_form)
        self.veil = Veil(self.plot)
        self.veil_switch = Tick(
            "Veil the unresolved", "Grey where the resolution is under a tenth of the best.", True
        )
        self.veil_switch.toggled.connect(self.veil.item.setVisible)
        self.controls.addWidget(self.veil_switch)
        self.controls.addWidget(self.form)
        self.plot.on_press = self.lateral.on_press = self.go_to
        self.plot.hovered.connect(self._cut)
        self._distance = 0.0

    def show_inversion(self, inversion: Inversion) -> None:
        unit, panel = self.store.state.unit, getattr(inversion, _FORMS[self.form.currentText()])
        is_total = panel.quantity is Quantity.VELOCITY
        picture = pictures.range_picture(panel) if is_total else pictures.signed_picture(panel)
        colour_map = colours.VELOCITY if is_total else colours.SIGNED
        self.links.depth.set_extent(*picture.down)
        self.image.show(picture, unit, colour_map)
        self.veil.cover(inversion.unresolved, picture)
        self.footer.show_scale(picture, unit, colour_map)
        self._frame_stretch(inversion)
        self.horizons.setData(*joined(fit.plane for fit in inversion.fits))
        self._names.show((fit.y[0], fit.depths[0], fit.name) for fit in inversion.fits)
        value = panel.name, panel.quantity
        self.vertical.label(unit, value, ("Depth", Quantity.LENGTH))
        self.lateral.label(unit, ("Distance", Quantity.LENGTH), value)
        low, high = float(panel.values.min()), float(panel.values.max())
        for span in (self.vertical.across, self.lateral.down):
            span.set_extent(low - 0.08 * (high - low), high + 0.08 * (high - low))
        scale = unit.scale(panel.quantity)
        self.vertical.across_axis.setTicks([_few_ticks(low * scale, high * scale, scale)])
        self._cut(None)

    def _frame_stretch(self, inversion: Inversion) -> None:
        """The veil of a long line is known only inside this frame."""
        ends, depth = inversion.appraised, inversion.problem.grid.edges[-1]
        self.stretch.setData(
            *joined((np.full(2, y), np.array([0, depth])) for y in (ends.first, ends.last))
        )
        self.stretch.setVisible(inversion.is_long)
        self.veil_switch.setText("Veil the unresolved" + " in the stretch" * inversion.is_long)

    def _change_form(self) -> None:
        if self.inversion:
            self.show_inversion(self.inversion)

    def mark(self, distance: float) -> None:
        self._distance = distance
        for marker in self._markers:
            marker.setPos(distance)
        self._cut(None)

    def _cut(self, pointer: Pointer | None) -> None:
        """Through the pointer; or else through the current CMP and the strongest layer."""
        if not (self.inversion and self.image.picture):
            return
        panel: Panel = self.image.picture.panel
        strongest = int(np.abs(self.inversion.relative.values).max(axis=0).argmax())
        column = panel.across.nearest(pointer.x if pointer else self._distance)
        layer = panel.down.nearest(pointer.y) if pointer else strongest
        edges = self.inversion.problem.grid.edges
        self.down_cut.setData(panel.values[column].repeat(2), edges.repeat(2)[1:-1])
        self._along.show(panel.across.values, panel.values[:, layer])
        unit = self.plot.unit
        depth = unit.show(panel.down.values[layer], Quantity.LENGTH)
        self.lateral.across_axis.setLabel(
            f"{unit.label('Distance', Quantity.LENGTH)}, along the layer at {depth}"
        )
        self.lateral.across_axis.resizeEvent()
        if pointer:
            value = unit.show(panel.values[column, layer], panel.quantity)
            self.links.readout.emit(f"{self.plot.describe(pointer)}    {panel.name} {value}")


def _few_ticks(low: float, high: float, scale: float) -> list[tuple[float, str]]:
    """Round values near both ends, and zero if there is room: a scale however narrow the plot."""
    if high <= low:
        return [(low / scale, f"{low:g}")]
    step = round_step((high - low) / 5)
    first, last = math.ceil(low / step) * step, math.floor(high / step) * step
    has_room = min(-first, last) > 0.35 * (high - low)
    return [(value / scale, f"{value:g}") for value in (first, *[0.0] * has_room, last)]

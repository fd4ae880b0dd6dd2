"""The slant stack, with its angle axis, the critical p, and the mute that is drawn on it."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QPainterPath, QPolygonF
from PySide6.QtWidgets import QGraphicsPathItem

from moveout.base import Quantity
from moveout.base.plots import Picture, colours, joined
from moveout.methods.converted import ConvertedSettings, angle_ticks
from moveout.methods.dip_filter import DipFilter, muted_areas
from moveout_app.methods.conditioning.dip_fields import DIP_FILTER
from moveout_app.methods.converted import jobs as converted_recipes
from moveout_app.methods.taup import jobs as taup_recipes
from moveout_app.methods.taup.source import Source
from moveout_app.render.curves import LabelItems
from moveout_app.render.footer import Footer
from moveout_app.render.images import PictureItem
from moveout_app.render.marks import pen
from moveout_app.render.view import Gesture, PlotView, Pointer
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo, Setting
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_TOOLS = {"high_cut": "Mute steeper", "low_cut": "Mute gentler", "zone": "Mute a zone"}
_PIXELS_PER_ANGLE = 30


class _AnglePlot(PlotView):
    """Angles run along the bottom, where the panes beside it have their footers."""

    def __init__(self, context: Context) -> None:
        super().__init__(down=context.links.time, wheel="y")
        self.velocity = 0.0
        self.ticks: dict[int, float] = {}
        self._angles = self.frame.axis("bottom")
        self.frame.set_margins(0, 2, 8, 2)
        self._angles.setHeight(Footer().height() + 4)
        self._angles.enableAutoSIPrefix(False)
        self._angles.setStyle(tickLength=4, tickAlpha=255)
        self.box.sigRangeChanged.connect(self.show_angles)
        self.box.sigResized.connect(self.show_angles)
        self._colour_angles()

    def show_angles(self, *_: object) -> None:
        gap = _PIXELS_PER_ANGLE * self.pixel[0]
        self.ticks = angle_ticks(self.velocity, self.across.shown, gap) if self.velocity else {}
        self._angles.setTicks([[(slope, str(degrees)) for degrees, slope in self.ticks.items()]])
        at = self.unit.show(self.velocity, Quantity.VELOCITY)
        self._angles.setLabel(f"Angle at {at} (°)" if self.velocity else "No surface velocity yet")

    def describe(self, pointer: Pointer) -> str:
        parts, sine = [super().describe(pointer)], pointer.x * self.velocity
        if pointer.x:
            parts.append(f"Apparent velocity {self.unit.show(1 / pointer.x, Quantity.VELOCITY)}")
        if 0 < abs(sine) <= 1:
            parts.append(f"Angle {np.degrees(np.arcsin(sine)):.1f}°")
        return "    ".join(parts)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and "_angles" in vars(self):
            self._colour_angles()
        super().changeEvent(event)

    def _colour_angles(self) -> None:
        self._angles.setPen(self.palette().placeholderText().color())
        self._angles.setTextPen(self.palette().text().color())


class SlantPane(Pane):
    def __init__(self, context: Context, source: Source) -> None:
        super().__init__(context, "τ–p")
        self._source, self._layers = source, ConvertedSettings()
        self.tool = Combo(_TOOLS.values())
        self.tool.setToolTip("What a click or a drag draws. A right-click deletes it.")
        self.controls.addWidget(self.tool)
        self.plot = plot = _AnglePlot(context)
        self.watch(plot)
        self.image = PictureItem(plot)
        self._shade = plot.add(QGraphicsPathItem(), 5)
        self._shade.setBrush(pg.mkBrush(colours.MUTE + "44"))
        self._shade.setPen(pen(colours.MUTE, 1.5))
        self._corners = plot.points(size=9, symbol="s", brush=colours.MUTE, pen=colours.OUTLINE)
        self.critical = plot.curve(pen(colours.PICK, 1.5, dashed=True))
        self._label = LabelItems(plot, "#000000a0", (-0.05, 1.1))
        self.column.addWidget(plot)
        self._subscription = self.subscribe(context.workers.gather, "Slant stacking", self._receive)
        self._layers_subscription = self.subscribe(
            context.workers.gather, "Finding layers", self._take_layers
        )
        plot.on_press = self._press
        plot.hovered.connect(self._point)
        plot.down.moved.connect(self._mark_critical)
        source.changed.connect(self.refresh)

    def forget(self) -> None:
        self.image.picture, self._layers = None, ConvertedSettings()

    def draw(self, state: State) -> None:
        self._subscription.request(
            taup_recipes.slant_stack(state, self._source.which), self._source.which
        )
        if self.image.picture:
            self._layers_subscription.request(converted_recipes.settings(state))
            self.image.show(self.image.picture, state.unit, colours.GREYS)
            self.plot.velocity = self._layers.water_velocity
            self.plot.show_angles()
            self._mark_critical()
            self._show_mute(state.work.processing.dip_filter)

    def _receive(self, picture: Picture, _which: object) -> None:
        self.plot.across.set_extent(*picture.across)
        self.image.show(picture, self.store.state.unit, colours.GREYS)
        self.refresh()

    def _take_layers(self, layers: ConvertedSettings, _subject: None) -> None:
        self._layers = layers
        self.refresh()

    def _mark_critical(self) -> None:
        below, times = self._layers.p_velocity, np.array(self.plot.down.extent)
        slopes = [-1 / below, 1 / below] if below > self._layers.water_velocity else []
        self.critical.setData(*joined((np.full(2, slope), times) for slope in slopes))
        self._label.show((slope, self.plot.down.shown[1], "Critical p") for slope in slopes[1:])

    def _show_mute(self, settings: DipFilter) -> None:
        path, steepest = QPainterPath(), max(map(abs, self.plot.across.extent))
        path.setFillRule(Qt.FillRule.WindingFill)
        for area in muted_areas(settings, steepest, self.plot.down.extent):
            path.addPolygon(QPolygonF([QPointF(*corner) for corner in area]))
            path.closeSubpath()
        self._shade.setPath(path)
        slopes, intercepts = np.reshape(settings.zone, (-1, 2)).T
        self._corners.setData(np.append(slopes, -slopes), np.tile(intercepts, 2))

    def _point(self, pointer: Pointer | None) -> None:
        offsets = np.array(self.links.offset.extent)
        self.links.trajectory.emit(pointer and (offsets, pointer.y + pointer.x * offsets))

    def _press(self, start: Pointer) -> Gesture | None:
        """A cut or a corner under the pointer is taken hold of, whatever the tool."""
        settings, at = self.store.state.work.processing.dip_filter, start._replace(x=abs(start.x))
        name = list(_TOOLS)[self.tool.currentIndex()]
        corner = self.plot.grabbed(at, *np.reshape(settings.zone, (-1, 2)).T)
        cuts = [cut for cut in ("low_cut", "high_cut") if getattr(settings, cut)]
        held = self.plot.grabbed(at, [getattr(settings, cut) for cut in cuts], at.y)
        if corner is not None or (name == "zone" and held is None):
            return self._hold_corner(at, corner)
        cut, gesture = (
            Setting(self.store, DIP_FILTER, name if held is None else cuts[held]),
            object(),
        )
        if start.is_right:
            cut.set(0.0)
            return None

        def drag(to: Pointer) -> None:
            cut.set(self._rounded(to)[0], gesture)

        if held is None:
            drag(start)
        return Gesture(drag)

    def _hold_corner(self, start: Pointer, held: int | None) -> Gesture | None:
        zone, gesture = Setting(self.store, DIP_FILTER, "zone"), object()
        index = self._place_for(start) if held is None else held
        before, after = zone.value[:index], zone.value[index + (held is not None) :]
        if start.is_right:
            zone.set(before + after)
            return None

        def drag(to: Pointer) -> None:
            zone.set((*before, self._rounded(to), *after), gesture)

        if held is None:
            drag(start)
        return Gesture(drag)

    def _place_for(self, pointer: Pointer) -> int:
        """Where a new corner lengthens the outline least."""
        zone = self.store.state.work.processing.dip_filter.zone
        if len(zone) < 3:
            return len(zone)
        corners = (np.array(zone) - pointer[:2]) / self.plot.pixel
        following = np.roll(corners, -1, axis=0)
        there, back, direct = (
            np.hypot(*leg.T) for leg in (corners, following, following - corners)
        )
        return int(np.argmin(there + back - direct)) + 1

    def _rounded(self, pointer: Pointer) -> tuple[float, float]:
        """To the digits that the settings show."""
        scale = self.store.state.unit.scale(Quantity.SLOWNESS)
        return float(f"{abs(pointer.x) * scale:.3g}") / scale, round(pointer.y, 4)

"""The slant stack, with its angle axis, the critical p, and the mute that is drawn on it."""

import numpy as np

from moveout.base import Quantity, job
from moveout.base.plots import Picture, Points, colours, levelled
from moveout.methods.converted import ConvertedSettings, seabed_settings
from moveout.methods.taup import line_slopes, slant_picture, slant_plot
from moveout_app.cli.calls import Call
from moveout_app.methods.conditioning.dip_fields import DIP_FILTER
from moveout_app.methods.taup.choice import GatherChoice
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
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

    def describe(self, pointer: Pointer) -> str:
        parts, sine = [super().describe(pointer)], pointer.x * self.velocity
        if pointer.x:
            parts.append(f"Apparent velocity {self.unit.show(1 / pointer.x, Quantity.VELOCITY)}")
        if 0 < abs(sine) <= 1:
            parts.append(f"Angle {np.degrees(np.arcsin(sine)):.1f}°")
        return "    ".join(parts)


class SlantPane(Pane):
    def __init__(self, context: Context, choice: GatherChoice) -> None:
        super().__init__(context, "τ–p")
        self._choice, self._layers = choice, ConvertedSettings()
        self.tool = Combo(
            _TOOLS.values(), "What a click or a drag draws. A right-click deletes it."
        )
        self.controls.addWidget(self.tool)
        self.plot = plot = _AnglePlot(context)
        self.watch(plot)
        self.column.addWidget(plot)
        self._subscription = self.subscribe(context.workers.gather, "Slant stacking", self._receive)
        self._layers_subscription = self.subscribe(
            context.workers.gather, "Finding layers", self._take_layers
        )
        plot.on_press = self._press
        plot.hovered.connect(self._point)
        plot.zoomed.connect(self._follow_zoom)
        choice.changed.connect(self.refresh)

    def command(self) -> Call:
        return self._choice.command()

    def forget(self) -> None:
        self.plot.clear()
        self._layers = ConvertedSettings()

    def draw(self, state: State) -> None:
        line, gather = state.session, self._choice.gather()
        shown = job(levelled, gather) if state.is_levelled else gather
        slopes = line_slopes(line, self._choice.is_shot)
        picture = job(slant_picture, shown, slopes, state.view.clip)
        self._subscription.request(picture, self._choice.subject)
        if self.plot.picture:
            self._layers_subscription.request(seabed_settings(state.section.session))
            self._show(self.plot.picture)

    def _receive(self, picture: Picture, _subject: object) -> None:
        self._show(picture)
        self.refresh()

    def _take_layers(self, layers: ConvertedSettings, _subject: None) -> None:
        self._layers = layers
        self.refresh()

    def _follow_zoom(self) -> None:
        if self.plot.picture and self.store.has_line:
            self._show(self.plot.picture)

    def _show(self, picture: Picture) -> None:
        view, state = self.plot, self.store.state
        mute, room = state.work.processing.dip_filter, max(view.box.width() / _PIXELS_PER_ANGLE, 1)
        view.velocity = self._layers.water_velocity
        plot = slant_plot(picture, mute, self._layers, state.unit, view.across.shown, room)
        view.draw(plot, state.unit)
        slopes, intercepts = np.reshape(mute.zone, (-1, 2)).T
        corners = np.append(slopes, -slopes), np.tile(intercepts, 2)
        view.set_handle("corners", Points(*corners, colours.MUTE, 9, "s", edge=colours.OUTLINE))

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

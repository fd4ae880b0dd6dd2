"""What only a 3-D survey has: its gathers by azimuth, and the settings for azimuths and inlines."""

import math
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from moveout.base import Job
from moveout.base.plots import Area, Picture, band, colours, picture_plot
from moveout_app.cli.calls import Call, call
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.display import as_section
from moveout_app.shell.panes.fields import Number, Setting, Tick
from moveout_app.shell.panes.forms import form
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import State
from moveout_app.shell.state.store import Store

AREA_SETTINGS = "supergather_inlines", "azimuth", "azimuth_width"
_HINTS = "Drag to keep one sector.", "Right-click keeps all."


class _Azimuth(Setting):
    """A plain number, for a box that is out of use while every azimuth is kept."""

    def __init__(self, store: Store) -> None:
        super().__init__(store, "processing", "azimuth")
        self.declared = replace(self.declared, unset="")

    @property
    def value(self) -> float:
        return super().value or 0.0


def area_form(store: Store) -> QWidget:
    """The settings of `AREA_SETTINGS`. It is hidden on a 2-D line, unless a sector is in force."""
    inlines = Number(Setting(store, "processing", "supergather_inlines"))
    azimuth, width = Number(_Azimuth(store)), Number(Setting(store, "processing", "azimuth_width"))
    is_limited = Tick("Keep one sector")
    is_limited.clicked.connect(
        lambda is_on: edits.set_setting(store, "processing", "azimuth", 0.0 if is_on else None)
    )
    group = form(
        "3-D",
        ("Inlines merged", inlines, inlines.toolTip()),
        ("", is_limited, "Leave out the traces whose azimuths lie outside a sector."),
        ("Azimuth", azimuth, azimuth.toolTip()),
        ("Width", width, width.toolTip()),
    )

    def show() -> None:
        state = store.state
        has_sector = state.work.processing.azimuth is not None
        group.setVisible(state.is_3d or has_sector)
        inlines.setEnabled(state.is_area)
        is_limited.setChecked(has_sector)
        azimuth.setEnabled(has_sector)
        width.setEnabled(has_sector)

    store.changed.connect(show)
    return group


def _picture(state: State) -> Job[Picture]:
    """Of every azimuth, so that a sector can be seen among the rest."""
    line = state.session
    line.set("processing", azimuth=None, azimuth_width=math.pi)
    return as_section(line.azimuth_gather.job(state.cmp), state)


class AzimuthPane(Pane):
    """The NMO gather in order of azimuth, where azimuthal moveout makes a reflection a wave."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "By azimuth")
        self._picture: Picture | None = None
        self.plot = self.add_plot(PlotView(down=self.links.time, wheel="y"))
        self.plot.on_press = self._press
        self._pictures = self.subscribe(context.workers.gather, self.title, self._receive)

    def command(self) -> Call:
        return call("gather", cmp=self.store.state.cmp, by_azimuth=True)

    def forget(self) -> None:
        self._picture = None

    def draw(self, state: State) -> None:
        if not state.work.picks:
            self.show_empty("Click a peak of the spectrum, or press A, to flatten the gather.")
            return
        self.follow_cmp(self._pictures, _picture)
        self._show(state)

    def _receive(self, picture: Picture, cmp: int) -> None:
        self._picture = picture
        self.name_cmp(cmp)
        self._show(self.store.state)

    def _show(self, state: State) -> None:
        processing = state.work.processing
        sector = processing.azimuth, processing.azimuth_width
        if self._picture and self.plot.needs_drawing(self._picture, sector, state.view.wiggle):
            plot = picture_plot(
                self._picture, colours.GREYS, *_sector_shades(*sector), is_wiggle=state.view.wiggle,
                has_bar=False,
            )  # fmt: skip
            self.plot.draw(plot.within((0, math.pi)), state.unit, *_HINTS)

    def _press(self, start: Pointer) -> Gesture:
        if start.is_right:
            return Gesture(click=lambda: self._keep(None, azimuth=None))
        gesture = object()

        def drag(to: Pointer) -> None:
            ends = round(math.degrees(start.x)), round(math.degrees(to.x))
            middle, width = sum(ends) / 2, max(abs(ends[1] - ends[0]), 1)
            self._keep(gesture, azimuth=math.radians(middle), azimuth_width=math.radians(width))

        return Gesture(drag)

    def _keep(self, gesture: object, **sector: float | None) -> None:
        with self.store.editing("Change the azimuths", gesture) as line:
            line.set("processing", **sector)


def _sector_shades(azimuth: float | None, width: float) -> list[Area]:
    """A sector that reaches past north or south comes back in at the other side."""
    if azimuth is None:
        return []
    middles = (azimuth % math.pi + turn for turn in (-math.pi, 0, math.pi))
    return [
        band((middle - width / 2, middle + width / 2), colours.TRIAL + "40", label="Kept")
        for middle in middles
    ]

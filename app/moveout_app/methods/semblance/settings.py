"""The one place where processing, the velocity scan and the display are set."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QWidget

from moveout.base import Quantity
from moveout_app.methods.conditioning.dip_fields import cut_rows
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Number, Switch
from moveout_app.shell.panes.forms import Folded, FormsPane, form
from moveout_app.shell.state.state import State
from moveout_app.shell.state.store import Store

_SWITCHES = (
    ("wiggle", "Wiggles", "Draw traces as wiggles (W)."),
    ("level", "Level traces", "Even out their decay, for display only, while no gain is set (L)."),
    ("contours", "Contours", "At 30, 50, 70 and 90% of full colour."),
    ("slowness_axis", "Slowness", "Scan evenly in slowness, on a slowness axis."),
    ("normalise", "Scale each time", "Bring up the spectrum's weak, deep events (N)."),
)


class SettingsPane(FormsPane):
    def __init__(self, context: Context) -> None:
        store = context.store
        self.dips, self._mutes = Folded("Dip filter", *cut_rows(store)), False
        groups = _scan(store), _processing(store), _display(store), self.dips
        super().__init__(context, "Settings", *groups)

    def draw(self, state: State) -> None:
        """The dip filter unfolds when it comes into use, so that it never acts unseen."""
        super().draw(state)
        mutes = state.work.processing.dip_filter.mutes
        if mutes and not self._mutes:
            self.dips.set_open(True)
        self._mutes = mutes


def _scan(store: Store) -> QWidget:
    number = partial(Number, store, "scan")
    return form(
        "Velocity scan",
        ("Slowest", number("vmin", Quantity.VELOCITY, (1, 99999), 100), "The lowest tried."),
        ("Fastest", number("vmax", Quantity.VELOCITY, (1, 99999), 100), "The highest tried."),
        ("Velocities", number("count", Quantity.NUMBER, (2, 5000), 25), "How many are tried."),
        (
            "Window",
            number("window", Quantity.DELAY, (0.001, 5000), 4, 3),
            "The time over which coherence is summed: about one period.",
        ),
    )


def _processing(store: Store) -> QWidget:
    number = partial(Number, store, "processing")
    return form(
        "Processing",
        (
            "Stretch mute",
            number("stretch", Quantity.NUMBER, (1.01, 100), 0.1, 2),
            "The largest t/t₀ that is kept.",
        ),
        (
            "Near offset",
            number("offset_min", Quantity.LENGTH, (0, 1e6), 50, 1, "nearest"),
            "Nearer traces are left out.",
        ),
        (
            "Far offset",
            number("offset_max", Quantity.LENGTH, (0, 1e6), 50, 1, "furthest"),
            "Further traces are left out.",
        ),
        (
            "Low cut",
            number("low_cut", Quantity.FREQUENCY, (0, 1e6), 2, 1, "off"),
            "Lower frequencies are filtered out.",
        ),
        (
            "High cut",
            number("high_cut", Quantity.FREQUENCY, (0, 1e6), 5, 1, "off"),
            "Higher frequencies are filtered out.",
        ),
        (
            "Time power",
            number("time_power", Quantity.NUMBER, (-6, 6), 0.5, 2),
            "Traces are multiplied by time to this power.",
        ),
        (
            "AGC",
            number("agc", Quantity.DELAY, (0, 1e5), 100, 1, "off"),
            "The window of automatic gain control.",
        ),
        (
            "Supergather",
            number("supergather", Quantity.NUMBER, (1, 99), 2),
            "The odd number of neighbouring CMPs that are analysed together.",
        ),
        ("", Switch(store, "processing", "balance", "Balance traces"), "Equalise their RMS."),
    )


def _display(store: Store) -> QWidget:
    number, switches = partial(Number, store, "view"), QWidget()
    grid = QGridLayout(switches)
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setSpacing(2)
    for place, (name, text, tip) in enumerate(_SWITCHES):
        switch = Switch(store, "view", name, text)
        switch.setToolTip(tip)
        grid.addWidget(switch, place // 2, place % 2, 1, 1 + (place == len(_SWITCHES) - 1))
    return Folded(
        "Display",
        (
            "Trace clip",
            number("clip", Quantity.FRACTION, (50, 100), 1, 1),
            "The percentile of amplitude that is drawn at full ink.",
        ),
        (
            "Panel clip",
            number("panel_clip", Quantity.FRACTION, (1, 100), 10),
            "The share of the spectrum's peak that is drawn at full colour.",
        ),
        ("", switches, ""),
    )

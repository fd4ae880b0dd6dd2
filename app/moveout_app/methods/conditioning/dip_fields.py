"""The dip filter's controls, for this page and for the line's settings."""

from functools import partial

from moveout.base import Quantity
from moveout_app.shell.panes.fields import Number, Switch
from moveout_app.shell.panes.forms import Row
from moveout_app.shell.state.store import Store

GROUP = "processing.dip_filter"
_UNIT = "A slope is dt/dx, one over the apparent velocity: 0.5 s/km is 500 µs/m, or 2000 m/s."


def slope_field(store: Store, name: str, zero: str) -> Number:
    return Number(store, GROUP, name, Quantity.SLOWNESS, (0, 100), 0.02, 4, zero)


def cut_rows(store: Store) -> list[Row]:
    cut, applied = partial(slope_field, store, zero="off"), Switch(store, GROUP, "applied", "")

    def show_use() -> None:
        settings = store.state.work.processing.dip_filter
        applied.setText("Apply, with its τ–p zone" if settings.has_zone else "Apply to the line")
        applied.setEnabled(settings.mutes)
        applied.setChecked(bool(settings))

    store.changed.connect(show_use)
    return [
        ("Gentlest slope", cut("low_cut"), f"Gentler events are removed. {_UNIT}"),
        ("Steepest slope", cut("high_cut"), f"Steeper events are removed. {_UNIT}"),
        ("", applied, "Filter every gather before any spectrum. Off, only the τ–p page shows it."),
    ]

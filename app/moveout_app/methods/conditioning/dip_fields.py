"""The dip filter's controls, for this page and for the line's settings."""

from collections.abc import Iterable
from typing import Any

from moveout_app.shell.panes.fields import Setting
from moveout_app.shell.panes.forms import SettingsForm
from moveout_app.shell.state.store import Store

DIP_FILTER = "processing.dip_filter"


def dip_form(store: Store, settings: Iterable[Setting], **layout: Any) -> SettingsForm:
    """Their form, whose switch shows whether the filter is in use."""
    form = SettingsForm(settings, **layout)
    applied = form["applied"]

    def show_use() -> None:
        dips = store.state.work.processing.dip_filter
        applied.setText("Apply, with its τ–p zone" if dips.has_zone else "Apply to the line")
        applied.setEnabled(dips.mutes)
        applied.setChecked(bool(dips))

    store.changed.connect(show_use)
    return form

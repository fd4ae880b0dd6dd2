"""The one place where processing, the velocity scan and the display are set."""

from moveout_app.methods.conditioning.azimuths import AREA_SETTINGS, area_form
from moveout_app.methods.conditioning.dip_fields import DIP_FILTER, dip_form
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.forms import FormsPane, SettingsForm, settings_in
from moveout_app.shell.state.state import State


class SettingsPane(FormsPane):
    def __init__(self, context: Context) -> None:
        store = context.store
        scan = SettingsForm(settings_in(store, "scan"))
        processing = SettingsForm(settings_in(store, "processing", but=["steady", *AREA_SETTINGS]))
        display = SettingsForm(settings_in(store, "view", but=["step"]), folded=["Display"])
        cuts = settings_in(store, DIP_FILTER, "low_cut", "high_cut", "applied")
        dips = dip_form(store, cuts, folded=["Mute"], titles={"Mute": "Dip filter"})
        self.dips, self._mutes = dips.groups["Mute"], False
        groups = *scan, *processing, area_form(store), *display, *dips
        super().__init__(context, "Settings", *groups)

    def draw(self, state: State) -> None:
        """The dip filter unfolds when it comes into use, so that it never acts unseen."""
        super().draw(state)
        mutes = state.work.processing.dip_filter.mutes
        if mutes and not self._mutes:
            self.dips.set_open(True)
        self._mutes = mutes

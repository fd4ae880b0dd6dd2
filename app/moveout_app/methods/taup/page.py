"""A shot or a CMP in τ–p, where the dip filter is drawn."""

from dataclasses import replace

from moveout.methods.dip_filter import DipMethod
from moveout_app.methods.conditioning.dip_fields import DIP_FILTER, dip_form
from moveout_app.methods.taup.choice import GatherChoice
from moveout_app.methods.taup.slant import SlantPane
from moveout_app.methods.taup.traces import PartPane, WholePane
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Number
from moveout_app.shell.panes.forms import FormsPane, form, settings_in
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import State
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.workspace import Workspace


class DipSettingsPane(FormsPane):
    """The dip filter's settings, and the velocities that give the angles."""

    def __init__(self, context: Context) -> None:
        store = context.store
        self.form = dip_form(store, settings_in(store, DIP_FILTER))
        velocities = settings_in(store, "converted", "water_velocity", "p_velocity")
        rows = (
            (label, Number(one), one.declared.help)
            for label, one in zip(("At the surface", "Below"), velocities, strict=True)
        )
        super().__init__(context, "Dip filter", *self.form, form("Velocities for angles", *rows))

    def draw(self, state: State) -> None:
        super().draw(state)
        method = state.work.processing.dip_filter.method
        self.form["damping"].setEnabled(method == DipMethod.LEAST_SQUARES)


class TaupWorkspace(Workspace):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.choice = choice = GatherChoice(context)
        self.dip_settings = DipSettingsPane(context)
        self.whole, self.slant = WholePane(context, choice), SlantPane(context, choice)
        self.kept, self.removed = (PartPane(context, choice, is_kept) for is_kept in (True, False))
        row = (self.whole, 22), (self.slant, 34), (self.kept, 22), (self.removed, 22)
        self.arrange([self.dip_settings], row)
        self.clear = self.tool(
            "Clear the mute", self._clear, "Remove both cuts and the zone", when=_has_mute
        )

    def step(self, direction: int) -> None:
        if self.choice.is_shot:
            self.choice.step(direction)
        else:
            super().step(direction)

    def _clear(self) -> None:
        own = self.store.state.work.processing.dip_filter
        cleared = replace(own, low_cut=0.0, high_cut=0.0, zone=())
        edits.set_setting(self.store, "processing", "dip_filter", cleared)


def _has_mute(state: State) -> bool:
    settings = state.work.processing.dip_filter
    return settings.mutes or bool(settings.zone)

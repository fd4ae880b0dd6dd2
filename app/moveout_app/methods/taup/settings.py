"""The dip filter's settings, and the velocities that give the angles."""

from moveout.methods.dip_filter import DipMethod
from moveout_app.methods.conditioning.dip_fields import DIP_FILTER, dip_form
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Number
from moveout_app.shell.panes.forms import FormsPane, form, settings_in
from moveout_app.shell.state.state import State


class DipSettingsPane(FormsPane):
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

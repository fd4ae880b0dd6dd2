"""The dip filter's settings, and the velocities that give the angles."""

from moveout.base import Quantity
from moveout.methods.dip_filter.settings import DipMethod
from moveout_app.methods.conditioning.dip_fields import GROUP, cut_rows, slope_field
from moveout_app.methods.converted.settings import layer_field
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import AUTOMATIC, Choice, Number
from moveout_app.shell.panes.forms import FormsPane, form
from moveout_app.shell.state.state import State

_METHODS = {
    DipMethod.SPARSE: "Sparse",
    DipMethod.LEAST_SQUARES: "Least squares",
    DipMethod.RHO: "Rho filter",
}
_METHOD_TIP = (
    "Sparse tells events from their aliases. The other two need closely spaced traces, "
    "and with no mute show their round trip."
)


class DipSettingsPane(FormsPane):
    def __init__(self, context: Context) -> None:
        store = context.store
        self.method = Choice(store, GROUP, "method", _METHODS)
        self.damping = Number(store, GROUP, "damping", Quantity.FRACTION, (0.0001, 100), 0.5, 4)
        transform = form(
            "Transform",
            ("Inverse", self.method, _METHOD_TIP),
            ("Damping", self.damping, "Of least squares, against the eigenvalues of events."),
            ("Reach", slope_field(store, "reach", AUTOMATIC), "The steepest slope transformed."),
        )
        angles = form(
            "Velocities for angles",
            (
                "At the surface",
                layer_field(store, "water_velocity", Quantity.VELOCITY),
                "The water's, at sea. By default the first reflection's.",
            ),
            (
                "Below",
                layer_field(store, "p_velocity", Quantity.VELOCITY),
                "One over the critical p. By default Dix's, down to the second reflection.",
            ),
        )
        super().__init__(context, "Dip filter", form("Mute", *cut_rows(store)), transform, angles)

    def draw(self, state: State) -> None:
        super().draw(state)
        self.damping.setEnabled(state.work.processing.dip_filter.method == DipMethod.LEAST_SQUARES)

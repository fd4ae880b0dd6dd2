"""The layers of the search for converted waves, and where it looks."""

from functools import partial

from moveout.base import Quantity
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import AUTOMATIC, Number, Switch
from moveout_app.shell.panes.forms import FormsPane, form
from moveout_app.shell.state.store import Store


def layer_field(store: Store, name: str, quantity: Quantity, zero: str = AUTOMATIC) -> Number:
    step = 50 if quantity is Quantity.VELOCITY else 10
    return Number(store, "converted", name, quantity, (0, 99999), step, 1, zero)


class SearchSettingsPane(FormsPane):
    def __init__(self, context: Context) -> None:
        store = context.store
        length = partial(layer_field, store, quantity=Quantity.LENGTH)
        velocity = partial(layer_field, store, quantity=Quantity.VELOCITY)

        def number(
            name: str,
            limits: tuple[float, float],
            step: float = 1,
            decimals: int = 0,
            zero: str = "",
        ) -> Number:
            return Number(store, "converted", name, Quantity.NUMBER, limits, step, decimals, zero)

        water = form(
            "Water",
            ("Velocity", velocity("water_velocity"), "By default the first reflection's."),
            ("Depth", length("water_depth"), "By default that of the first reflection."),
        )
        layer = form(
            "Layer under it",
            ("Thickness", length("thickness"), "By default down to the second reflection."),
            ("P velocity", velocity("p_velocity"), "By default Dix's interval velocity."),
            (
                "S velocity",
                velocity("s_velocity", zero="half of P"),
                "For the coefficients and the offset needed. The locus tries every S velocity.",
            ),
            ("Density ratio", number("density_ratio", (0.1, 10), 0.1, 2), "Over the water's."),
        )
        flat = "Search where the layers are flat."
        search = form(
            "Search",
            ("First CMP", number("first_cmp", (0, 2**31), 10, zero="first"), flat),
            ("Last CMP", number("last_cmp", (0, 2**31), 10, zero="last"), flat),
            ("Panels", number("panels", (1, 8)), "How many supergathers are shown."),
            ("CMPs in each", number("supergather", (1, 99), 2), "An odd number."),
            (
                "Stack at",
                velocity("trial_velocity"),
                "A click on a panel sets it; by default the peak's.",
            ),
            (
                "",
                Switch(store, "converted", "post_critical", "Past the critical p only"),
                "Dip filter out every P reflection from under the sea floor, if offsets allow.",
            ),
        )
        super().__init__(context, "PSSP search", water, layer, search)

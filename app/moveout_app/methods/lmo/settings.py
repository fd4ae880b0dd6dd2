"""How the Snell image is made."""

from functools import partial

from moveout.base import Quantity
from moveout.methods.lmo.settings import LmoMethod
from moveout_app.render.text import plain_label
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import AUTOMATIC, Choice, Number, Switch
from moveout_app.shell.panes.forms import Folded, form, scrolling
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_METHODS = {
    LmoMethod.PHASE_SHIFT: "Phase shift",
    LmoMethod.STOLT: "Stolt",
    LmoMethod.FIFTEEN_CONSTANT: "15°, constant v",
    LmoMethod.FIFTEEN: "15°, v(τ)",
    LmoMethod.FIFTEEN_RANGE: "15°, v(h, τ)",
}
_HINT = (
    "Click a focus to pick it. The grid reads RMS velocity, and the number between two foci is "
    "their interval velocity. Rings mark where the hyperbolic picks should focus."
)


class LmoSettingsPane(Pane):
    has_figure = False

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Settings")
        store = self.store
        number = partial(Number, store, "lmo")
        self.method = Choice(store, "lmo", "method", _METHODS)
        self._velocity, self._slowest, self._fastest = (
            number(name, Quantity.VELOCITY, (0, 99999), 100, zero=AUTOMATIC)
            for name in ("velocity", "vmin", "vmax")
        )
        self._aperture = number("aperture", Quantity.FRACTION, (5, 500), 5)
        self._filter = Switch(store, "lmo", "filter_stepouts", "Stepout filter")
        self._frequency = number("stepout_frequency", Quantity.FREQUENCY, (0, 1e5), 1, 2, AUTOMATIC)
        imaging = form(
            "Method",
            (
                "",
                self.method,
                "Phase shift is exact, Stolt is fastest, and v(h, τ) needs no picks.",
            ),
            (
                "Velocity",
                self._velocity,
                "One velocity to image with, and the iteration's v̂. By default the picks'.",
            ),
            ("v(h, τ) from", self._slowest, "The lowest velocity of v(h, τ)."),
            ("v(h, τ) to", self._fastest, "The highest velocity of v(h, τ)."),
        )
        angles = Folded(
            "Angles",
            (
                "",
                Switch(store, "lmo", "limit_angles", "Limit the angles"),
                "Foci are wider, but a wrong imaging velocity hardly moves them.",
            ),
            ("Rays p₀ ±", self._aperture, "The ray parameters that are kept, as a share of p₀."),
            ("", self._filter, "Damp steep events as the 15° equation goes down."),
            ("ω₀ / 2π", self._frequency, "The strength of the stepout filter."),
        )
        merged = Number(store, "processing", "supergather", Quantity.NUMBER, (1, 99), 2)
        gather = form(
            "Gather",
            ("Supergather", merged, "CMPs merged, here and on every page. It fills in offsets."),
        )
        self.column.addWidget(scrolling(imaging, gather, angles, plain_label(_HINT, wrap=True)))

    def draw(self, state: State) -> None:
        self.reveal()
        lmo = state.work.lmo
        has_range = lmo.method is LmoMethod.FIFTEEN_RANGE
        for bound in (self._slowest, self._fastest):
            bound.setEnabled(has_range)
        self._aperture.setEnabled(lmo.limit_angles)
        self._filter.setEnabled(lmo.method.is_fifteen and not has_range)
        self._frequency.setEnabled(has_range or (lmo.method.is_fifteen and lmo.filter_stepouts))

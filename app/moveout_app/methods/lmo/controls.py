"""The settings of LMO: their pane, and the slider of p₀."""

import math

from moveout.methods.lmo import STEEPEST_SINE, LmoMethod, round_p0
from moveout_app.render.text import plain_label
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Number, Setting
from moveout_app.shell.panes.forms import FormsPane, SettingsForm, form, settings_in
from moveout_app.shell.panes.ray_slider import RaySlider
from moveout_app.shell.state.state import State
from moveout_app.shell.state.store import Store

_NOTCHES = 200
_GENTLEST_SINE = 0.1
_STICKS_WITHIN = 2
_TIP = "The ray parameter dt/dx of the Snell wave. A larger one moves foci to longer offsets."
_HINT = (
    "Click a focus to pick it. The grid reads RMS velocity, and the number between two foci is "
    "their interval velocity. Rings mark where the hyperbolic picks should focus."
)


class LmoSettingsPane(FormsPane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Settings")
        self.form = SettingsForm(settings_in(self.store, "lmo", but=["p0"]), folded=["Angles"])
        merged = Number(Setting(self.store, "processing", "supergather"))
        gather = form(
            "Gather",
            ("Supergather", merged, "CMPs merged, here and on every page. It fills in offsets."),
        )
        imaging, *others = self.form
        self.add_forms(imaging, gather, *others, plain_label(_HINT, wrap=True))

    def draw(self, state: State) -> None:
        self.reveal()
        lmo = state.work.lmo
        has_range = lmo.method is LmoMethod.FIFTEEN_RANGE
        is_used = {
            "vmin": has_range,
            "vmax": has_range,
            "aperture": lmo.limit_angles,
            "filter_stepouts": lmo.method.is_fifteen and not has_range,
            "stepout_frequency": has_range or (lmo.method.is_fifteen and lmo.filter_stepouts),
        }
        for name in is_used:
            self.form[name].setEnabled(is_used[name])


class P0Slider(RaySlider):
    """Notches of equal ratio across the scan's velocities. It sticks at a p₀ that has foci."""

    def __init__(self, store: Store) -> None:
        super().__init__(Setting(store, "lmo", "p0"), "0", (0, _NOTCHES), _TIP)

    def slope_at(self, notch: int) -> float:
        state, (low, high) = self.store.state, self._range
        picked = state.work.lmo.foci_at(state.cmp) if self.track.isSliderDown() else ()
        near = (one for one in picked if abs(self.notch_of(one) - notch) <= _STICKS_WITHIN)
        return next(near, round_p0(low * (high / low) ** (notch / _NOTCHES), state.unit))

    def notch_of(self, slope: float) -> float:
        low, high = self._range
        return _NOTCHES * math.log(max(slope / low, 1)) / math.log(high / low)

    @property
    def _range(self) -> tuple[float, float]:
        scan = self.store.state.work.scan
        return _GENTLEST_SINE / scan.vmax, STEEPEST_SINE / scan.vmin

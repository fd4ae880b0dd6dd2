"""The slider and the box that set p₀."""

import math

from moveout.methods.lmo import STEEPEST_SINE, round_p0
from moveout_app.shell.panes.fields import Setting
from moveout_app.shell.panes.ray_slider import RaySlider
from moveout_app.shell.state.store import Store

_NOTCHES = 200
_GENTLEST_SINE = 0.1
_STICKS_WITHIN = 2
_TIP = "The ray parameter dt/dx of the Snell wave. A larger one moves foci to longer offsets."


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

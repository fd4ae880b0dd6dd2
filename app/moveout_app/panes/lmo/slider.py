"""The slider and the box that set p₀."""

import math

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSlider, QWidget

from moveout.data.units import Quantity
from moveout.spectra.snell.coordinates import STEEPEST_SINE
from moveout.spectra.snell.plan import round_p0
from moveout_app.panes.fields import Number, Setting
from moveout_app.state.store import Store

_NOTCHES = 200
_GENTLEST_SINE = 0.1
_STICKS_WITHIN = 2
_TIP = "The ray parameter dt/dx of the Snell wave. A larger one moves foci to longer offsets."


class P0Slider(QWidget):
    """Notches of equal ratio across the scan's velocities. It sticks at a p₀ that has foci."""

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store, self._setting = store, Setting(store, "lmo", "p0")
        self._gesture = object()
        self.track = QSlider(Qt.Orientation.Horizontal)
        self.track.setMaximum(_NOTCHES)
        self.track.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.track.setAccessibleName("p₀")
        self.box = Number(store, "lmo", "p0", Quantity.SLOWNESS, (0, 99), 0.01, 4, "automatic")
        self.box.setAccessibleName("p₀")
        self.box.setFixedWidth(112)
        self.track.setToolTip(_TIP)
        self.box.setToolTip(f"{_TIP} 0 takes it from the picks, and shows it in brackets.")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(QLabel("p₀"))
        layout.addWidget(self.track, 1)
        layout.addWidget(self.box)
        self.track.sliderPressed.connect(self._start_gesture)
        self.track.sliderReleased.connect(self._start_gesture)
        self.track.valueChanged.connect(self._slide)

    def show_p0(self, p0: float) -> None:
        """The p₀ in use, which the box names even while it is left to the picks."""
        shown = self._store.state.unit.show(p0, Quantity.SLOWNESS)
        self.box.setSpecialValueText(f"({shown})" if p0 else "automatic")
        if p0 and not self.track.isSliderDown():
            with QSignalBlocker(self.track):
                self.track.setValue(round(self._notch(p0)))

    @property
    def _range(self) -> tuple[float, float]:
        scan = self._store.state.work.scan
        return _GENTLEST_SINE / scan.vmax, STEEPEST_SINE / scan.vmin

    def _notch(self, p0: float) -> float:
        low, high = self._range
        return _NOTCHES * math.log(p0 / low) / math.log(high / low)

    def _start_gesture(self) -> None:
        self._gesture = object()

    def _slide(self, notch: int) -> None:
        state, (low, high) = self._store.state, self._range
        p0 = round_p0(low * (high / low) ** (notch / _NOTCHES), state.unit)
        picked = state.work.lmo.foci_at(state.cmp) if self.track.isSliderDown() else ()
        near = (one for one in picked if abs(self._notch(one) - notch) <= _STICKS_WITHIN)
        self._setting.set(next(near, p0), self._gesture)

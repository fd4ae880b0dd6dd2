"""The controls that the beam panes keep in their headers."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QHBoxLayout, QLabel, QMenu, QSlider, QToolButton, QWidget

from moveout.data.units import Quantity
from moveout.picking.beam_defaults import steepest_slope
from moveout_app.panes.fields import Setting, SpinBox
from moveout_app.state.store import Store

_NOTCHES = 400
_TIPS = {
    "ph": "The ray parameter p_h = dt/dh: the slope of the beams in half-offset",
    "py": "The ray parameter p_y = dt/dy: the slope of the beams along the line",
}


class SlopeSlider(QWidget):
    """Edits the setting 'ph' or 'py'. Its notches are finest at the usual, gentle slopes."""

    def __init__(self, store: Store, name: str) -> None:
        super().__init__()
        self._store, self._setting, self._name = store, Setting(store, "beam", name), name
        self._gesture: object = None
        self._suggested = 0.0
        is_signed = name == "py"
        self.track = QSlider(Qt.Orientation.Horizontal)
        self.track.setRange(-_NOTCHES if is_signed else 1, _NOTCHES)
        self.track.setMinimumWidth(50)
        self.track.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.box = SpinBox(-1000 if is_signed else 0.0001, 1000, 4)
        self.box.setStepType(SpinBox.StepType.AdaptiveDecimalStepType)
        self.box.setButtonSymbols(SpinBox.ButtonSymbols.NoButtons)
        self.box.setFixedWidth(self.fontMetrics().horizontalAdvance("-0.0000 s/kft") + 10)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(QLabel(f"p<sub>{name[1]}</sub>"))
        for control in (self.track, self.box):
            control.setAccessibleName(f"p_{name[1]}")
            layout.addWidget(control)
        self.track.sliderPressed.connect(self._hold)
        self.track.valueChanged.connect(self._slide)
        self.box.valueChanged.connect(self._type)
        store.changed.connect(self._show)

    def show_in_use(self, slope: float) -> None:
        """Say which slope a result was made with, for when the data chose it."""
        self._suggested = slope
        self._show()

    @property
    def _scale(self) -> float:
        return self._store.state.unit.scale(Quantity.SLOWNESS)

    def _hold(self) -> None:
        self._gesture = object()

    def _slide(self, notch: int) -> None:
        slope = steepest_slope(self._store.state.work.scan) * notch * abs(notch) / _NOTCHES**2
        gesture = self._gesture if self.track.isSliderDown() else self._name
        self._setting.set(float(f"{slope * self._scale:.3g}") / self._scale, gesture)

    def _type(self, shown: float) -> None:
        self._setting.set(shown / self._scale)
        self._show()

    def _show(self) -> None:
        state, value = self._store.state, self._setting.value
        is_open = value is None or (self._name == "ph" and not value)
        slope, symbol = self._suggested if is_open else value, state.unit.symbol(Quantity.SLOWNESS)
        self.setToolTip(f"{_TIPS[self._name]}, in {symbol}.")
        share = math.copysign(math.sqrt(abs(slope) / steepest_slope(state.work.scan)), slope)
        with QSignalBlocker(self.track), QSignalBlocker(self.box):
            self.box.setSuffix(f" {symbol}")
            self.box.setValue(slope * self._scale)
            if not self.track.isSliderDown():
                self.track.setValue(round(_NOTCHES * share))


class ViewMenu(QToolButton):
    """A button whose menu holds groups of choices, of which one in each is checked."""

    changed = Signal()

    def __init__(self, tip: str) -> None:
        super().__init__(autoRaise=True)
        self.setText("Show")
        self.setToolTip(tip)
        self.setMenu(QMenu(self))
        self.setPopupMode(self.ToolButtonPopupMode.InstantPopup)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def add_choices(self, titles: Sequence[str]) -> QActionGroup:
        """The first is checked."""
        group = QActionGroup(self)
        self.menu().addSeparator()
        for title in titles:
            group.addAction(title).setCheckable(True)
        group.actions()[0].setChecked(True)
        group.triggered.connect(self.changed)
        self.menu().addActions(group.actions())
        return group


def chosen(group: QActionGroup) -> int:
    return group.actions().index(group.checkedAction())

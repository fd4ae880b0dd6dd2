"""The slider and box of a ray parameter, in a pane's header."""

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QWidget

from moveout.base import Quantity
from moveout_app.shell.panes.fields import Setting, SpinBox, Track

_STEEPEST = 1000


class RaySlider(QWidget):
    """The box shows the value in use, in italics while the data choose it.

    A subclass says which slope lies at which notch. A signed slope is automatic when it is None,
    and another when it is zero.
    """

    def __init__(self, setting: Setting, index: str, notches: tuple[int, int], tip: str) -> None:
        super().__init__()
        self.store, self._setting, self._suggested = setting.store, setting, 0.0
        self._is_signed = notches[0] < 0
        self.track, self.box = Track(*notches), SpinBox(-_STEEPEST * self._is_signed, _STEEPEST, 4)
        self.track.setMinimumWidth(50)
        self.box.setStepType(SpinBox.StepType.AdaptiveDecimalStepType)
        self.box.setButtonSymbols(SpinBox.ButtonSymbols.NoButtons)
        self._fit_box()
        self.track.setToolTip(tip)
        self.box.setToolTip(
            f"{tip}\nItalics mean automatic" + ("." if self._is_signed else "; type 0 for that.")
        )
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(QLabel(f"p<sub>{index}</sub>"))
        for control in (self.track, self.box):
            control.setAccessibleName(f"p_{index}")
            layout.addWidget(control)
        self.track.valueChanged.connect(self._slide)
        self.box.valueChanged.connect(self._type)
        self.store.changed.connect(self._show)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._fit_box()

    def _fit_box(self) -> None:
        self.box.setFixedWidth(self.fontMetrics().horizontalAdvance("-0.0000 s/kft") + 10)

    def slope_at(self, notch: int) -> float:
        raise NotImplementedError

    def notch_of(self, slope: float) -> float:
        raise NotImplementedError

    def show_in_use(self, slope: float) -> None:
        """Say which slope a result was made with, for when the data chose it."""
        self._suggested = slope
        self._show()

    @property
    def scale(self) -> float:
        return self.store.state.unit.scale(Quantity.SLOWNESS)

    def _slide(self, notch: int) -> None:
        self._setting.set(self.slope_at(notch), self.track.gesture)

    def _type(self, shown: float) -> None:
        self._setting.set(shown / self.scale)
        self._show()

    def _show(self) -> None:
        value, font = self._setting.value, self.font()
        is_automatic = value is None if self._is_signed else not value
        slope = self._suggested if is_automatic else value
        font.setItalic(is_automatic)
        self.box.setFont(font)
        self.track.show_notch(self.notch_of(slope))
        self.box.display(slope, self.store.state.unit, Quantity.SLOWNESS)

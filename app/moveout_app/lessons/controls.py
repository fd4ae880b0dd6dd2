"""Large controls, in SI units."""

import math
from collections.abc import Callable, Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QGridLayout,
    QHBoxLayout,
    QPushButton,
    QSlider,
    QStyle,
    QWidget,
)

from moveout_app.lessons.style import GREY, rich_label, sized, typeset

_HANDLE = 20
_LOOK = f"""
QSlider {{ min-height: {_HANDLE + 2}px }}
QSlider::groove {{ height: 6px; border-radius: 3px; background: {GREY} }}
QSlider::handle {{ width: {_HANDLE}px; margin: -7px 0; border-radius: 10px; background: #2b7fc4 }}
QSlider::handle:focus {{ background: #55aef5 }}
"""
_CHOSEN = ":checked { background: #2b7fc4; color: white; border-radius: 3px; padding: 4px }"
_RATIO_NOTCHES = 600


def metres(value: float) -> str:
    return f"{value:.0f} m"


class _Track(QSlider):
    """The handle comes to the pointer, in place of paging towards it."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at, span = round(event.position().x()) - _HANDLE // 2, self.width() - _HANDLE
        if event.buttons() & Qt.MouseButton.LeftButton:
            self.setValue(QStyle.sliderValueFromPosition(0, self.maximum(), at, span))


class Slider(QWidget):
    """A named value, in notches of `step`, or of equal ratio if there is none.

    `moved` follows only the user's own hand; `changed` follows `set` too.
    """

    changed = Signal()
    moved = Signal()

    def __init__(
        self,
        name: str,
        limits: tuple[float, float],
        value: float,
        step: float = 0,
        wording: Callable[[float], str] = metres,
    ) -> None:
        super().__init__()
        self.value = self._first = value
        self._limits, self._step, self._wording = limits, step, wording
        self.track, self.reading = _Track(Qt.Orientation.Horizontal), rich_label()
        self.track.setStyleSheet(_LOOK)
        self.track.setAccessibleName(name)
        self.track.setMaximum(self._notch(limits[1]))
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(rich_label(name), 0, 0)
        layout.addWidget(self.reading, 0, 1, Qt.AlignmentFlag.AlignRight)
        layout.addWidget(self.track, 1, 0, 1, 2)
        self._show()
        self.track.valueChanged.connect(self._follow_track)

    def set(self, value: float) -> None:
        low, high = self._limits
        value = min(max(value, low), high)
        if self._step:
            value = min(round(value / self._step) * self._step, high)
        if value != self.value:
            self.value = value
            self._show()
            self.changed.emit()

    def reset(self) -> None:
        self.set(self._first)

    def _notch(self, value: float) -> int:
        low, high = self._limits
        if self._step:
            return round((value - low) / self._step)
        return round(_RATIO_NOTCHES * math.log(value / low) / math.log(high / low))

    def _follow_track(self, notch: int) -> None:
        low, high = self._limits
        self.moved.emit()
        if self._step:
            self.set(low + notch * self._step)
        else:
            self.set(low * (high / low) ** (notch / _RATIO_NOTCHES))

    def _show(self) -> None:
        self.reading.setText(typeset(f"<b>{self._wording(self.value)}</b>"))
        with QSignalBlocker(self.track):
            self.track.setValue(self._notch(self.value))


def button(text: str, tip: str = "") -> QPushButton:
    made = sized(QPushButton(text))
    made.setToolTip(tip)
    made.setMinimumWidth(40)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return made


def row(*widgets: QWidget) -> QWidget:
    made = QWidget()
    layout = QHBoxLayout(made)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(4)
    for widget in widgets:
        layout.addWidget(widget)
    return made


class Options(QButtonGroup):
    """Buttons in a `row`, of which one is down."""

    def __init__(self, titles: Sequence[str]) -> None:
        super().__init__()
        for index, title in enumerate(titles):
            option = button(title)
            option.setCheckable(True)
            option.setStyleSheet(_CHOSEN)
            option.setChecked(index == 0)
            self.addButton(option, index)
        self.row = row(*self.buttons())

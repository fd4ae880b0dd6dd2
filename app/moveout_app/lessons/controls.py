"""Large controls, in SI units."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, Protocol

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPalette
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QPushButton, QSlider, QStyle, QWidget

from moveout.base import require
from moveout_app.lessons.style import GREY, rich_label, typeset

_HANDLE, _BLUE = 20, "#2b7fc4"
_LOOK = f"""
QSlider {{ min-height: {_HANDLE + 2}px }}
QSlider::groove {{ height: 6px; border-radius: 3px; background: {GREY} }}
QSlider::handle {{ width: {_HANDLE}px; margin: -7px 0; border-radius: 10px; background: {_BLUE} }}
QSlider::handle:focus {{ background: #55aef5 }}
"""
_RATIO_NOTCHES = 600


def metres(value: float) -> str:
    return f"{value:.0f} m"


def per_cent(fraction: float) -> str:
    return f"{fraction:.0%}"


class Control(Protocol):
    """One part of a lesson's state. `first` is the value that the lesson opens with."""

    value: Any
    first: Any
    changed: Any

    def set(self, value: Any) -> None: ...

    def parsed(self, stored: Any) -> Any:
        """The value that a saved lesson holds. An error says what it "must be"."""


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
        self.value = self.first = value
        self.limits, self._step, self._wording = limits, step, wording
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
        if (value := self.snapped(value)) != self.value:
            self.value = value
            self._show()
            self.changed.emit()

    def parsed(self, stored: Any) -> float:
        low, high = self.limits
        is_within = type(stored) in (int, float) and low <= stored <= high
        require(is_within, f"must be a number from {low:g} to {high:g}")
        return float(stored)

    def snapped(self, value: float) -> float:
        """The nearest value that the slider can take."""
        if self._step:
            value = round(round(value / self._step) * self._step, 9)
        return float(min(max(value, self.limits[0]), self.limits[1]))

    def _notch(self, value: float) -> int:
        low, high = self.limits
        if self._step:
            return round((value - low) / self._step)
        return round(_RATIO_NOTCHES * math.log(value / low) / math.log(high / low))

    def _follow_track(self, notch: int) -> None:
        low, high = self.limits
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
    made = QPushButton(text)
    made.setToolTip(tip)
    made.setMinimumWidth(40)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return made


def row(*widgets: QWidget) -> QWidget:
    _line_up(made := QWidget(), widgets)
    return made


def _line_up(parent: QWidget, widgets: Iterable[QWidget]) -> None:
    layout = QHBoxLayout(parent)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(4)
    for widget in widgets:
        layout.addWidget(widget)


def _light_up(option: QPushButton, is_chosen: bool) -> None:
    """By its palette, as with a style sheet it would follow neither the theme nor the font."""
    palette = QPalette()
    if is_chosen:
        palette.setColor(QPalette.ColorRole.Button, QColor(_BLUE))
        palette.setColor(QPalette.ColorRole.ButtonText, QColor("white"))
    option.setPalette(palette)


class Options(QWidget):
    """Buttons in a row. The `value` is the title of the one that is down."""

    changed = Signal()

    def __init__(self, titles: Iterable[str]) -> None:
        super().__init__()
        self.buttons = {title: button(title) for title in titles}
        self.value = self.first = next(iter(self.buttons))
        for title, option in self.buttons.items():
            option.setCheckable(True)
            option.setAutoExclusive(True)
            option.toggled.connect(partial(_light_up, option))
            option.clicked.connect(partial(self.set, title))
        self.buttons[self.value].setChecked(True)
        _line_up(self, self.buttons.values())

    def set(self, value: str) -> None:
        self.buttons[value].setChecked(True)
        if value != self.value:
            self.value = value
            self.changed.emit()

    def parsed(self, stored: object) -> str:
        require(stored in [*self.buttons], f"must be one of: {', '.join(self.buttons)}")
        return str(stored)

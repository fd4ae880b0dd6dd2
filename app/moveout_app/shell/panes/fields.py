"""Controls that each show, and edit, one setting of the state."""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from operator import attrgetter
from typing import Any, Protocol, cast, get_type_hints

from PySide6.QtCore import QEvent, QLocale, QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QPushButton, QSlider, QWidget

from moveout.base import AUTOMATIC, Declaration, Quantity, Unit, declarations
from moveout.session import Work
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import View
from moveout_app.shell.state.store import Store

_UNIT_NAMES = {"%": "per cent", "°": "degrees", "m": "metres", "ft": "feet", "s": "seconds"}

_BOXES = {
    Quantity.NUMBER: (0.1, 2, 1e6), Quantity.FRACTION: (1, 2, 1e4), Quantity.TIME: (0.1, 3, 1e3),
    Quantity.DELAY: (10, 2, 1e5), Quantity.FREQUENCY: (2, 2, 1e6), Quantity.LENGTH: (50, 2, 1e6),
    Quantity.VELOCITY: (100, 1, 99999), Quantity.SLOWNESS: (0.02, 4, 1e3),
    Quantity.WAVENUMBER: (0.1, 3, 1e3), Quantity.ANGLE: (5, 0, 360),
    Quantity.DENSITY: (0.1, 3, 100),
}  # fmt: skip
"""A box's step, its decimals, and where it ends if the setting does not, in the unit shown."""
_COUNTS = 1, 0, 2**31


class Editable(Protocol):
    """A value that a control shows and edits. `follow` is given what to call on a change."""

    @property
    def declared(self) -> Declaration: ...
    @property
    def value(self) -> Any: ...
    @property
    def unit(self) -> Unit: ...
    def set(self, value: Any, /) -> object: ...
    def follow(self, show: Callable[[], None], /) -> None: ...


def declared_in(group: str) -> Mapping[str, Declaration]:
    """The settings of 'view', or of one of the work's groups, such as 'processing.dip_filter'."""
    if group == "view":
        return declarations(View)
    return declarations(
        reduce(lambda kind, name: get_type_hints(kind)[name], group.split("."), Work)
    )


class Setting:
    """One setting of the state. `group` is as for `declared_in`."""

    def __init__(self, store: Store, group: str, name: str) -> None:
        self.store, self._group, self.declared = store, group, declared_in(group)[name]

    @property
    def value(self) -> Any:
        state = self.store.state
        group = state.view if self._group == "view" else attrgetter(self._group)(state.work)
        return getattr(group, self.declared.name)

    @property
    def unit(self) -> Unit:
        return self.store.state.unit

    def set(self, value: Any, gesture: object = None) -> bool:
        return edits.set_setting(self.store, self._group, self.declared.name, value, gesture)

    def follow(self, show: Callable[[], None]) -> None:
        self.store.changed.connect(show)


class SpinBox(QDoubleSpinBox):
    """Commits on Enter, and then hands the arrow keys back to the window.

    Its tooltip ends with its unit, and with the number that stands for a word such as 'off'.
    """

    def __init__(self, low: float, high: float, decimals: int = 0, step: float = 1) -> None:
        super().__init__(decimals=decimals, minimum=low, maximum=high, singleStep=step)
        self._tip = self._zero = ""
        self.setLocale(QLocale.c())
        self.setKeyboardTracking(False)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumWidth(88)

    def name_zero(self, word: str) -> None:
        """Say what the lowest value means."""
        self._zero = word
        self.setSpecialValueText(word)
        self.setToolTip(self._tip)

    def show_automatic(self, value: str) -> None:
        """Name the value that the data gave, if it is known."""
        if (text := f"auto, {value}" if value else AUTOMATIC) != self.specialValueText():
            self.setSpecialValueText(text)

    def show_unit(self, symbol: str) -> None:
        suffix = symbol if symbol in ("", "%", "°") else f" {symbol}"
        if suffix != self.suffix():
            self.setSuffix(suffix)
            self.setToolTip(self._tip)

    def display(self, value: float, unit: Unit, quantity: Quantity) -> None:
        """Show an SI value, as no edit of the user's. What is being typed stays, if it can."""
        shown = round(value * unit.scale(quantity), self.decimals())
        with QSignalBlocker(self):
            self.show_unit(unit.symbol(quantity))
            if shown != self.value():
                self.setValue(shown)

    def setToolTip(self, tip: str, /) -> None:
        self._tip, symbol = tip, self.suffix().strip()
        unit = f"In {_UNIT_NAMES.get(symbol, symbol)}." * bool(symbol)
        zero = f"Type {self.minimum():g} for “{self._zero}”." * bool(self._zero)
        super().setToolTip("\n".join(filter(None, [tip, f"{unit} {zero}".strip()])))

    def textFromValue(self, value: float) -> str:
        text = f"{value:.{self.decimals()}f}"
        return text.rstrip("0").rstrip(".") if "." in text else text

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            event.accept()
            self.window().setFocus()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling past a setting must not change it."""
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


class Number(SpinBox):
    """A number in the survey's unit, with the range and the words that were declared for it."""

    def __init__(self, setting: Editable) -> None:
        self._setting, one = setting, setting.declared
        self._most: float
        step, decimals, self._most = _COUNTS if one.kind is int else _BOXES[one.quantity]
        if 0 < (low := one.limits[0] * Unit.METRE.scale(one.quantity)) < 1:
            decimals = max(decimals, math.ceil(-math.log10(low) - 1e-9))
        super().__init__(0, 0, decimals, one.step or step)
        self._limit(Unit.METRE)
        self.name_zero(one.unset)
        _introduce(self, one)
        self.valueChanged.connect(self._commit)
        setting.follow(self._show)

    def _limit(self, unit: Unit) -> None:
        one, tick = self._setting.declared, 10.0 ** -self.decimals()
        low, high = (end * unit.scale(one.quantity) for end in one.limits)
        low, high = low + tick * (one.above is not None), high - tick * (one.below is not None)
        # Rounded inwards, so that an end is not refused when it comes back from feet.
        low = 0 if one.unset else tick * math.ceil(max(low, -self._most) / tick - 1e-6)
        high = min(high, one.form_max if one.form_max < math.inf else self._most)
        ends = round(low, 9), round(tick * math.floor(high / tick + 1e-6), 9)
        if ends != (self.minimum(), self.maximum()):
            with QSignalBlocker(self):
                self.setRange(*ends)

    def _show(self) -> None:
        self._limit(self._setting.unit)
        self.display(self._setting.value, self._setting.unit, self._setting.declared.quantity)

    def _commit(self, shown: float) -> None:
        one = self._setting.declared
        value = shown / self._setting.unit.scale(one.quantity)
        self._setting.set(round(value) if one.kind is int else value)
        self._show()


class Track(QSlider):
    """A slider whose `gesture` changes with each drag, so that a drag is one step of undo."""

    def __init__(self, low: int, high: int) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.gesture = object()
        self.setRange(low, high)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.sliderPressed.connect(self._begin_gesture)
        self.sliderReleased.connect(self._begin_gesture)

    def show_notch(self, notch: float) -> None:
        if not self.isSliderDown():
            with QSignalBlocker(self):
                self.setValue(round(notch))

    def _begin_gesture(self) -> None:
        self.gesture = object()


class Button(QPushButton):
    """Like every control, it leaves the keys with the window when clicked."""

    def __init__(self, text: str, run: Callable[[], object], tip: str = "") -> None:
        super().__init__(text)
        self.setToolTip(tip)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.clicked.connect(lambda: run())


class Tick(QCheckBox):
    def __init__(self, text: str, tip: str = "", is_checked: bool = False) -> None:
        super().__init__(text)
        self.setToolTip(tip)
        self.setChecked(is_checked)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)


class Switch(Tick):
    def __init__(self, setting: Editable) -> None:
        super().__init__(setting.declared.label, setting.declared.help)
        self.clicked.connect(lambda: setting.set(self.isChecked()))
        setting.follow(lambda: self.setChecked(setting.value))


class Combo(QComboBox):
    """A click leaves the keys with the window. Reached by Tab, it takes ↑ and ↓ for itself."""

    def __init__(self, titles: Iterable[str], tip: str = "") -> None:
        super().__init__()
        self.setToolTip(tip)
        self.addItems(list(titles))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def offer(self, names: list[str], chosen: str) -> None:
        """For a choice among names that come and go."""
        if names != [self.itemText(k) for k in range(self.count())]:
            self.clear()
            self.addItems(names)
        self.setCurrentText(chosen)

    def event(self, event: QEvent) -> bool:
        is_offer = event.type() == QEvent.Type.ShortcutOverride
        if is_offer and cast(QKeyEvent, event).key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            event.accept()
            return True
        return super().event(event)


class Choice(Combo):
    """`titles` are those of the values, if they are not the declared ones."""

    def __init__(self, setting: Editable, titles: Mapping[Any, str] | None = None) -> None:
        one = setting.declared
        titles = (
            titles or one.choices or {each: getattr(each, "value", each) for each in one.options}
        )
        super().__init__(titles.values())
        _introduce(self, one)
        self.activated.connect(lambda index: setting.set(list(titles)[index]))
        setting.follow(lambda: self.setCurrentText(titles.get(setting.value, "")))


def control_for(setting: Editable) -> Number | Switch | Choice | None:
    """The control that suits a setting's type. There is none for such things as a mute."""
    one = setting.declared
    if one.options:
        return Choice(setting)
    if one.kind is bool:
        return Switch(setting)
    return Number(setting) if one.kind in (int, float) and not one.is_optional else None


def _introduce(control: QWidget, declared: Declaration) -> None:
    control.setAccessibleName(declared.label)
    control.setToolTip(declared.help)

"""Controls that each show, and edit, one setting of the state."""

from collections.abc import Callable, Iterable, Mapping
from operator import attrgetter
from typing import Any, cast

from PySide6.QtCore import QEvent, QLocale, QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QPushButton, QSlider

from moveout.base import Quantity, Unit
from moveout_app.shell.state import edits
from moveout_app.shell.state.store import Store

_UNIT_NAMES = {"%": "per cent", "°": "degrees", "m": "metres", "ft": "feet", "s": "seconds"}

AUTOMATIC = "automatic"
"""What a box shows while its value is left to the data."""


class Setting:
    """`group` is 'view', or the name, perhaps dotted, of one of the work's groups of settings."""

    def __init__(self, store: Store, group: str, name: str) -> None:
        self.store, self._group, self._name = store, group, name

    @property
    def value(self) -> Any:
        state = self.store.state
        group = state.view if self._group == "view" else attrgetter(self._group)(state.work)
        return getattr(group, self._name)

    def set(self, value: Any, gesture: object = None) -> bool:
        return edits.set_setting(self.store, self._group, self._name, value, gesture)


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
    """A number in the survey's unit. `zero` names what the lowest value means."""

    def __init__(
        self,
        store: Store,
        group: str,
        name: str,
        quantity: Quantity,
        limits: tuple[float, float],
        step: float = 1,
        decimals: int = 0,
        zero: str = "",
    ) -> None:
        super().__init__(*limits, decimals, step)
        self._setting, self._quantity = Setting(store, group, name), quantity
        self.name_zero(zero)
        self.valueChanged.connect(self._commit)
        store.changed.connect(self._show)

    def _show(self) -> None:
        self.display(self._setting.value, self._setting.store.state.unit, self._quantity)

    def _commit(self, shown: float) -> None:
        value = shown / self._setting.store.state.unit.scale(self._quantity)
        is_count = self._quantity is Quantity.NUMBER and not self.decimals()
        self._setting.set(round(value) if is_count else value)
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
    def __init__(self, store: Store, group: str, name: str, text: str) -> None:
        super().__init__(text)
        setting = Setting(store, group, name)
        self.clicked.connect(lambda: setting.set(self.isChecked()))
        store.changed.connect(lambda: self.setChecked(setting.value))


class Combo(QComboBox):
    """A click leaves the keys with the window. Reached by Tab, it takes ↑ and ↓ for itself."""

    def __init__(self, titles: Iterable[str], tip: str = "") -> None:
        super().__init__()
        self.setToolTip(tip)
        self.addItems(list(titles))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def event(self, event: QEvent) -> bool:
        is_offer = event.type() == QEvent.Type.ShortcutOverride
        if is_offer and cast(QKeyEvent, event).key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            event.accept()
            return True
        return super().event(event)


class Choice(Combo):
    def __init__(self, store: Store, group: str, name: str, titles: Mapping[Any, str]) -> None:
        super().__init__(titles.values())
        setting, values = Setting(store, group, name), list(titles)
        self.activated.connect(lambda index: setting.set(values[index]))
        store.changed.connect(lambda: self.setCurrentText(titles.get(setting.value, "")))

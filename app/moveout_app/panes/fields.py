"""Controls that each show, and edit, one setting of the state."""

from collections.abc import Iterable, Mapping
from operator import attrgetter
from typing import Any, cast

from PySide6.QtCore import QEvent, QLocale, QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QFormLayout, QGroupBox, QWidget

from moveout.data.units import Quantity
from moveout_app.state import edits
from moveout_app.state.store import Store


class Setting:
    """`group` is 'view', or the name of one of the work's groups of settings, which may be dotted."""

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
    """Commits on Enter, and then hands the arrow keys back to the window."""

    def __init__(self, low: float, high: float, decimals: int = 0, step: float = 1) -> None:
        super().__init__(decimals=decimals, minimum=low, maximum=high, singleStep=step)
        self.setLocale(QLocale.c())
        self.setKeyboardTracking(False)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumWidth(88)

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
        self.setSpecialValueText(zero)
        self.valueChanged.connect(self._commit)
        store.changed.connect(self._show)

    def _show(self) -> None:
        unit = self._setting.store.state.unit
        shown = round(self._setting.value * unit.scale(self._quantity), self.decimals())
        suffix = f" {unit.symbol(self._quantity)}".rstrip()
        if (shown, suffix) != (self.value(), self.suffix()):
            with QSignalBlocker(self):
                self.setSuffix(suffix)
                self.setValue(shown)

    def _commit(self, shown: float) -> None:
        value = shown / self._setting.store.state.unit.scale(self._quantity)
        is_count = self._quantity is Quantity.NUMBER and not self.decimals()
        self._setting.set(round(value) if is_count else value)
        self._show()


class Switch(QCheckBox):
    def __init__(self, store: Store, group: str, name: str, text: str) -> None:
        super().__init__(text)
        setting = Setting(store, group, name)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.clicked.connect(lambda: setting.set(self.isChecked()))
        store.changed.connect(lambda: self.setChecked(setting.value))


class Combo(QComboBox):
    """A click leaves the keys with the window. Reached by Tab, it takes ↑ and ↓ for itself."""

    def __init__(self, titles: Iterable[str]) -> None:
        super().__init__()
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


def form(title: str, *rows: tuple[str, QWidget, str]) -> QGroupBox:
    """A titled group of rows, each a label (or none), a control and its tooltip."""
    box = QGroupBox(title)
    layout = QFormLayout(box)
    layout.setContentsMargins(6, 4, 4, 4)
    layout.setVerticalSpacing(2)
    for label, control, tip in rows:
        control.setToolTip(tip)
        if label:
            control.setAccessibleName(label)
            layout.addRow(label, control)
        else:
            layout.addRow(control)
    return box

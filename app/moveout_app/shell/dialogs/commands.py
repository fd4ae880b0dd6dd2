"""Every command, key and gesture, in one list to search. It is read from the menus and pages."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QLineEdit,
    QMenu,
    QMenuBar,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from moveout_app.render.text import plain_label

_GESTURES = {
    "Picks, residuals, foci, mutes, interfaces": (
        ("Add one", "Click"),
        ("Move it", "Drag"),
        ("Delete it", "Right-click, or click and Del"),
        ("Reverse snapping to peaks", "Shift"),
        ("Make a corner of an interface", "Shift+click"),
    ),
    "Gather": (
        ("Pick an event", "Drag along it"),
        ("Move a hyperbola", "Drag near its apex"),
        ("Bend it", "Drag further out"),
    ),
    "Velocity section": (
        ("Go to a pick", "Click"),
        ("Select a range", "Drag"),
        ("Select with a lasso", "Shift+drag"),
        ("Unselect", "Right-click"),
    ),
    "Base map": (
        ("Go to a bin", "Click"),
        ("Select bins, on the Field page", "Drag, or Shift+drag"),
    ),
    "Gather by azimuth": (("Keep one sector", "Drag"), ("Keep every azimuth", "Right-click")),
    "Stack, on the Horizons page": (("Follow a reflector", "Click"), ("Delete it", "Right-click")),
    "Horizon analysis": (("Redraw the curve", "Drag"), ("Exclude a stretch", "Right-drag")),
    "Section in depth, with Draw held region": (
        ("Hold a box", "Drag"),
        ("Hold a lasso", "Shift+drag"),
        ("Free it", "Right-click"),
    ),
    "Any plot": (
        ("Zoom", "Wheel"),
        ("Zoom one axis", "Wheel over it"),
        ("Zoom both", "Ctrl+wheel"),
        ("Pan", "Ctrl+drag, or middle button"),
        ("Export, or copy as a command", "⋯ in its header"),
    ),
}


class Entry(NamedTuple):
    """A gesture has no `tip`. It has no `run`, nor has a command that cannot be given now."""

    text: str
    place: str
    keys: str = ""
    tip: str = ""
    run: Callable[[], object] | None = None

    def matches(self, words: Iterable[str]) -> bool:
        whole = " ".join((self.text, self.place, self.keys, self.tip)).casefold()
        return all(word in whole for word in words)


def entry_of(action: QAction, place: str, run: Callable[[], object]) -> Entry:
    keys = (key.toString(QKeySequence.SequenceFormat.NativeText) for key in action.shortcuts())
    text, usable = _plain(action.text()), run if action.isEnabled() else None
    return Entry(text, place, " or ".join(keys), action.toolTip(), usable)


def menu_entries(
    holder: QMenuBar | QMenu, but: Collection[QMenu], path: tuple[str, ...] = ()
) -> Iterator[Entry]:
    inner = {menu.menuAction(): menu for menu in holder.findChildren(QMenu)}
    for action in holder.actions():
        if action in inner:
            if inner[action] not in but:
                yield from menu_entries(inner[action], but, (*path, _plain(action.text())))
        elif not action.isSeparator():
            yield entry_of(action, " ▸ ".join(path), action.trigger)


def _plain(text: str) -> str:
    return re.sub("&(.)", r"\1", text).strip()


class CommandList(QDialog):
    """`chosen` is what the user asked to run. `later` has entries that take a while to make."""

    def __init__(
        self, parent: QWidget, first: Iterable[Entry], later: Iterator[list[Entry]]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Commands, keys and gestures")
        self.chosen: Callable[[], object] | None = None
        self.entries: dict[QTreeWidgetItem, Entry] = {}
        self._later, self._is_steered = later, False
        self.search = QLineEdit(placeholderText="Type a word, such as export, mute or drag")
        self.list, self._tip = QTreeWidget(), plain_label(wrap=True)
        self.list.setRootIsDecorated(False)
        self.list.setHeaderLabels(["Command", "Where", "Keys or gesture"])
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.search.textChanged.connect(self._filter)
        self.list.currentItemChanged.connect(self._explain)
        self.list.itemDoubleClicked.connect(self._choose)
        column = QVBoxLayout(self)
        for part in (self.search, self.list, self._tip):
            column.addWidget(part)
        letter = self.fontMetrics().averageCharWidth()
        self.list.setColumnWidth(0, 46 * letter)
        self.list.setColumnWidth(1, 32 * letter)
        self.resize(116 * letter, 520)
        self._add(first)
        self._add(
            Entry(text, place, how) for place, rows in _GESTURES.items() for text, how in rows
        )
        self.filling = QTimer(self)
        self.filling.timeout.connect(self._add_more)
        self.filling.start()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            while self.filling.isActive() and not self._is_steered:
                self._add_more()
            self._choose(self.list.currentItem())
        elif event.key() in (
            Qt.Key.Key_Up,
            Qt.Key.Key_Down,
            Qt.Key.Key_PageUp,
            Qt.Key.Key_PageDown,
        ):
            self._is_steered = True
            self.list.keyPressEvent(event)
        else:
            super().keyPressEvent(event)

    def _add_more(self) -> None:
        if (more := next(self._later, None)) is None:
            self.filling.stop()
        else:
            self._add(more)

    def _add(self, entries: Iterable[Entry]) -> None:
        for entry in entries:
            item = QTreeWidgetItem(self.list, [entry.text, entry.place, entry.keys])
            self.entries[item] = entry
            if entry.tip and not entry.run:
                item.setForeground(0, self.palette().placeholderText())
        self._filter(is_typed=False)

    def _filter(self, *_: object, is_typed: bool = True) -> None:
        """Keep what has every word, and go to the command whose own name fits them best."""
        typed = self.search.text().casefold().strip()
        for item, entry in self.entries.items():
            item.setHidden(not entry.matches(typed.split()))

        def misfit(item: QTreeWidgetItem) -> tuple[bool, ...]:
            entry = self.entries[item]
            name = entry.text.casefold().rstrip("…")
            is_in_name = all(word in name for word in typed.split())
            return name != typed, not is_in_name, not entry.run

        self._is_steered = self._is_steered and not is_typed
        if not self._is_steered:
            found = (item for item in self.entries if not item.isHidden())
            self.list.setCurrentItem(min(found, key=misfit, default=None))  # type: ignore[arg-type]

    def _explain(self, item: QTreeWidgetItem | None) -> None:
        self._tip.setText(self.entries[item].tip if item else "Nothing has all these words.")

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        if item and (run := self.entries[item].run):
            self.chosen = run
            self.accept()

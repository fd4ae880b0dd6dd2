"""The sheet of gestures and keys. The keys are read from the menus, so it cannot fall behind."""

from collections.abc import Iterator
from html import escape

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QMenu,
    QMenuBar,
    QTextBrowser,
    QWidget,
)

_GESTURES = {
    "Picks, foci, mutes, interfaces": (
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
    "Stack, on the Horizons page": (("Follow a reflector", "Click"), ("Delete it", "Right-click")),
    "Horizon analysis": (("Redraw the curve", "Drag"), ("Exclude a stretch", "Right-drag")),
    "Any plot": (
        ("Zoom", "Wheel"),
        ("Zoom one axis", "Wheel over it"),
        ("Zoom both", "Ctrl+wheel"),
        ("Pan", "Ctrl+drag, or middle button"),
        ("Export, or copy as a command", "⋯ in its header"),
    ),
}


class ShortcutSheet(QDialog):
    def __init__(self, parent: QWidget, bar: QMenuBar) -> None:
        super().__init__(parent)
        self.setWindowTitle("Mouse and keys")
        menus = [menu for menu in bar.findChildren(QMenu) if menu.menuAction() in bar.actions()]
        self.keys = {menu.title().replace("&", ""): tuple(_keys_in(menu)) for menu in menus}
        layout = QGridLayout(self)
        for column, groups in enumerate((_GESTURES, self.keys)):
            page = QTextBrowser()
            page.setHtml(f"<table>{''.join(_rows(*group) for group in groups.items())}</table>")
            layout.addWidget(page, 0, column)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout.addWidget(buttons, 1, 1)
        self.resize(860, 620)


def _keys_in(menu: QMenu) -> Iterator[tuple[str, str]]:
    for action in menu.actions():
        if keys := action.shortcuts():
            native = (key.toString(QKeySequence.SequenceFormat.NativeText) for key in keys)
            yield action.text().replace("&", ""), " or ".join(native)
    for inner in menu.children():
        if isinstance(inner, QMenu):
            yield from ((f"{inner.title()} ▸ {text}", keys) for text, keys in _keys_in(inner))


def _rows(title: str, pairs: tuple[tuple[str, str], ...]) -> str:
    heading = f'<tr><th align="left" colspan="2" style="padding-top: 8px">{title}</th></tr>'
    rows = (f"<tr><td>{escape(what)}&emsp;</td><td>{escape(how)}</td></tr>" for what, how in pairs)
    return heading + "".join(rows) if pairs else ""

"""What the window shows until a line is open."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from moveout_app.render.text import plain_label, without_mnemonics
from moveout_app.shell.window.home import Home
from moveout_app.shell.window.opening import Opener

_RECENT_SHOWN = 4


class Welcome(QWidget):
    def __init__(self, opener: Opener, home: Home, teach: Callable[[], None]) -> None:
        super().__init__()
        self._opener, self._home = opener, home
        self._column = QVBoxLayout(self)
        self._column.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._column.setSpacing(10)
        self._column.addWidget(plain_label("Drop a prestack SEG-Y or SU line, or a project, here."))
        self._button("Open a line or a project…", opener.choose)
        self._button("Open the demo line", opener.open_demo)
        self.sweep = self._button("Show the resonance sweep", teach)
        self._column.addSpacing(10)
        self.recent = [
            self._button("", partial(self._reopen, index)) for index in range(_RECENT_SHOWN)
        ]

    def showEvent(self, event: QShowEvent) -> None:
        self._entries = self._home.recent
        for index, button in enumerate(self.recent):
            button.setFlat(True)
            button.setVisible(index < len(self._entries))
        for button, paths in zip(self.recent, self._entries, strict=False):
            button.setText(f"Reopen {without_mnemonics(paths[0].name)}")

    def _reopen(self, index: int) -> None:
        self._opener.open(self._entries[index])

    def _button(self, text: str, run: Callable[[], None]) -> QPushButton:
        button = QPushButton(text)
        button.clicked.connect(lambda: run())
        self._column.addWidget(button)
        return button

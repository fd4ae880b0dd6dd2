"""A button that steps through something at a steady pace."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QPushButton


class Player(QPushButton):
    """`advance` asks for the next picture, and returns False at the end.

    The owner calls `shown` when that picture arrives, so a slow machine skips none.
    """

    def __init__(self, text: str, pause_ms: int, advance: Callable[[], bool], tip: str) -> None:
        super().__init__(text)
        self.setToolTip(tip)
        self._text, self._advance = text, advance
        self.setCheckable(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._timer = QTimer(self, interval=pause_ms, singleShot=True)
        self._timer.timeout.connect(self._step)
        self.toggled.connect(self._switch)

    def shown(self) -> None:
        if self.isChecked() and not self._timer.isActive():
            self._timer.start()

    def stop(self) -> None:
        self.setChecked(False)

    def hideEvent(self, event: QHideEvent) -> None:
        self.stop()

    def _switch(self, is_playing: bool) -> None:
        self.setText("Pause" if is_playing else self._text)
        self._timer.stop()
        self.shown()

    def _step(self) -> None:
        if not self._advance():
            self.stop()

"""The banner for errors and warnings, and the status bar's progress. Neither blocks the user."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLabel,
    QProgressBar,
    QPushButton,
    QSizePolicy,
    QWidget,
)

from moveout.base import with_labels
from moveout_app.render.text import plain_label
from moveout_app.shell.workers.compiler import CompileWatch
from moveout_app.shell.workers.threads import WorkerThread

_STYLE = "Banner {{ background: {} }} Banner QLabel {{ color: #1b1b1b }}"
_ERROR, _WARNING = "#ffd5d2", "#ffefb8"
_SHOW_AFTER_MS = 250


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self._label, self.action_button = plain_label(wrap=True), QPushButton()
        self._label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._is_error = False
        self._action: Callable[[], None] = self.hide
        self.action_button.clicked.connect(lambda: self._action())
        dismiss = QPushButton("Dismiss")
        dismiss.clicked.connect(self.hide)
        # A widget that hides with the focus passes it to a setting, which then eats the keys.
        for widget in (self._label, self.action_button, dismiss):
            widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 3, 6, 3)
        layout.addWidget(self._label, 1)
        layout.addWidget(self.action_button)
        layout.addWidget(dismiss)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.hide()

    @property
    def text(self) -> str:
        return "" if self.isHidden() else self._label.text()

    def fail(self, message: str) -> None:
        self._show(message, _ERROR, "")

    def drop_error(self) -> None:
        """An error is about what the user just did. A warning is about the line, and stays."""
        if self._is_error:
            self.hide()

    def warn(self, message: str, action: tuple[str, Callable[[], None]] | None = None) -> None:
        title, self._action = action or ("", self.hide)
        self._show(message, _WARNING, title)

    def _show(self, message: str, colour: str, action: str) -> None:
        self._is_error = colour == _ERROR
        self._label.setText(with_labels(message))
        self.action_button.setText(action)
        self.action_button.setVisible(bool(action))
        self.setStyleSheet(_STYLE.format(colour))
        self.setVisible(bool(message))


class Activity(QWidget):
    """The progress of one worker, shown only for work that lasts long enough to notice."""

    def __init__(self, worker: WorkerThread) -> None:
        super().__init__()
        self._worker, self._title = worker, plain_label()
        self._bar = QProgressBar(textVisible=False)
        self._bar.setMaximumSize(130, 12)
        self.cancel_button = QPushButton("Cancel")
        self.cancel_button.setMaximumHeight(20)
        self.cancel_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.cancel_button.clicked.connect(worker.cancel)
        self._delay = QTimer(self, singleShot=True, interval=_SHOW_AFTER_MS)
        self._delay.timeout.connect(lambda: self.setVisible(not worker.is_idle))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self._title, self._bar, self.cancel_button):
            layout.addWidget(widget)
        worker.progressed.connect(self._advance)
        worker.rested.connect(self._rest)
        self.hide()

    def _advance(self, title: str, fraction: float) -> None:
        self._title.setText(title)
        self._bar.setValue(round(100 * fraction))
        if not self._delay.isActive():
            self._delay.start()

    def _rest(self) -> None:
        self._delay.stop()
        self.hide()


class Compiling(QLabel):
    """Says why the first use of a method is slow."""

    def __init__(self) -> None:
        super().__init__("Compiling for this computer, once…")
        self.setToolTip("Each method is compiled when first used, and kept for later runs.")
        self._watch: CompileWatch | None = CompileWatch()
        self._timer = QTimer(self, interval=_SHOW_AFTER_MS)
        self._timer.timeout.connect(
            lambda: self.setVisible(bool(self._watch and self._watch.running))
        )
        self._timer.start()

    def stop(self) -> None:
        if self._watch:
            self._watch.stop()
        self._watch = None

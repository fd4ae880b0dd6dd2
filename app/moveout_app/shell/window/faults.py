"""An unexpected error, on any thread: the work is kept, the log written, and the user told."""

import logging
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from platform import platform
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from moveout.base import MoveoutError
from moveout_app.shell.window.document import Document

_LOG = logging.getLogger("moveout_app")
_LOG_BYTES = 2**20


def log_uncaught(
    kind: type[BaseException], error: BaseException, trace: TracebackType | None
) -> None:
    _LOG.error("Unexpected error", exc_info=(kind, error, trace))


class _Relay(logging.Handler):
    def __init__(self, faults: "Faults") -> None:
        super().__init__(logging.ERROR)
        self._faults = faults

    def emit(self, record: logging.LogRecord) -> None:
        self._faults.happened.emit(self.format(record))


class Faults(QObject):
    """Each error is shown once, so that one raised at every repaint cannot trap the user."""

    happened = Signal(str)

    def __init__(self, window: QWidget, document: Document, log: Path) -> None:
        super().__init__(window)
        self.dialog: QMessageBox | None = None
        self._window, self._document, self._log = window, document, log
        self._seen: set[str] = set()
        with suppress(OSError):
            log.parent.mkdir(parents=True, exist_ok=True)
            if log.stat().st_size > _LOG_BYTES:  # Only now: Windows cannot move a file in use.
                log.replace(log.with_name(f"{log.name}.1"))
        file = logging.FileHandler(log, "a", "utf-8", delay=True)
        system = f"Moveout {metadata.version('moveout')} on {platform()}".replace("%", "%%")
        file.setFormatter(logging.Formatter(f"%(asctime)s {system}: %(message)s"))
        self._handlers = _Relay(self), file
        for handler in self._handlers:
            _LOG.addHandler(handler)
        self.happened.connect(self._tell, Qt.ConnectionType.QueuedConnection)

    def stop(self) -> None:
        for handler in self._handlers:
            _LOG.removeHandler(handler)
            handler.close()

    def _tell(self, details: str) -> None:
        if details in self._seen:
            return
        self._seen.add(details)
        kept = self._keep_work()
        if self.dialog:
            self.dialog.deleteLater()
        text = (
            f"Moveout met an error of its own: {details.splitlines()[-1]}\n\n{kept}\n\n"
            f"You can go on. To report this, send the log, {self._log}."
        )
        self.dialog = box = QMessageBox(
            QMessageBox.Icon.Warning, "Unexpected error", text, parent=self._window
        )
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setDetailedText(details)
        box.setModal(False)
        box.show()

    def _keep_work(self) -> str:
        try:
            copy = self._document.autosave.write_now()
        except MoveoutError as error:
            return f"Your work could not be copied, so save it now. {error}"
        return f"Your work was first saved to {copy}." if copy else "You have no unsaved work."

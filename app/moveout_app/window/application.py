"""Starting the window."""

import logging
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from moveout.io.options import ImportOptions
from moveout_app.window.home import Home
from moveout_app.window.main_window import MainWindow
from moveout_app.window.theme import apply_theme, is_dark


def run(paths: Sequence[Path], options: ImportOptions, demo: bool) -> int:
    application = QApplication.instance() or QApplication(sys.argv[:1])
    QApplication.setApplicationName("Moveout")
    QApplication.setStyle("Fusion")
    # Widgets must not be collected by whichever worker happens to allocate.
    collector = GarbageCollector(interval=2)
    home = Home()
    apply_theme(is_dark(home.theme))
    window = MainWindow(home)

    def report(
        kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        logging.getLogger(__name__).error("Unexpected error", exc_info=(kind, error, trace))
        window.banner.fail(f"That failed unexpectedly ({error!r}). Your work is intact: save it.")

    def start() -> None:
        if window.opener.offer_recovery():
            return
        if demo:
            window.opener.open_demo()
        elif paths:
            window.opener.open(paths, options)

    sys.excepthook = report
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    if window.screen().availableGeometry().width() <= window.width():
        window.showMaximized()
    else:
        window.show()
    QTimer.singleShot(0, start)
    code = application.exec()
    window.lanes.stop()
    collector.timer.stop()
    return code

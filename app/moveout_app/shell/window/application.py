"""Starting the window."""

import signal
import sys
from collections.abc import Sequence
from importlib import resources
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from moveout.base import job
from moveout.files import ImportOptions
from moveout_app import contents
from moveout_app.shell.window.faults import log_uncaught
from moveout_app.shell.window.garbage import Collector
from moveout_app.shell.window.home import Home
from moveout_app.shell.window.main_window import MainWindow
from moveout_app.shell.window.theme import apply_theme, is_dark
from moveout_app.shell.workers.compiler import warm_up

_SWITCH_SECONDS = 0.0005
_WARM_AFTER_MS = 100


def make_window() -> MainWindow:
    QApplication.setApplicationName("Moveout")
    QApplication.setDesktopFileName("moveout")
    icon = resources.files("moveout_resources") / "icons" / "moveout.svg"
    QApplication.setWindowIcon(QIcon(str(icon)))
    QApplication.setStyle("Fusion")
    # Each call from Qt into Python waits this long for a worker to let go of the GIL.
    sys.setswitchinterval(_SWITCH_SECONDS)
    home = Home()
    apply_theme(is_dark(home.theme))
    window = MainWindow(home)
    Collector(window)
    warming = job(warm_up, tuple(page.source.partition(":")[0] for page in contents.pages()))
    QTimer.singleShot(_WARM_AFTER_MS, window, lambda: window.context.prefetcher.prepare(warming))
    window.workers.ahead.rested.connect(
        window.pages.build_ahead, Qt.ConnectionType.SingleShotConnection
    )
    return window


def run(paths: Sequence[Path], options: ImportOptions, demo: bool, is_3d: bool = False) -> int:
    application = QApplication.instance() or QApplication(sys.argv[:1])
    window = make_window()

    def start() -> None:
        if window.opener.offer_recovery():
            return
        if demo:
            window.opener.open_demo(is_3d)
        elif paths:
            window.opener.open(paths, options)

    sys.excepthook = log_uncaught
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    is_placed = window.restoreGeometry(window.home.geometry)
    if not is_placed and window.screen().availableGeometry().width() <= window.width():
        window.showMaximized()
    else:
        window.show()
    QTimer.singleShot(0, start)
    code = application.exec()
    window.workers.stop()
    return code

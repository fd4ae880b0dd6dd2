"""Remake the manual's pictures from the built-in line: python docs/screenshots.py"""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from moveout_app.shell.window.application import make_window
from moveout_app.shell.window.main_window import MainWindow

IMAGES = Path(__file__).parent / "images"
DESKTOP, TELLING_VECTOR = (1920, 1080), 24
# Each picture's name, its page, and the tools that are pressed there.
PICTURES = (
    ("pick", "Hyperbolic", ()),
    ("field", "Field", ()),
    ("invert", "Anomaly", ()),
    ("resolution", "Anomaly", ("Resolution",)),
    ("migration", "Migration", ("Migrate",)),
    ("resonance", "Learn", ("3 Resonance",)),
    ("laboratory", "Laboratory", ()),
)


def settle(window: MainWindow) -> None:
    quiet = 0
    while quiet < 5:
        loop = QEventLoop()
        QTimer.singleShot(100, loop.quit)
        loop.exec()
        quiet = quiet + 1 if window.workers.is_idle else 0


def press(window: MainWindow, page: str, pressed: tuple[str, ...]) -> None:
    window.show_workspace(page)
    tools = {tool.iconText(): tool for tool in window.pages[page].tools if tool}
    for text in pressed:
        tools[text].trigger()
    settle(window)


def take_overview(window: MainWindow, folder: Path) -> None:
    usual = window.size()
    window.resize(*DESKTOP)
    press(window, "Overview", ("NMO gather",))
    window.pages["Overview"].explorer.select(TELLING_VECTOR)
    settle(window)
    window.grab().save(str(folder / "overview.png"))
    window.resize(usual)


def main(folder: Path = IMAGES) -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    _application = QApplication([])
    with TemporaryDirectory() as home:
        os.environ["MOVEOUT_HOME"] = home
        window = make_window()
        window.show()
        window.opener.open_demo()
        settle(window)
        window.store.go_to(min(window.store.state.work.picks, key=lambda cmp: abs(cmp - 100)))
        take_overview(window, folder)
        for name, page, pressed in PICTURES:
            press(window, page, pressed)
            window.grab().save(str(folder / f"{name}.png"))
        window.shut_down()


if __name__ == "__main__":
    main()

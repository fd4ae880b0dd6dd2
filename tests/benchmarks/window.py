"""The window's start, stepping, dragging, stalls and memory, on gathers of 120 × 2000 samples.

It needs a display of 1920 × 1080, and 4 GB free in the temporary folder.
"""

import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from harness import EVENTS, write_su
from PySide6.QtCore import QEvent, QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desk import LEFT, NONE, Desk
from long_line import write_long_line
from moveout_app import contents
from moveout_app.shell.window.application import make_window

CMPS, STEPS, HOUR_OF_STEPS = 200, 60, 3600
FIRST_PAINT = """
import os, sys
from moveout_app.cli import main
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
application = QApplication([])
def look():
    if any(window.isExposed() for window in application.topLevelWindows()):
        os._exit(0)
timer = QTimer(interval=2, timeout=look)
timer.start()
sys.exit(main([]) or 1)
"""


def wait(condition):
    while not condition():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    QApplication.processEvents()


def pause(seconds):
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def start_up(title, runs, **environment):
    spent = []
    for _ in range(runs):
        start = time.perf_counter()
        subprocess.run(
            [sys.executable, "-c", FIRST_PAINT], env=os.environ | environment, check=True
        )
        spent.append(time.perf_counter() - start)
    print(f"{title}: {np.median(spent):.2f} s")


@contextmanager
def stalls(title):
    """The longest time for which a 2 ms timer went unserved."""
    ticks = [time.perf_counter()]
    timer = QTimer(interval=2, timeout=lambda: ticks.append(time.perf_counter()))
    timer.setTimerType(Qt.TimerType.PreciseTimer)
    timer.start()
    yield
    pause(0.05)
    timer.stop()
    print(f"  {title}: {1000 * np.diff(ticks).max():.0f} ms, in {ticks[-1] - ticks[0]:.1f} s")


class Bench(Desk):
    def __init__(self, window):
        super().__init__(None, window)
        self.beat = QTimer(interval=20)  # Wakes `wait` when nothing else does.
        self.beat.start()

    def settle(self):
        for _ in range(3):
            pause(0.02)
            wait(lambda: self.window.workers.is_idle)

    def step(self, key=Qt.Key.Key_Right):
        """The time from the key until the gather, its spectrum and its NMO are on the screen."""
        page, start = self.workspaces["Pick"], time.perf_counter()
        QTest.keyClick(self.window, key)
        panes = page.gather, page.spectrum, page.corrected
        wait(lambda: all(pane.shown_cmp == self.state.cmp for pane in panes))
        QApplication.sync()
        return time.perf_counter() - start

    def stepping(self, title, rest):
        spent = []
        for _ in range(STEPS):
            pause(rest)
            spent.append(self.step())
        median, slow = 1000 * np.percentile(spent, [50, 95])
        print(f"{title}: median {median:.0f} ms, 95th percentile {slow:.0f} ms")

    def dragging(self, seconds=4):
        """Frames are the paints in which the NMO gather is new. The mouse reports at 125 Hz."""
        page, (at, velocity) = self.workspaces["Pick"], EVENTS[2]
        plot, frames = page.spectrum.plot, [None]
        self.store.set_view(snap=False)
        self.click(plot, (velocity, at))

        def move():
            to = velocity * (1 + 0.15 * np.sin(3 * time.perf_counter())), at
            self.send(plot, QEvent.Type.MouseMove, to, NONE, LEFT)

        def count():
            if (picture := page.corrected.plot.picture) is not frames[-1]:
                frames[-1:] = None, picture

        mouse = QTimer(interval=8, timeout=move)
        page.corrected.plot.scene().sigPrepareForPaint.connect(count)
        with self.holding(plot, (velocity, at)):
            mouse.start()
            pause(seconds)
            mouse.stop()
        print(f"Dragging a pick: {(len(frames) - 1) / seconds:.0f} new NMO gathers drawn a second")

    def background(self):
        print("Longest stall of the event loop, while")
        with stalls("auto-picking the line"):
            QTest.keySequence(self.window, "Shift+A")
            self.settle()
        for page in contents.pages():
            with stalls(f"first showing {page.name}"):
                self.window.pages.turn_to(page)
                self.settle()
            if page.name == "Horizons":
                with stalls("following two horizons"):
                    for at, _ in EVENTS[1:3]:
                        self.click(self.panes.stack.plot, (CMPS / 2, at))
        self.window.show_workspace("Pick")
        self.settle()

    def long_lines(self, folder):
        for traces in (24_000, 1_000_000):
            self.window.document.begin(None, is_modified=False)
            path = write_long_line(folder / f"{traces}.sgy", traces)
            with stalls(f"Longest stall while opening {traces:,} traces"):
                self.window.opener.open([path])
                self.settle()
            QTest.keySequence(self.window, "A")
            self.settle()
            self.stepping(f"Next CMP of {traces:,} traces in shot order, 60 × 750 each", 0.1)

    def an_hour(self):
        """A step and a pick for each second of an hour. The undo history is kept throughout."""
        plot, sizes = self.workspaces["Pick"].spectrum.plot, []
        for count in range(HOUR_OF_STEPS + 1):
            self.step(Qt.Key.Key_Left if count // (CMPS - 1) % 2 == 0 else Qt.Key.Key_Right)
            at, velocity = EVENTS[count % len(EVENTS)]
            with self.holding(plot, (velocity + count % 97, at)):
                pause(0.001)
            if count % (HOUR_OF_STEPS // 6) == 0:
                resident = int(Path("/proc/self/statm").read_text().split()[1])
                sizes.append(f"{resident * os.sysconf('SC_PAGESIZE') / 2**20:.0f}")
        print(f"Resident MB at every tenth minute of an hour's picking: {', '.join(sizes)}")


def main():
    with TemporaryDirectory() as folder:
        os.environ["MOVEOUT_HOME"] = folder
        start_up("Window up", 5)
        start_up("Window up with nothing compiled", 1, NUMBA_CACHE_DIR=f"{folder}/empty")
        path = write_su(Path(folder) / "line.su", CMPS)
        _application = QApplication([])
        window = make_window()
        window.setGeometry(0, 0, 1920, 1080)
        window.show()
        window.activateWindow()
        bench = Bench(window)
        with stalls("Longest stall while opening the line"):
            window.opener.open([path])
            bench.settle()
        bench.background()
        QTest.keyClick(window, Qt.Key.Key_Home)
        bench.stepping("Next CMP, four times a second", 0.25)
        bench.stepping("Next CMP, with no pause to fetch ahead", 0)
        bench.dragging()
        if sys.platform == "linux":
            bench.an_hour()
        bench.long_lines(Path(folder))
        window.shut_down()


if __name__ == "__main__":
    main()

"""From an edited pick to the Invert page, painted: python tests/benchmarks/invert_page.py [FILE]"""

import os
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

import moveout
from moveout_app.shell.state import edits
from moveout_app.shell.window.application import make_window

ANTICLINE = Path(__file__).resolve().parents[3] / "shared/data/modelled/anticline.sgy"
TARGET_SECONDS, EDITS = 0.3, 7


def wait(condition):
    waker = QTimer()
    waker.start(50)
    while not condition():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)


def clocks():
    return np.array([time.perf_counter(), time.process_time()])


def after_an_edit(window, count):
    """The seconds until the first look is painted, and until the judged model is, by each clock."""
    pane, horizon = window.pages["Anomaly"].model, window.store.state.work.horizons[-1]
    some = slice(horizon.cmps.size // 2, horizon.cmps.size // 2 + 10 + count)
    edited = horizon.redrawing(horizon.cmps[some], 1.002 * horizon.slowness[some])
    before, start, times = pane.inversion, clocks(), []
    edits.replace_horizon(window.store, "Redraw", horizon.name, edited)
    for condition in (lambda: pane.inversion is not before, lambda: pane.inversion.is_final):
        wait(condition)
        pane.repaint()
        times.append(clocks() - start)
    wait(lambda: window.workers.is_idle)
    return times


def main(path):
    if not path.exists():
        sys.exit(f"{path} is missing. Give the path of a line.")
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    _application, line = QApplication([]), moveout.open(path)
    line.add_horizons()
    with TemporaryDirectory() as home:
        os.environ["MOVEOUT_HOME"] = home
        window = make_window()
        window.show()
        window.store.open(line.survey, line.work)
        window.show_workspace("Anomaly")
        wait(lambda: window.pages["Anomaly"].model.inversion and window.workers.is_idle)
        first, final = np.median([after_an_edit(window, k) for k in range(EDITS)], axis=0)
        window.shut_down()
    print(f"{path.name}, {len(line.horizons)} horizons")
    for title, (seconds, used) in (("A first look", first), ("The judged model", final)):
        print(f"{title}: {seconds:.2f} s; processor time {used:.2f} s")
    if first[0] > TARGET_SECONDS:
        sys.exit(f"Slower than the target of {TARGET_SECONDS} s.")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else ANTICLINE)

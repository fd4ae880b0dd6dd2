"""How soon an edit is on the velocity section, with 2,000 functions of 10 picks."""

import os
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from harness import EVENTS
from PySide6.QtWidgets import QApplication
from window import pause, wait

from long_line import write_long_line
from moveout import Picks
from moveout_app.shell.state import edits
from moveout_app.shell.window.application import make_window

FUNCTIONS, SAMPLES, CHANNELS, EDITS = 2000, 1000, 24, 7
SHOWN = ("Stacking", False), ("Interval, Dix", False), ("% from the trend", False)
FITTED = ("Interval, constrained", False), ("Average", False), ("Stacking", True)


def field(cmps):
    """A gentle lateral change, and 0.3% of scatter."""
    random, (times, velocities) = np.random.default_rng(0), np.transpose(EVENTS[:10])
    changes = 0.05 * np.sin(cmps / 150)[:, None] + random.normal(0, 0.003, (cmps.size, times.size))
    return Picks(
        (cmp, zip(times / 2, velocities * (1 + change), strict=True))
        for cmp, change in zip(cmps.tolist(), changes, strict=True)
    )


def edit_to_screen(window, pane):
    """The wall and CPU time from moving a pick until the new section is painted."""
    store, shown = window.store, pane.plot.picture
    pick = store.state.function.picks[4]
    moved = store.state.function.adding(pick._replace(velocity=1.001 * pick.velocity))
    start = time.perf_counter(), time.process_time()
    edits.set_function(store, "Move pick", store.state.cmp, moved)
    wait(lambda: pane.plot.picture is not shown)
    return np.subtract((time.perf_counter(), time.process_time()), start)


def rest(window):
    for _ in range(2):
        pause(0.3)
        wait(lambda: window.workers.is_idle)


def main(folder):
    traces = (FUNCTIONS - CHANNELS + 2) // 2 * CHANNELS
    window = make_window()
    window.resize(1366, 768)
    window.show()
    window.opener.open([write_long_line(folder / "line.sgy", traces, SAMPLES, channels=CHANNELS)])
    wait(lambda: window.store.has_line)
    rest(window)
    window.show_workspace("Field")
    pane = window.pages["Field"].section
    with window.store.editing("Import") as line:
        line.picks = field(line.survey.cmps)
    print(line.picks)
    for kind, in_depth in SHOWN + FITTED:
        pane.kind.setCurrentText(kind)
        pane.in_depth.setChecked(in_depth)
        spent = []
        for _ in range(EDITS):
            rest(window)
            spent.append(edit_to_screen(window, pane))
        wall, cpu = 1000 * np.median(spent, axis=0)
        print(f"{kind}{' in depth' * in_depth}: {wall:.0f} ms, or {cpu:.0f} ms of CPU")
    window.shut_down()


if __name__ == "__main__":
    application = QApplication([])
    with TemporaryDirectory() as scratch:
        os.environ["MOVEOUT_HOME"] = scratch
        main(Path(scratch))

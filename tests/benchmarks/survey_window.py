"""The window on a generated 3-D survey: the time from a key or a click until the next bin is drawn.

Give another number of traces than five million as an argument. They need 4 GB in the temporary
folder. CPU time is that of all threads, so it holds on a busy machine.
"""

import os
import resource
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from window import Bench, pause, wait

from long_line import write_wide_survey
from moveout_app.shell.window.application import make_window

_STEPS = 30


def report(bench, title, move, is_drawn):
    spent = []
    for count in range(_STEPS):
        pause(0.1)
        bench.settle()
        start = np.array([time.perf_counter(), time.process_time()])
        move(count)
        wait(is_drawn)
        QApplication.sync()
        spent.append([time.perf_counter(), time.process_time()] - start)
    figures = 1000 * np.percentile(spent, [50, 95], axis=0).T.ravel()
    print("{:<44}{:9.0f}{:9.0f}{:9.0f}{:9.0f}".format(title, *figures), flush=True)


def measure(bench):
    window, page = bench.window, bench.workspaces["Pick"]
    points = np.random.default_rng(0).choice(bench.state.survey.points, _STEPS)

    def pressing(keys):
        return lambda count: QTest.keySequence(window, keys)

    def click(count):
        with bench.holding(page.map.plot, (points[count].real, points[count].imag)):
            pass

    def is_picked_on():
        panes = page.gather, page.spectrum, page.corrected
        return all(pane.shown_cmp == bench.state.cmp for pane in panes)

    print(f"{'Milliseconds':<44}{'Wall':>9}{'95%':>9}{'CPU':>9}{'95%':>9}")
    report(bench, "The next bin along the inline", pressing("Right"), is_picked_on)
    report(bench, "The next inline", pressing("Ctrl+Up"), is_picked_on)
    report(bench, "A click anywhere on the map", click, is_picked_on)
    window.show_workspace("Field")
    section, spectrum = window.pages["Field"].section, window.pages["Field"].spectrum
    bench.store.go_to(bench.state.survey.middle_cmp)

    def is_sectioned():
        return spectrum.shown_cmp == bench.state.cmp and section.shown_line == bench.state.line

    report(bench, "The next inline's velocity section", pressing("Ctrl+Up"), is_sectioned)


def main(traces=5_000_000):
    with TemporaryDirectory() as folder:
        os.environ["MOVEOUT_HOME"] = folder
        path = write_wide_survey(Path(folder) / "survey.sgy", int(traces))
        _application = QApplication([])
        window = make_window()
        window.show()
        window.activateWindow()
        bench = Bench(window)
        window.opener.open([path])
        bench.settle()
        with window.store.editing("Merge bins") as line:
            line.set("processing", supergather=3)
        QTest.keySequence(window, "Shift+A")
        bench.settle()
        measure(bench)
        print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")
        window.shut_down()


if __name__ == "__main__":
    main(*sys.argv[1:])

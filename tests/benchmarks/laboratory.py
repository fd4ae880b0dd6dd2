"""The laboratory: updates a second under the brush, the wait for the inversion, and the error of
the curves that follow the mouse."""

import tempfile
import time
from dataclasses import replace
from pathlib import Path

import harness  # noqa: F401 (It puts the tests' helpers on the path.)
import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from desk import LEFT, NONE, Desk
from moveout.earth.interfaces import Knot, Layer
from moveout.earth.rays.reflection import bend_rays
from moveout.laboratory.experiment import GROUP_INTERVAL, Recording, Stroke
from moveout.laboratory.files import EXAMPLES, example
from moveout.laboratory.picks import FINE, LIVE, stacking_curves
from moveout_app.shell.window.home import Home
from moveout_app.shell.window.main_window import MainWindow

STROKE_SECONDS, MOUSE_MS = 2, 16
POCKET = example("pocket")


def dab(radius, strength):
    stroke = Stroke(((2500.0, 200.0),), radius, strength)
    return replace(POCKET, strokes=(stroke,))


def with_deepest(*knots):
    return replace(POCKET, layers=(*POCKET.layers[:-1], Layer(2040, gradient=0.6, top=knots)))


EIGHT = replace(
    POCKET,
    layers=(
        POCKET.layers[0],
        *(Layer(1800 + 30 * k, 0, 0.6, (Knot(0.0, 150.0 + 170 * k),)) for k in range(1, 9)),
    ),
)
HARD = {
    "slow 30 %, radius 130 m": dab(130, 0.3),
    "slow 8 %, radius 50 m": dab(50, 0.08),
    "slow 30 %, radius 50 m": dab(50, 0.3),
    "tight syncline": with_deepest(Knot(2000, 1100), Knot(2500, 1550), Knot(3000, 1100)),
}


def exact_slowness(experiment, curves, reflector):
    """From a ray of 96 segments a leg for every trace."""
    offsets = np.arange(GROUP_INTERVAL, curves.far[reflector] + 1, GROUP_INTERVAL)
    ends = (curves.y[:, None] + side * offsets / 2 for side in (-1, 1))
    times = bend_rays(experiment.earth, reflector, *ends, 96).times.reshape(curves.y.size, -1)
    return np.sqrt(np.abs(np.polyfit(offsets**2, times.T**2, 1)[0]))


def measure_errors():
    print("The largest error of stacking slowness: under the mouse, and at rest")
    for name, experiment in ({one: example(one) for one in EXAMPLES} | HARD).items():
        live, fine = (stacking_curves(experiment, one) for one in (LIVE, FINE))
        exact = np.array([exact_slowness(experiment, fine, k) for k in range(fine.far.size)])
        drawn = np.array([live.at(k, fine.y)[1] for k in range(fine.far.size)])
        errors = (np.nanmax(np.abs(one / exact - 1)) for one in (drawn, fine.slowness))
        swing = np.abs(exact / np.median(exact, axis=1, keepdims=True) - 1).max()
        print(f"  {name}: {', '.join(f'{one:.2%}' for one in errors)}, in swings of {swing:.1%}")


def clocks():
    return np.array([time.perf_counter(), time.process_time()])


def settle(window):
    QApplication.processEvents()
    while not window.workers.is_idle:
        time.sleep(0.002)
        QApplication.processEvents()
    QApplication.processEvents()


def paint(desk, plot):
    """A wavy stroke, from a mouse that reports whether or not the window keeps up."""
    loop, mouse, start = QEventLoop(), QTimer(interval=MOUSE_MS), time.perf_counter()

    def move():
        share = min((time.perf_counter() - start) / STROKE_SECONDS, 1)
        at = 600 + 3500 * share, 330 + 150 * np.sin(12 * share)
        desk.send(plot, QEvent.Type.MouseMove, at, NONE, LEFT)
        if share == 1:
            loop.quit()

    desk.send(plot, QEvent.Type.MouseButtonPress, (600, 330), LEFT, LEFT)
    mouse.timeout.connect(move)
    mouse.start()
    loop.exec()
    mouse.stop()


def measure_speed(window):
    page, desk, updates = window.pages["Laboratory"], Desk(None, window), []
    page.curves.plot.drawn.connect(lambda: updates.append(None))
    cases = {name: example(name) for name in EXAMPLES}
    cases |= {f"{one} m cable": replace(POCKET, recording=Recording(one)) for one in (600, 3000)}
    window.show_workspace("Laboratory")
    for name, experiment in (cases | {"eight reflectors": EIGHT}).items():
        page.bench.begin(experiment)
        settle(window)
        updates.clear()
        start = clocks()
        paint(desk, page.earth.plot)
        each, start = (clocks() - start) / len(updates), clocks()
        desk.send(page.earth.plot, QEvent.Type.MouseButtonRelease, (4100, 250), LEFT, NONE)
        settle(window)
        wait = clocks() - start
        print(
            f"{name}: {1 / each[0]:.0f} updates a second ({1000 * each[1]:.0f} ms of CPU each); "
            f"inversion and verdict in {wait[0]:.2f} s ({wait[1]:.2f} s of CPU)"
        )


if __name__ == "__main__":
    application = QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        window = MainWindow(Home(Path(folder)))
        window.resize(1366, 768)
        window.show()
        measure_speed(window)
        window.shut_down()
    measure_errors()

"""From a dragged horizon pick to the Overview, painted: python tests/benchmarks/overview.py [FILE]

One stroke is dragged in stages. After each, the mouse rests for another time, so that some moves
find the worker in the middle of the iterations or of the decomposition.
"""

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from invert_page import ANTICLINE, TARGET_SECONDS, clocks, wait
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

import moveout
from desk import LEFT, Desk
from moveout_app.shell.window.application import make_window

RESTS = 0, 0.1, 0.2, 0.4, 0.6, 0.8, 1.0, 1.3, 1.6, 2.0, 0


def drag(desk, page):
    """The time to the model after each move, and to the singular vectors after the last."""
    plot, horizon, to_model = page.analysis.plot, desk.state.horizon, []
    at = np.linspace(0.4, 0.6, len(RESTS) + 1) * horizon.cmps.size
    start, *places = ((horizon.cmps[k], 1.002 * horizon.slowness[k]) for k in at.astype(int))
    with desk.holding(plot, start):
        for place, rest in zip(places, RESTS, strict=True):
            vectors, moved = page.vectors.view, clocks()
            desk.send(plot, QEvent.Type.MouseMove, place, held=LEFT)
            model = page.model.inversion
            wait(lambda old=model: page.model.inversion is not old and is_first_look(page))
            page.model.repaint()
            to_model.append(clocks() - moved)
            end = clocks()[0] + rest
            wait(lambda end=end: clocks()[0] > end)
    wait(lambda: desk.window.workers.is_idle)
    assert page.vectors.view is not vectors
    page.repaint()
    return np.array(to_model), clocks() - moved


def is_first_look(page):
    """A final model that arrives just after a move is still that of the move before."""
    return not page.model.inversion.is_final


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
        window.show_workspace("Overview")
        page = window.pages["Overview"]
        wait(lambda: page.vectors.view and window.workers.is_idle)
        to_model, to_vectors = drag(Desk(None, window), page)
        window.shut_down()
    print(f"{path.name}, {len(line.horizons)} horizons, {len(RESTS)} moves")
    usual = np.median(to_model, axis=0)
    for title, (seconds, used) in (
        ("The model, median", usual),
        ("The model, slowest", to_model.max(axis=0)),
        ("The singular vectors", to_vectors),
    ):
        print(f"{title}: {seconds:.2f} s; processor time {used:.2f} s")
    if usual[0] > TARGET_SECONDS:
        sys.exit(f"Slower than the target of {TARGET_SECONDS} s.")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else ANTICLINE)

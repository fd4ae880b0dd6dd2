"""Time and memory on generated 3-D surveys of one and five million short traces, in shot order.

Give other numbers of traces as arguments. Five million need 5 GB free in the temporary folder.
"""

import os
import shutil
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from harness import print_by_size

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

import moveout
from apart import apart, command, timed
from long_line import write_wide_survey

SIZES = 1_000_000, 5_000_000
_STEPS, _WARM_UP_TRACES = 40, 20_000


def main(sizes=SIZES):
    with TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["MOVEOUT_HOME"] = str(folder / "home")
        print_by_size(partial(_run_all, folder), _WARM_UP_TRACES, sizes)


def _run_all(folder, traces):
    survey, project = folder / "survey.sgy", folder / "survey.moveout"
    for kind, numbered in (("grid fitted to midpoints", False), ("grid from header words", True)):
        shutil.rmtree(folder / "home", ignore_errors=True)
        write_wide_survey(survey, traces, numbered=numbered)
        yield f"Index: {kind}", apart(_open, survey)
    yield "Reopen", apart(_open, survey)
    yield "moveout pick", apart(partial(command, "pick", ["-o", project]), survey)
    yield "The next location's spectrum, 3 × 3 bins", apart(_step, project)
    yield "Choose another inline", apart(_choose, project)
    yield "moveout stack", apart(partial(command, "stack", ["-o", folder / "cube.sgy"]), project)
    project.unlink()


def _open(path):
    return timed(lambda: moveout.open_survey(path).middle_cmp)


def _step(project):
    """The slowest of the steps, by turns along an inline and across it."""
    session = moveout.open(project)
    session.set("processing", supergather=3, supergather_inlines=3)
    survey, steps = session.survey, np.arange(_STEPS)

    def visit(cmp):
        session.spectrum(survey.nearest_cmp(cmp))
        session.nmo_gather(survey.nearest_cmp(cmp))

    cmps = survey.grid.moved(survey.middle_cmp, steps // 2, (steps + 1) // 2).tolist()
    return np.max([timed(visit, cmp) for cmp in cmps][1:], axis=0)


def _choose(project):
    session = moveout.open(project)
    inlines = session.survey.grid.inlines
    return np.median([timed(session.choose_line, one) for one in inlines[2:-2:3][:_STEPS]], axis=0)


if __name__ == "__main__":
    main([int(word) for word in sys.argv[1:]] or SIZES)

"""Time and memory on generated lines of 100,000 and 1,000,000 traces, in shot order.

Give other numbers of traces as arguments. A million needs 7 GB free in the temporary folder.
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
from long_line import REFLECTORS, write_long_line
from moveout.files.seismic.sorting import sort_traces

SIZES = 100_000, 1_000_000
_STEPS, _WARM_UP_TRACES = 200, 6000
_LINES = {
    "IBM floats, coordinates only": {"ibm": True, "cdp_words": False},
    "IEEE floats, CDP words": {},
}


def main(sizes=SIZES):
    with TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["MOVEOUT_HOME"] = str(folder / "home")
        print_by_size(partial(_run_all, folder), _WARM_UP_TRACES, sizes)
        for kind, ibm in (("IEEE", False), ("IBM", True)):
            line = write_long_line(folder / "line.sgy", 48_000, 2000, ibm, channels=240)
            seconds = apart(_read_gather, line)[0]
            print(f"Reading a gather of 120 × 2000 {kind} floats: {1000 * seconds:.2f} ms")


def _run_all(folder, traces):
    line = folder / "line.sgy"
    for kind, flavour in _LINES.items():
        shutil.rmtree(folder / "home", ignore_errors=True)
        apart(partial(_generate, traces=traces, **flavour), line)
        yield f"Index: {kind}", apart(_open, line)
        yield f"Reopen: {kind}", apart(_open, line)
    yield "Step to the next CMP", apart(_step, line)
    yield "Browse every sort order", apart(_browse, line)
    picks, model = folder / "picks.csv", folder / "model.npz"
    apart(partial(_write_model, model), line)
    for name, *flags in (
        ("pick", "-o", picks),
        ("stack", "--picks", picks, "-o", folder / "stack.sgy"),
        ("horizons", "--picks", picks, "--time", max(REFLECTORS), "-o", folder / "horizons.csv"),
        ("correct", "--model", model, "-o", folder / "corrected.sgy"),
    ):
        yield f"moveout {name}", apart(partial(command, name, flags), line)
    (folder / "corrected.sgy").unlink()


def _generate(line, **flavour):
    return timed(write_long_line, line, **flavour)


def _open(line):
    return timed(lambda: moveout.open_survey(line).middle_cmp)


def _read_gather(line):
    survey = moveout.open_survey(line)
    full = survey.cmps[survey.fold == 120][:_STEPS]
    return np.median([timed(survey.gather, cmp) for cmp in full], axis=0)


def _step(line):
    survey, processing = moveout.open_survey(line), moveout.Processing()
    cmps = survey.cmps[survey.cmps >= survey.middle_cmp][:_STEPS]
    return np.median([timed(moveout.prepare, survey, cmp, processing) for cmp in cmps], axis=0)


def _browse(line):
    survey = moveout.open_survey(line)

    def browse():
        for sorting in [sort_traces(survey, one) for one in ("shot", "receiver", "offset")]:
            for index in np.linspace(0, sorting.keys.values.size - 1, 10).astype(int):
                sorting.gather(index)

    return timed(browse)


def _write_model(path, line):
    """Slow and fast pockets in the top 600 m."""
    y, z = moveout.open_survey(line).positions, 25 + 50 * np.arange(24)
    dw = 2e-5 * np.outer(z < 600, np.sin(y / 500))
    return timed(np.savez, path, y=y, z=z, dw=dw, velocity=1 / (1 / 2000 + dw))


if __name__ == "__main__":
    main([int(word) for word in sys.argv[1:]] or SIZES)

"""Time and peak memory, measured in a process that does nothing else."""

import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO

from moveout_app.cli.program import program


def apart(measure, line):
    """The wall and CPU seconds that `measure(line)` returns, and its process's peak megabytes."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_peak, measure, line).result()


def _with_peak(measure, line):
    import resource  # Windows has none.

    seconds = measure(line)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return *seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def timed(work, *arguments, **named):
    wall, cpu = time.perf_counter(), time.process_time()
    work(*arguments, **named)
    return time.perf_counter() - wall, time.process_time() - cpu


def command(name, flags, line):
    words = [str(word) for word in (name, line, *flags)]
    with redirect_stdout(StringIO()), redirect_stderr(StringIO()):
        return timed(program.main, words, standalone_mode=False)

"""What the benchmarks share: clocks, a line of the usual size, and Seismic Unix if it is there."""

import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

from earths import hyperbolas
from moveout import Sampling

TIME = Sampling(0, 0.004, 2000)
OFFSETS = 25.0 * np.arange(1, 121)
EVENTS = [(time, 1600 + 350 * time) for time in np.arange(0.5, 7.6, 0.7).round(3).tolist()]


def seconds(work, runs):
    """The time of each of several runs, after one that is not counted."""
    work()
    spent = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        spent.append(time.perf_counter() - start)
    return np.array(spent)


def least_time(run, repeats=15):
    """The least CPU time of a few runs, with that of child processes."""

    def now():
        import resource  # Windows has none, and the other benchmarks run there.

        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.thread_time() + children.ru_utime + children.ru_stime

    spent = []
    for _ in range(repeats):
        start = now()
        run()
        spent.append(now() - start)
    return min(spent)


def print_by_size(run_all, warm_up, sizes):
    """A table of what `run_all(traces)` yields for each size: labels, with times and memory."""
    list(run_all(warm_up))  # So that no figure includes compiling.
    for traces in sizes:
        print(f"\n{f'{traces:,} traces':<44}{'Wall s':>9}{'CPU s':>9}{'Peak MB':>9}")
        for label, figures in run_all(traces):
            print("{:<44}{:9.3g}{:9.3g}{:9.0f}".format(label, *figures), flush=True)


@contextmanager
def on_cores(count):
    """Confine this thread and those that it starts, where the system allows it."""
    if not hasattr(os, "sched_setaffinity"):
        yield
        return
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(allowed)[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def write_su(path, cmps):
    """CMPs of 120 traces and 2000 samples, 12.5 m apart, with noise. Returns `path`."""
    clean = hyperbolas(*EVENTS, offsets=OFFSETS, time=TIME).traces
    random, words = np.random.default_rng(0), np.zeros((OFFSETS.size, 60), "i4")
    words[:, 9] = OFFSETS
    words.view("i2")[:, [14, 35, 57, 58]] = 1, -10, TIME.count, round(1e6 * TIME.step)
    with path.open("wb") as file:
        for cmp in range(1, cmps + 1):
            words[:, 5] = cmp
            words[:, 18], words[:, 20] = (20_000 + 125 * cmp + way * OFFSETS for way in (-5, 5))
            noisy = clean + 0.3 * random.standard_normal(clean.shape, np.float32)
            np.hstack([words.view("f4"), noisy]).tofile(file)
    return path


def has_su(*programs):
    return all(map(shutil.which, programs))


def pipe(source, *commands):
    """Run `source` through Seismic Unix's programs, and drop what comes out."""
    with source.open("rb") as stream:
        running = []
        for command in commands:
            sink = subprocess.DEVNULL if command is commands[-1] else subprocess.PIPE
            running.append(subprocess.Popen(command.split(), stdin=stream, stdout=sink))
            stream = running[-1].stdout
        if any(process.wait() for process in running):
            sys.exit(f"{commands} failed.")

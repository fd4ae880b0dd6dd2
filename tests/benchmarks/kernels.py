"""Semblance, and NMO with stack, beside Seismic Unix if it is on the PATH and else plain NumPy."""

import re
import subprocess
import sys
from dataclasses import replace
from os import environ
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from harness import EVENTS, TIME, has_su, on_cores, pipe, seconds, write_su

import moveout
import plain

VELOCITIES = 1500 + 15.0 * np.arange(200)
CMPS, ROUNDS = 100, 9


def compare(title, ours, runs, peer, theirs):
    """Medians of rounds that take turns, so that the ratio outlasts a noisy machine."""
    rounds = []
    for _ in range(ROUNDS):
        rounds.append([np.median(seconds(theirs, 1))])
        for cores in (1, 2):
            with on_cores(cores):
                rounds[-1].append(np.median(seconds(ours, runs)))
    other, *own = np.median(rounds, axis=0)
    print(f"{title}: {peer} {1000 * other:.0f} ms")
    for cores, spent in enumerate(own, 1):
        print(f"  Moveout on {cores} core(s): {1000 * spent:.1f} ms, {other / spent:.1f} times")


def semblance(folder):
    path = write_su(folder / "gather.su", 1)
    gather = moveout.open_survey(path).gather(1)
    peer = "NumPy", lambda: plain.semblance(gather, VELOCITIES)
    if has_su("suvelan"):
        peer = "suvelan", lambda: pipe(path, "suvelan nv=200 fv=1500 dv=15 dtratio=1 nsmooth=11")
    # A new gather each time, since one remembers its traces' peaks.
    compare("Semblance", lambda: moveout.semblance(replace(gather), VELOCITIES), 30, *peer)
    found = moveout.semblance(gather, VELOCITIES, min_fold=1).values
    difference = np.abs(found - plain.semblance(gather, VELOCITIES)).mean()
    print(f"  Mean difference from the definition: {difference:.4f}")


def stack(folder):
    path = write_su(folder / "line.su", CMPS)
    survey, function = moveout.open_survey(path), moveout.VelocityFunction(EVENTS)
    velocities = function.at(TIME.values)
    peer = "NumPy", lambda: [plain.stack(survey.gather(cmp), velocities) for cmp in survey.cmps]
    if has_su("sunmo", "sustack"):
        times, speeds = (",".join(map(str, column)) for column in zip(*EVENTS, strict=True))
        peer = "sunmo | sustack", lambda: pipe(path, f"sunmo tnmo={times} vnmo={speeds}", "sustack")
    picks = moveout.Picks({1: function})
    compare(
        f"Reading, NMO and stack of {CMPS} CMPs", lambda: moveout.stack(survey, picks), 3, *peer
    )


def count_vector_instructions():
    """Run in a process with an empty cache, since cached code cannot be listed."""
    from moveout.earth import normal_moveout
    from moveout.methods.semblance import fast_sums, hyperbolic

    gather = moveout.Gather(np.ones((4, TIME.count)), TIME, np.arange(4.0))
    moveout.semblance(gather, VELOCITIES)
    moveout.nmo(gather, 2000)
    for loop in (fast_sums._sum_tile, hyperbolic._divide_windows, normal_moveout._correct_traces):
        code = loop.inspect_asm(loop.signatures[0])
        packed = re.findall(r"v(?:f\w+|add|mul|div|sqrt)p[sd]\s.*%[yz]mm|f\w+\s+v\d+\.4s", code)
        print(f"{loop.__name__}: {len(packed)} vector arithmetic instructions")


def main():
    with TemporaryDirectory() as name:
        semblance(Path(name))
        stack(Path(name))
        fresh = environ | {"NUMBA_CACHE_DIR": name}
        sys.stdout.flush()
        subprocess.run([sys.executable, __file__, "vectors"], env=fresh, check=True)


if __name__ == "__main__":
    count_vector_instructions() if sys.argv[1:] else main()

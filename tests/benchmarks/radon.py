"""What the demultiple removes and loses, and its time beside Seismic Unix's `suradon`.

Run: python tests/benchmarks/radon.py
"""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from harness import OFFSETS, TIME, has_su, least_time, pipe, write_su

import moveout
import multiples
from moveout.methods.radon.settings import Demultiple
from moveout.methods.radon.transform import parabolic_radon
from multiples import MULTIPLES, PRIMARIES, decibels, events, found_in

SPLIT = np.sort(np.random.default_rng(1).uniform(-2500, 2500, 48))
CASES = {
    "59 offsets to 3000 m": ({}, 1),
    "15 offsets": ({"offsets": multiples.OFFSETS[::4]}, 1),
    "Offsets to 1550 m": ({"offsets": multiples.OFFSETS[:30]}, 1),
    "48 random offsets of a split spread": ({"offsets": SPLIT}, 1),
    "Amplitudes that fall as 1/t²": ({"decay": 2}, 1),
    "Picks 3 % too slow": ({}, 0.97),
    "Picks 3 % too fast": ({}, 1.03),
}


def accuracy():
    for name, (shape, error) in CASES.items():
        wanted, unwanted = events(PRIMARIES, **shape), events(MULTIPLES, 1.5, **shape)
        offsets = shape.get("offsets", multiples.OFFSETS)
        picks = [(time, error * velocity) for time, velocity in PRIMARIES]
        left = decibels(unwanted - found_in(wanted + unwanted, offsets, picks=picks), unwanted)
        lost = decibels(found_in(wanted, offsets, picks=picks), wanted)
        print(f"{name}: {left:.0f} dB left, {100 * 10 ** (lost / 10):.1f}% of the primaries lost")


def speed(folder):
    """The first velocity is low and early, which gives the most parabolas that are ever used."""
    path = write_su(folder / "gather.su", 1)
    gather = moveout.open_survey(path).gather(1)
    for name, picks in (
        ("Deep water", [(2, 1500), (7, 3500)]),
        ("Widest", [(0.1, 900), (1, 3000)]),
    ):
        settings = Demultiple(moveout.Picks({1: picks}))
        q = parabolic_radon(gather, 1, settings).panel.across.sampling
        ours = least_time(lambda settings=settings: parabolic_radon(gather, 1, settings), 9)
        print(f"{name}, {OFFSETS.size} × {TIME.count}, {q.count} parabolas: {1000 * ours:.0f} ms")
        if has_su("suradon"):
            ends = f"pmin={1000 * q.first:.1f} pmax={1000 * q.last:.1f} dp={1000 * q.step:.3f}"
            command = f"suradon choose=1 offref={OFFSETS.max()} {ends}"
            theirs = least_time(lambda command=command: pipe(path, command), 5)
            print(f"  suradon, with no NMO: {1000 * theirs:.0f} ms, {theirs / ours:.1f} times")


if __name__ == "__main__":
    accuracy()
    with TemporaryDirectory() as name:
        speed(Path(name))

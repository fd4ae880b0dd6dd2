"""What the demultiple removes and loses, and its time beside Seismic Unix's `suradon`.

Run: python tests/benchmarks/radon.py
"""

from pathlib import Path
from tempfile import TemporaryDirectory

from harness import OFFSETS, TIME, has_su, least_time, pipe, write_su

import moveout
import multiples
from moveout.methods.radon.settings import Demultiple
from moveout.methods.radon.transform import parabolic_radon
from multiples import MULTIPLES, PRIMARIES, decibels, events, found_in

CASES = {
    "59 offsets to 3000 m": {},
    "15 offsets": {"offsets": multiples.OFFSETS[::4]},
    "Offsets to 1550 m": {"offsets": multiples.OFFSETS[:30]},
    "48 random offsets of a split spread": {"offsets": multiples.SPLIT},
    "Amplitudes that fall as 1/t²": {"decay": 2},
    "Trace gains that scatter by 5 dB": {"gains": multiples.UNEVEN},
    "Picks 3 % too slow": {"error": 0.97},
    "Picks 3 % too fast": {"error": 1.03},
}


def accuracy(offsets=multiples.OFFSETS, decay=0, gains=1, error=1):
    wanted, unwanted = (
        events(pairs, strength, offsets, decay=decay)
        for pairs, strength in ((PRIMARIES, 1), (MULTIPLES, 1.5))
    )
    picks = [(time, error * velocity) for time, velocity in PRIMARIES]
    found, lost = (
        found_in(gains * traces, offsets, picks=picks) / gains
        for traces in (wanted + unwanted, wanted)
    )
    share = 10 ** (decibels(lost, wanted) / 10)
    return f"{decibels(unwanted - found, unwanted):.0f} dB left, {share:.1%} of the primaries lost"


def speed(folder):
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
    for name, case in CASES.items():
        print(f"{name}: {accuracy(**case)}")
    with TemporaryDirectory() as name:
        speed(Path(name))

"""Foci as a table, with what each of them says."""

from collections.abc import Iterable

import numpy as np

from moveout.base import Unit
from moveout.files import PathLike, csv_text, write_text
from moveout.methods.lmo.foci.readings import Reading, interpret_foci
from moveout.methods.lmo.settings import Focus, LmoSettings


def read_all(foci: Iterable[Focus]) -> list[Reading]:
    """Foci of any CMPs and values of p₀, each read with its own kind."""
    held = LmoSettings(foci=tuple(foci))
    cmps = sorted({focus.cmp for focus in held.foci})
    return [
        one for cmp in cmps for own in held.foci_at(cmp).values() for one in interpret_foci(own)
    ]


def write_foci(
    path: PathLike, foci: Iterable[Focus], unit: Unit, inputs: Iterable[PathLike] = ()
) -> None:
    """A CSV in the survey's unit. An interval velocity that cannot be read is left empty."""
    headings = (
        f"cmp p0_s_{unit} tau_s time_s half_offset_{unit} half_offset_error_{unit} depth_{unit} "
        f"rms_at_p0_{unit}_s interval_{unit}_s stacking_{unit}_s"
    ).split()
    rows = []
    for focus, rms, interval, time, depth, stacking in read_all(foci):
        lengths = focus.half_offset, focus.half_offset_error, depth, rms, interval, stacking
        shown = ("" if np.isnan(one) else round(one / unit.metres, 2) for one in lengths)
        times = round(focus.tau, 6), round(time, 6)
        rows.append((focus.cmp, f"{focus.p0 * unit.metres:.6g}", *times, *shown))
    write_text(path, csv_text(headings, rows), inputs)

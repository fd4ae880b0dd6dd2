"""One whole number for any place that has a gather: a CMP of a line, or a bin of a 3-D survey.

A bin's number holds its inline and its crossline, so picks and mutes know where they lie without
their survey. The numbers rise along an inline, and then from inline to inline. A line's CMPs keep
their own numbers, and count as crosslines of an inline that no survey has.
"""

from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from moveout.base.arrays import Array
from moveout.base.errors import counted, describe_range, require

_ROW = 2**32
LINE_LIMIT = 2**20
"""A survey's inlines are nearer 0 than this, so that a bin's number is exact as a float too."""


def bin_number(inline: ArrayLike, crossline: ArrayLike) -> Any:
    """The `cmp` that stands for a bin of a 3-D survey: an int, or an array of them.

    >>> bin_lines(bin_number(12, 40))
    """
    inlines, crosslines = np.asarray(inline), np.asarray(crossline)
    require(
        np.all(
            (inlines >= -LINE_LIMIT) & (inlines < LINE_LIMIT) & (np.abs(crosslines) < _ROW // 2)
        ),
        f"An inline's number must be under {LINE_LIMIT:,}, and a crossline's under {_ROW // 2:,}.",
    )
    numbers = (inlines.astype(np.int64) + LINE_LIMIT) * _ROW + crosslines.astype(np.int64)
    return numbers if numbers.ndim else int(numbers)


def bin_lines(cmps: Any) -> tuple[Any, Any]:
    """The inline and the crossline of one `cmp`, or of an array. A line's CMP is its crossline."""
    rows = (cmps + _ROW // 2) // _ROW
    return rows - LINE_LIMIT, cmps - rows * _ROW


def is_bin(cmp: float) -> bool:
    """Whether this is a bin of a 3-D survey, and not a CMP of a line."""
    return bool(cmp >= _ROW // 2)


def bin_places(cmps: ArrayLike) -> Array:
    """Where each `cmp` lies in the plane of the numbers, as crossline + i·inline."""
    numbers = np.asarray(cmps)
    inlines, crosslines = bin_lines(numbers.astype(np.result_type(numbers, np.int64)))
    return np.asarray(crosslines + 1j * inlines)


def describe_places(cmps: Collection[int]) -> str:
    """Such as "3 CMPs (20 to 60)", or "4 bins (inlines 1 to 9, crosslines 20 to 60)"."""
    inlines, crosslines = map(describe_range, bin_lines(np.array(list(cmps))))
    spans = f"inlines {inlines}, crosslines {crosslines}" if is_bin(max(cmps)) else crosslines
    return f"{count_places(cmps)} ({spans})"


def count_places(cmps: Collection[int]) -> str:
    """Such as "3 CMPs", or "4 bins"."""
    return counted(len(cmps), "bin" if is_bin(next(iter(cmps), 0)) else "CMP")


def short_name(cmp: int) -> str:
    """What a plot's key calls a place: "CMP 40", or "IL 12, XL 40"."""
    return place_name(cmp).replace("inline", "IL").replace("crossline", "XL")


def place_name(cmp: float) -> str:
    """What a message calls a place: "CMP 40", or "inline 12, crossline 40"."""
    inline, crossline = bin_lines(round(cmp))
    return f"inline {inline}, crossline {crossline}" if is_bin(cmp) else f"CMP {crossline}"

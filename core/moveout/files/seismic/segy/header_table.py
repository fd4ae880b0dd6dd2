"""The raw words of some trace headers, for a user who is looking for the geometry."""

from typing import NamedTuple

import numpy as np
import segyio

from moveout.base import Array
from moveout.files.seismic.segy.traces import Traces
from moveout.files.seismic.segy.writer import WORD_SIZES

MOST_ROWS = 5000


class HeaderWord(NamedTuple):
    """A trace-header word: its first byte, its size in bytes, and its value in each trace."""

    name: str
    byte: int
    size: int
    values: Array


def header_table(traces: Traces) -> list[HeaderWord]:
    """Every standard word that is not zero throughout the first `MOST_ROWS` traces."""
    names = {byte: name for name, byte in segyio.tracefield.keys.items()}
    kinds = {byte: f"i{size}" for byte, size in WORD_SIZES.items()}
    words = traces.header_words(np.arange(min(len(traces), MOST_ROWS)), kinds)
    return [
        HeaderWord(names[byte], byte, WORD_SIZES[byte], values)
        for byte, values in words.items()
        if values.any()
    ]

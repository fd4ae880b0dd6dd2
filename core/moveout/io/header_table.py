"""The raw words of some trace headers, for a user who is looking for the geometry."""

from typing import NamedTuple

import numpy as np
import segyio

from moveout.data.arrays import Array
from moveout.io.index import header_word
from moveout.io.layout import TRACE_HEADER_BYTES
from moveout.io.traces import Traces

MOST_ROWS = 5000


class Word(NamedTuple):
    name: str
    byte: int
    size: int
    values: Array


def header_table(traces: Traces) -> list[Word]:
    """Every standard word that is not zero throughout the first `MOST_ROWS` traces."""
    headers = traces.headers(np.arange(min(len(traces), MOST_ROWS)))
    records = np.array([np.frombuffer(raw, np.uint8) for raw, _ in headers])
    is_big = np.array([order == ">" for _, order in headers])
    names = {byte: name for name, byte in segyio.tracefield.keys.items()}
    starts = sorted(names)
    words = []
    for byte, after in zip(starts, [*starts[1:], TRACE_HEADER_BYTES + 1], strict=True):
        size = 2 if after - byte == 2 else 4
        big, little = (header_word(records, byte, f"{order}i{size}") for order in "><")
        words.append(Word(names[byte], byte, size, np.where(is_big, big, little)))
    return [word for word in words if word.values.any()]

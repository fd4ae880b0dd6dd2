"""SEG-Y's sample formats. Decoded here because segyio misreads unnormalised IBM floats."""

from typing import NamedTuple

import numpy as np

from moveout.base import Array

IBM, IEEE = 1, 5
FLOAT_FORMATS = IBM, IEEE, 6


class SampleFormat(NamedTuple):
    name: str
    kind: str
    width: int


SAMPLE_FORMATS = {
    IBM: SampleFormat("IBM float", "u", 4),
    2: SampleFormat("32-bit integer", "i", 4),
    3: SampleFormat("16-bit integer", "i", 2),
    IEEE: SampleFormat("IEEE float", "f", 4),
    6: SampleFormat("IEEE double", "f", 8),
    7: SampleFormat("24-bit integer", "i", 3),
    8: SampleFormat("8-bit integer", "i", 1),
    9: SampleFormat("64-bit integer", "i", 8),
    10: SampleFormat("32-bit unsigned", "u", 4),
    11: SampleFormat("16-bit unsigned", "u", 2),
    12: SampleFormat("64-bit unsigned", "u", 8),
    15: SampleFormat("24-bit unsigned", "u", 3),
    16: SampleFormat("8-bit unsigned", "u", 1),
}


def decode(raw: Array, code: int, order: str) -> Array:
    """Bytes `raw[trace, byte]` as float32 samples. What float32 cannot hold becomes infinite."""
    _, kind, width = SAMPLE_FORMATS[code]
    if width == 3:
        triples = raw.reshape(len(raw), -1, 3)[..., :: 1 if order == ">" else -1]
        padded = np.pad(triples, ((0, 0), (0, 0), (0, 1)))
        values = padded.view(f">{kind}4")[..., 0] >> 8
    else:
        values = raw.view(f"{order}{kind}{width}")
    with np.errstate(over="ignore", under="ignore", invalid="ignore"):
        return _from_ibm(values.astype(np.uint32)) if code == IBM else values.astype(np.float32)


def _from_ibm(words: Array) -> Array:
    """±fraction × 2^(4e − 280), rounded once. The `words` are overwritten.

    The top byte alone, read as an IEEE float, is ±2^(2e − 127): it is applied twice.
    """
    values = (words & 0xFFFFFF).view(np.int32).astype(np.float32)
    words &= 0xFF000000
    factors = words.view(np.float32)
    values *= 2.0**-26
    values *= factors
    values *= np.abs(factors, out=factors)
    return values


def peaks(raw: Array, code: int, order: str) -> Array:
    """About the largest magnitude of each trace: 0 only if it is dead, NaN if it holds one."""
    if code in (IBM, IEEE):
        # Floats sort as their bits do, so only one sample in each trace needs decoding.
        largest = (raw.view(f"{order}u4") & 0x7FFFFFFF).max(axis=1).astype(">u4")
        found = decode(largest[:, None].view(np.uint8), code, ">")[:, 0]
        unnormalised_zero = (found == 0) & (largest != 0)
        found[unnormalised_zero] = np.abs(decode(raw[unnormalised_zero], code, order)).max(axis=1)
    else:
        found = np.abs(decode(raw, code, order)).max(axis=1)
    faulty = np.flatnonzero(~np.isfinite(found))
    if faulty.size:
        values = decode(raw[faulty], code, order)
        found[faulty[~(np.isfinite(values) & (values != 0)).any(axis=1)]] = 0
    return found


def likely_float_format(raw: Array, declared: int, order: str) -> int:
    """IBM or IEEE, since files often declare one and hold the other.

    The first hex digit of an IBM fraction is seldom 0, and each higher digit is rarer than the
    last. In an IEEE float those bits wrap round, so 0 is as common as 15, and 8 commoner than 7.
    """
    words = np.unique(raw.view(f"{order}u4") & 0x7FFFFFFF)
    digits = np.bincount(words[words != 0] >> 20 & 0xF, minlength=16)
    if declared == IEEE:
        return IBM if digits[0] == 0 and digits[1:].min() >= 5 else IEEE
    below, above = digits[6:8].sum(), digits[8:10].sum()
    wraps = above > max(1.25 * below, below + 4 * np.sqrt(above + below))
    return IEEE if wraps and digits[0] > 0.02 * words.size and below else IBM

"""Coordinate and offset words that hold floats, where the standard has integers."""

import math
from typing import get_args

import numpy as np

from moveout.base import Array, Sampling, Unit
from moveout.files.seismic.geometry.coordinates import (
    Stations,
    looks_like_degrees,
    match_offsets,
    project,
    strangeness,
)
from moveout.files.seismic.options import ImportNotes, ImportOptions, WordFormat
from moveout.files.seismic.segy.samples import IBM, IEEE, decode
from moveout.files.seismic.segy.traces import apply_scalar

_FLOAT_NAMES: dict[WordFormat, str] = {"ieee": "IEEE", "ibm": "IBM"}
_LEAST_BITS, _MOST_BITS = 0x3C000000, 0x4CC00000
"""Floats from about 0.01 to 10⁸, which as integers all lie between 1.0 and 1.3 × 10⁹."""


def offset_word(
    words: Array, time: Sampling, unit: Unit, options: ImportOptions, notes: ImportNotes
) -> Array | None:
    """The offsets in metres, or None if the word is zero or is not to be used."""
    if options.offsets == "coordinates" or not words.any():
        return None
    if _look_like_floats(words):
        kind = min(
            _FLOAT_NAMES, key=lambda one: _float_strangeness(_read_as(words, one), one, time)
        )
        kind = options.coordinate_format if options.coordinate_format in _FLOAT_NAMES else kind
        notes.warn(f"The offset word holds {_FLOAT_NAMES[kind]} floats, and was read so.")
        words = _read_as(words, kind)
    return apply_scalar(words, np.array(options.offset_scalar or 1)) * unit.metres


def coordinate_words(
    words: Array,
    offsets: Array | None,
    time: Sampling,
    unit: Unit,
    options: ImportOptions,
    notes: ImportNotes,
) -> Stations:
    """The coordinates before their scalar, as the integers or floats that they seem to be."""
    columns = [words[f"{end}_{axis}"] for end in ("source", "receiver") for axis in "xy"]

    def stored_as(kind: WordFormat) -> Stations:
        sx, sy, gx, gy = (_read_as(column, kind) for column in columns)
        return Stations(sx + 1j * sy, gx + 1j * gy)

    some = np.concatenate([column[:: 1 + column.size // 10_000] for column in columns])
    if options.coordinate_format or options.coordinates == "ignore" or not _look_like_floats(some):
        return stored_as(options.coordinate_format or "integer")
    scalars = words["scalar"] if options.scalar is None else np.array(options.scalar)

    def misfit(kind: WordFormat) -> float:
        stations = Stations(*(apply_scalar(end, scalars) for end in stored_as(kind)))
        if offsets is not None and match_offsets(stations.scaled(unit.metres), offsets, unit):
            return -1
        if kind == "integer":
            return math.inf
        in_degrees = project(stations, "degrees") if looks_like_degrees(stations) else None
        return _float_strangeness((in_degrees[0] if in_degrees else stations).distance, kind, time)

    kind = min(get_args(WordFormat), key=misfit)
    if kind != "integer":
        notes.warn(
            f"The coordinate words (bytes 73–88) hold {_FLOAT_NAMES[kind]} floats, and were read "
            "so. If that is wrong, give their format (`coordinate_format`)."
        )
    return stored_as(kind)


def _float_strangeness(offsets: Array, kind: WordFormat, time: Sampling) -> float:
    """How odd a spread this reading gives. IBM floats are the rarer, and must win clearly."""
    return strangeness(max(float(np.abs(offsets).max()), 1e-9), time) + 0.5 * (kind == "ibm")


def _look_like_floats(words: Array) -> bool:
    """Whether nearly every word that is not zero has the bits of a float of an earthly size."""
    bits = words[words != 0] & 0x7FFFFFFF
    return bool(bits.size and np.mean((bits >= _LEAST_BITS) & (bits <= _MOST_BITS)) >= 0.95)


def _read_as(words: Array, kind: WordFormat) -> Array:
    """Four-byte integer words as numbers of this kind. One that is no finite number is zero."""
    if kind == "integer":
        return words
    raw = words.astype(">i4").view(np.uint8)[None]
    values = decode(raw, IBM if kind == "ibm" else IEEE, ">")[0]
    return np.where(np.abs(values) < 1e12, values, 0).astype(float)

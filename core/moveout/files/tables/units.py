"""The units that a text file states, in its headings or in its titles and comments."""

import math
import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Literal

import numpy as np

from moveout.base import Array, NeedsInput, Unit, one_of
from moveout.files.tables.lines import line_error

TimeUnit = Literal["s", "ms"]
Units = tuple[str, ...]
"""One unit, as ("ms",); one per another, as ("ft", "s"); or none."""

_SIZES = {
    "length": {
        "m": 1.0, "km": 1e3, "dm": 0.1, "cm": 0.01, "mm": 1e-3,
        "ft": Unit.FOOT.metres, "kft": 1e3 * Unit.FOOT.metres,
    },
    "time": {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9},
    "angle": {"rad": 1.0, "deg": math.radians(1), "arcsec": math.radians(1 / 3600)},
    "fraction": {"percent": 0.01},
}  # fmt: skip
_DIMENSION_OF = {unit: dimension for dimension, sizes in _SIZES.items() for unit in sizes}
_LONG_NAMES = {
    "m": "metre meter м", "km": "kilometre kilometer км", "ft": "feet foot",
    "s": "sec second с", "ms": "msec millisec millisecond мс", "ns": "nsec nanosecond",
    "us": "usec microsec microsecond", "deg": "degree", "rad": "radian", "arcsec": "arcsecond",
}  # fmt: skip
UNIT_WORDS: dict[str, Units] = {
    **{unit: (unit,) for unit in _DIMENSION_OF},
    **{
        word + plural: (unit,)
        for unit, words in _LONG_NAMES.items()
        for word in words.split()
        for plural in ("", "s")
    },
    "mps": ("m", "s"),
    "fps": ("ft", "s"),
    "kmps": ("km", "s"),
}
_SYMBOLS = str.maketrans({"µ": "u", "μ": "u", "η": "eta", "°": " deg ", "%": " percent "})
_ONE_UNIT = "|".join(sorted(UNIT_WORDS, key=len, reverse=True))
_SAYS = r"(?:s|\s+units?)?(?:\s+(?:are|is|given|in))*[\s:=(\[]+"
_MENTIONS = {
    "time": rf"\b(?:time|twt|delay|static|unit){_SAYS}({_ONE_UNIT})\b(?!\s*/| per )",
    "length": rf"\b(?:offset|distance|length|unit){_SAYS}({_ONE_UNIT})\b(?!\s*/| per )",
    # After a number, as in "water at 1500 m/s", it is that number's unit and not the table's.
    "length/time": rf"(?<!\d )\b((?:{_ONE_UNIT})(?:/| per )(?:{_ONE_UNIT}))\b",
}
SURELY_SECONDS, _SURELY_MILLISECONDS = 12.0, 40.0


def words_of(title: str) -> list[str]:
    """In lower case, from snake_case and camelCase too."""
    spaced = re.sub(r"([a-z])([A-Z])(?=.)", r"\1 \2", title[:200].translate(_SYMBOLS)).lower()
    return re.findall(r"[^\W\d_]+0?", re.sub(r"\b(k?m|ft) ?s\^?-1", r"\1/s", spaced))


def units_among(words: Iterable[str]) -> Units:
    return tuple(dict.fromkeys(unit for word in words for unit in UNIT_WORDS.get(word, ())))


def dimension_of(units: Units) -> str:
    """Such as "time", or "length/time" for a velocity."""
    return "/".join(_DIMENSION_OF[unit] for unit in units)


def size_of(units: Units) -> float:
    """In metres, seconds and radians."""
    first, *per = (_SIZES[_DIMENSION_OF[unit]][unit] for unit in units)
    return first / math.prod(per)


class Mentions:
    """The units of one `dimension` that titles and comments state. Each holds until the next."""

    def __init__(self, dimension: str, prose: Iterable[tuple[int, str]]) -> None:
        self._lines: list[int] = []
        self._units: list[Units] = []
        self.notes: list[str] = []
        for number, text in prose:
            phrases = re.findall(_MENTIONS[dimension], text[:500].translate(_SYMBOLS).lower())
            stated = {units_among(words_of(phrase)) for phrase in phrases}
            stated = {units for units in stated if dimension_of(units) == dimension}
            if len(stated) == 1 and (units := stated.pop()) not in self._units[-1:]:
                self._lines.append(number)
                self._units.append(units)
                if "Moveout:" not in text:
                    self.notes.append(f"Line {number} gives the unit as {'/'.join(units)}.")

    def at(self, lines: Sequence[int]) -> list[Units]:
        """The unit in force at each of these rising lines. One at the foot serves them all."""
        if self._lines and self._lines[0] > lines[-1]:
            return [self._units[0]] * len(lines)
        in_force = [(), *self._units]
        return [in_force[bisect_left(self._lines, line)] for line in lines]


def common_unit(
    path: Path, name: str, units: Sequence[Units], lines: Sequence[int]
) -> tuple[Units, Array]:
    """The first row's unit, and the factor that brings each row to it."""
    first, factors = units[0], {units[0]: 1.0}
    for other in dict.fromkeys(units):
        if dimension_of(other) != dimension_of(first):
            before, after = ("/".join(one) or "no stated unit" for one in (first, other))
            raise line_error(
                path,
                lines[units.index(other)],
                f"the {name} is in {after} here, and in {before} above. State its unit for both.",
            )
        if other:
            factors[other] = size_of(other) / size_of(first)
    return first, np.array([factors[one] for one in units])


def seconds_in(time_unit: str) -> float:
    return size_of((one_of(("s", "ms"), time_unit.lower(), "unit of time"),))


def seconds_per_unit(
    path: Path,
    latest: float,
    given: TimeUnit | None,
    notes: list[str],
    usual: TimeUnit | None = None,
) -> float:
    """1 or 0.001, for times of no stated unit: as `given`, or as their `latest` makes plain."""
    if given:
        return seconds_in(given)
    inferred = (
        "s" if latest <= SURELY_SECONDS else "ms" if latest >= _SURELY_MILLISECONDS else usual
    )
    if not inferred:
        raise NeedsInput(
            f"{path.name} has times up to {latest:g}, which may be seconds or milliseconds. Say "
            "which (`time_unit`), or name it in the column's heading, as in time_ms.",
            "time_unit",
        )
    name = "seconds" if inferred == "s" else "milliseconds"
    notes.append(f"Times reach {latest:g}, so they were read as {name}.")
    return seconds_in(inferred)

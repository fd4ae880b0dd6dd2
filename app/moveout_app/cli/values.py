"""The kinds of value that flags take, each read from its text or refused."""

import math
import re
from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path

import click

from moveout.base import bin_number, declarations
from moveout.files import HeaderBytes

FILE = click.Path(path_type=Path, readable=False)
_STEEPEST = 0.03
"""In seconds a metre or a foot. No wave is so slow, so a steeper slope was meant in s/km."""


def key_of(keys: Collection[str]) -> Callable[[str], str]:
    """A key of one of the core's tables, to which others may add."""

    def read(text: str) -> str:
        if text.lower() not in keys:
            raise click.BadParameter(f"{text!r} is not one of {', '.join(keys)}.")
        return text.lower()

    return read


def numbers(count: int, wanted: str) -> Callable[[str], tuple[float, ...]]:
    """So many, between commas. `wanted` says what they are, with an example."""

    def read(text: str) -> tuple[float, ...]:
        if len(found := _listed(text)) != count:
            raise click.BadParameter(f"give {wanted}.")
        return found

    return read


def bin_grid(text: str) -> tuple[float, ...]:
    found = _listed(text)
    if len(found) not in (5, 7) or not all(one.is_integer() for one in found[5:]):
        raise click.BadParameter(
            "give the first bin's x and y, the azimuth and the two bin sizes, as in "
            "512000,6204000,60,25,50; then, if not 1, its inline and crossline."
        )
    return *found[:5], *map(int, found[5:])


def cmp_number(text: str) -> int:
    """A line's CMP, or a bin by its inline and crossline."""
    if found := re.fullmatch(r"([-+]?\d{1,6}),([-+]?\d{1,6})", text):
        return int(bin_number(*map(int, found.groups())))
    if not re.fullmatch(r"[-+]?\d{1,10}", text):
        raise click.BadParameter(f"{text!r} is not a CMP number, or a bin such as 12,40.")
    return int(text)


def slope(text: str) -> float:
    (value,) = numbers(1, "a slope in s/m or s/ft, as in 2e-4")(text)
    return _gentle(value)


def slopes(text: str) -> tuple[float, float, int]:
    wanted = "two rising slopes and a count of 2 to 5000, as in 0,8e-4,301"
    low, high, count = numbers(3, wanted)(text)
    if not (low < high and count.is_integer() and 2 <= count <= 5000):
        raise click.BadParameter(f"give {wanted}.")
    return _gentle(low), _gentle(high), int(count)


def zone(text: str) -> tuple[tuple[float, float], ...]:
    found = _listed(text)
    if found != (0,) and (len(found) < 6 or len(found) % 2):
        raise click.BadParameter(
            "give the slope and τ of three corners or more, as in 4e-4,0,9e-4,0,9e-4,0.5; or 0."
        )
    return tuple(zip(map(_gentle, found[::2]), found[1::2], strict=False))


def outline(text: str) -> tuple[tuple[float, float], ...]:
    """A polygon's corners. Two are the opposite corners of a box."""
    found = _listed(text)
    if len(found) < 4 or len(found) % 2:
        raise click.BadParameter("give Y,Z for two opposite corners of a box, or for each corner.")
    corners = tuple(zip(found[::2], found[1::2], strict=True))
    (left, top), (right, base) = corners[:2]
    return corners if corners[2:] else ((left, top), (right, top), (right, base), (left, base))


def reflector(text: str) -> tuple[float, ...]:
    found = _listed(text)
    if not found or not all(map(math.isfinite, found)) or (found[1:] and len(found) % 2):
        raise click.BadParameter(
            "give a depth, as in 2700, or distances and depths in turn, as in 0,2700,5000,2900."
        )
    return found


def header_byte(text: str) -> tuple[str, int]:
    word, _, byte = text.lower().replace("-", "_").partition("=")
    words = declarations(HeaderBytes)
    if word not in words or not byte.isdecimal():
        raise click.BadParameter(f"give WORD=BYTE, as in cdp=21. The words are {', '.join(words)}.")
    return word, int(byte)


def horizon_dip(text: str) -> tuple[str, float]:
    name, degrees = _named(text)
    if not (name and abs(degrees) <= 60):
        raise click.BadParameter("give a horizon and its dip, from -60 to 60 degrees, as in H2=-5.")
    return name, degrees


def horizon_place(text: str) -> tuple[str, float]:
    name, distance = _named(text)
    if not name:
        raise click.BadParameter("give a horizon and a distance, as in H1=4000.")
    return name, distance


def _listed(text: str) -> tuple[float, ...]:
    with suppress(ValueError):
        return tuple(map(float, text.split(",")))
    return ()


def _named(text: str) -> tuple[str, float]:
    name, _, number = text.rpartition("=")
    with suppress(ValueError):
        return name, float(number)
    return "", math.nan


def _gentle(value: float) -> float:
    if _STEEPEST < abs(value) < math.inf:
        raise click.BadParameter(
            f"{value:g} is too steep. Slopes are in s/m, or s/ft on a line in feet: for "
            f"{value:g} s/km or s/kft, give {value:g}e-3."
        )
    return value

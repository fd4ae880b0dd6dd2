"""A sonic log in the Log ASCII Standard, with the well's name, place and reference elevation."""

import io
import logging
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from moveout.base import Array, MoveoutError, NeedsInput, Unit, counted, require
from moveout.earth import Log
from moveout.files.tables.lines import Doubt, listed, parse_number
from moveout.files.wells.record import FASTEST_ROCK, SLOWEST_ROCK, WellFile, WellRecord, by_depth

_SONICS = "DT", "DTC", "DTCO", "DTP", "DT4P", "DTLN", "DTLF", "AC", "SONIC", "VP", "VEL", "VELP"
_REFERENCES = "EREF", "EKB", "KB", "EDF", "DF"
_EASTINGS, _NORTHINGS = ("X", "XCOORD", "XWELL", "EAST"), ("Y", "YCOORD", "YWELL", "NORTH")
_PLACE = re.compile(r"(?i)\bX\s*[=:]\s*(-?[\d.]+)\W+Y\s*[=:]\s*(-?[\d.]+)")
_LENGTH = re.compile(r"(?i)(?P<metres>m|met(?:er|re)s?)|f|ft|feet|foot")
_SLOWNESS = re.compile(r"(?i)[uµμ]s(?:ec)?[/p]?(\w+)")
_VELOCITY = re.compile(r"(?i)(k?)(\w+)/s(?:ec)?")
_LONGEST_GAP = 50.0

# lasio logs its repairs to stderr if nothing listens. What matters of them is checked here.
logging.getLogger("lasio").addHandler(logging.NullHandler())


def is_las(lines: Sequence[str]) -> bool:
    """Whether the first line that is neither blank nor a comment opens a section of LAS."""
    starts = (line.strip()[:2].upper() for line in lines)
    return next((one for one in starts if one and one[0] != "#"), "") in ("~V", "~W")


def read_las(path: Path, lines: Sequence[str], line_unit: Unit, unit: Unit | None) -> WellFile:
    """Coordinates that name no unit are in the `line_unit`, and such depths in `unit`."""
    las = _parsed(path, lines)
    curves = {one.original_mnemonic.upper(): one for one in reversed(las.curves)}
    sonic = next((curves[name] for name in _SONICS if name in curves), None)
    if sonic is None:
        raise MoveoutError(
            f"{path.name} has no sonic log: its curves are {listed(reversed(curves)) or 'missing'}."
            f" Name the sonic one of {', '.join(_SONICS[:3])} or VP."
        )
    index = curves.get("TVD", las.curves[0])
    stated = index.unit or (las.well["STRT"].unit if "STRT" in las.well else "")
    metres = _metres_in(stated) if stated else unit and unit.metres
    if not metres:
        raise NeedsInput(
            f"{path.name} does not give {index.mnemonic} in metres or feet. If it is a depth, name "
            "its unit, as in DEPT.M (`WellOptions.unit`).",
            "unit",
        )
    notes = [f"The sonic log is {sonic.mnemonic}, in {sonic.unit}."]
    if "TVD" not in curves:
        notes.append("It has no TVD curve, so the well was taken to be vertical.")
    depths = metres * _numbers(path, index)
    log = _sound_log(path, depths, _slowness(path, sonic), line_unit, notes)
    header = _Header(las, metres, line_unit)
    record = WellRecord(
        header.text("WELL"), None, header.point(), header.reference(),
        header.length(("EGL", "GL"), metres), sonic=log,
    )  # fmt: skip
    return WellFile((record,), tuple(notes))


def _parsed(path: Path, lines: Sequence[str]) -> Any:
    import lasio  # Slow to import, and seldom needed.

    try:
        return lasio.read(io.StringIO("\n".join(lines)), engine="normal")
    except Exception as error:  # It has no one family of errors.
        cause = (str(error).strip().splitlines() or [type(error).__name__])[-1][:200]
        raise MoveoutError(f"{path.name} is not sound LAS ({cause}). Correct it.") from error


def _metres_in(unit: str) -> float | None:
    found = _LENGTH.fullmatch(unit.strip(" ."))
    return None if not found else 1.0 if found["metres"] else Unit.FOOT.metres


def _numbers(path: Path, curve: Any) -> Array:
    try:
        return np.asarray(curve.data, float)
    except ValueError:
        raise MoveoutError(
            f"{path.name} has text among the values of {curve.mnemonic}. Correct it."
        ) from None


def _slowness(path: Path, curve: Any) -> Array:
    values = _numbers(path, curve)
    if (found := _SLOWNESS.fullmatch(curve.unit)) and (metres := _metres_in(found[1])):
        return 1e-6 * values / metres
    if (found := _VELOCITY.fullmatch(curve.unit)) and (metres := _metres_in(found[2])):
        return 1 / (np.where(values == 0, np.nan, values) * metres * (1000 if found[1] else 1))
    raise MoveoutError(
        f"{path.name} gives {curve.mnemonic} in {curve.unit or 'no unit'}. State US/F or US/M for "
        "a slowness, as in DT.US/F, or M/S or FT/S for a velocity."
    )


def _sound_log(path: Path, depths: Array, slowness: Array, unit: Unit, notes: list[str]) -> Log:
    is_given = np.isfinite(depths) & np.isfinite(slowness)
    is_sound = is_given & (slowness > 1 / FASTEST_ROCK) & (slowness < 1 / SLOWEST_ROCK)
    require(
        is_sound.sum() > max((is_given & (slowness > 0)).sum() / 2, 1),
        f"{path.name} has too few sonic values that rock could have. Check the curve's unit.",
    )
    if wild := (is_given & ~is_sound).sum():
        notes.append(Doubt(f"{counted(wild, 'sonic value')} left out, as no rock's."))
    depths, slowness = by_depth(depths[is_sound], slowness[is_sound])
    gaps = np.diff(depths)
    if gaps.size and gaps.max() > max(_LONGEST_GAP, 1.5 * gaps.min()):
        top, base = (one / unit.metres for one in depths[gaps.argmax() :][:2])
        notes.append(f"The log is interpolated across a gap from {top:.0f} to {base:.0f} {unit}.")
    return Log.of(depths, slowness)


class _Header:
    """The items of the well's and the parameters' sections that have a value."""

    def __init__(self, las: Any, metres: float, line_unit: Unit) -> None:
        self._metres, self._line_unit = metres, line_unit
        null = las.well["NULL"].value if "NULL" in las.well else ""
        items = (one for one in (*las.params, *las.well) if one.value not in ("", null))
        self._items = {one.original_mnemonic.upper(): one for one in items}

    def text(self, name: str) -> str:
        return str(self._items[name].value).strip() if name in self._items else ""

    def length(self, names: Sequence[str], metres: float) -> float | None:
        """The first of these that is a number. If it has no unit, one of its units is `metres`."""
        for name in names:
            if (value := parse_number(self.text(name))) is not None:
                return value * (_metres_in(self._items[name].unit) or metres)
        return None

    def reference(self) -> float | None:
        """The elevation of whatever the log is measured from."""
        origin = (self.text("LMF") or self.text("DREF")).upper().replace(".", "")
        own = ("EGL", "GL") if origin.startswith("G") else (f"E{origin}", *_REFERENCES)
        return self.length(own, self._metres)

    def point(self) -> complex | None:
        metres = self._line_unit.metres
        x, y = (self.length(names, metres) for names in (_EASTINGS, _NORTHINGS))
        if (x is None or y is None) and (found := _PLACE.search(self.text("LOC"))):
            x, y = ((one := parse_number(text)) and metres * one for text in found.groups())
        return None if x is None or y is None else complex(x, y)

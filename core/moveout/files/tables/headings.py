"""Which line of a table holds its headings, and the column and unit that each one names."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from moveout.files.tables.lines import line_error, split_line

Names = Mapping[str, Sequence[str]]
"""For each column, the headings that it may go by, in lower case with spaces between words."""

_UNIT_WORDS = {
    **dict.fromkeys(("m", "metre", "metres", "meter", "meters", "mps"), "m"),
    **dict.fromkeys(("ft", "feet", "foot", "fps"), "ft"),
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), "s"),
    **dict.fromkeys(("ms", "msec", "millisecond", "milliseconds"), "ms"),
    "km": "km",
    "kft": "kft",
}
_OTHER_QUANTITIES = {"depth", "z", "tvd", "interval", "int", "vint", "average", "avg", "vavg"}
"""Words of columns that look like times and stacking velocities, and are not."""


@dataclass(frozen=True)
class Heading:
    """`columns` maps a name to its place, and `others` a place to a title that we do not know.

    `at` is the heading's index among the lines searched.
    """

    at: int
    columns: dict[str, int] = field(default_factory=dict)
    units: dict[str, tuple[str, ...]] = field(default_factory=dict)
    others: dict[int, str] = field(default_factory=dict)

    @property
    def width(self) -> int:
        return max([*self.columns.values(), *self.others]) + 1

    def __str__(self) -> str:
        return ", ".join(self.columns)


def find_heading(
    path: Path,
    above: list[tuple[int, str]],
    names: Names,
    required: Sequence[str],
    delimiter: str,
    width: int,
) -> Heading | None:
    """The last line above the numbers that names the required columns; titles may precede it."""
    for at, (number, line) in reversed(list(enumerate(above))):
        cells = _titles(path, number, line, names, delimiter, width)
        if at + 1 < len(above):
            units = split_line(path, above[at + 1][0], above[at + 1][1].lstrip("#!%*"), delimiter)
            if len(units) == len(cells) and any(map(_is_unit, units)):
                cells = [f"{cell} {unit}" for cell, unit in zip(cells, units, strict=True)]
        found = [_recognise(cell, names) for cell in cells]
        known = [name for name, _ in found if name]
        # Words of a sentence would line up with the wrong columns.
        if (
            not delimiter
            and len(cells) != width
            and (len(cells) < width or known != [*dict(found)])
        ):
            continue
        if repeated := [name for name in required if known.count(name) > 1]:
            raise line_error(path, number, f"two columns could be the {repeated[0]}. Remove one.")
        if all(name in known for name in required):
            heading = Heading(at)
            for place, (name, unit) in enumerate(found):
                if name and name not in heading.columns:
                    heading.columns[name], heading.units[name] = place, unit
                else:
                    heading.others[place] = cells[place]
            return heading
        is_other = any(_OTHER_QUANTITIES.intersection(_words(cell)) for cell in cells)
        if (len(known) > 1 and len(known) >= len(cells) / 2) or (is_other and len(cells) == width):
            missing = ", ".join(name for name in required if name not in known)
            raise line_error(path, number, f"the headings do not name {missing}. Add or rename it.")
    return None


def unnamed_heading(
    path: Path,
    lines: list[tuple[int, str]],
    names: Names,
    required: Sequence[str],
    layouts: Iterable[Sequence[str]],
    delimiter: str,
) -> Heading:
    """The layout as wide as the last of `lines`, if no title just above it says otherwise."""
    width = len(split_line(path, *lines[-1], delimiter))
    layout = next((layout for layout in layouts if len(layout) == width), ())
    titles = split_line(path, *lines[-2], delimiter) if lines[1:] and delimiter else []
    found = [_recognise(title, names) for title in titles] if len(titles) == width else []
    stated = {name: unit for name, unit in found if name}
    if not layout or any(name not in (None, layout[at]) for at, (name, _) in enumerate(found)):
        raise line_error(
            path,
            lines[-1][0],
            f"it is unclear what these {width} columns hold. Put a heading row above them "
            f"that names {', '.join(required)}.",
        )
    units = {
        name: stated.get(name, _units(_words(titles[at])) if found else ())
        for at, name in enumerate(layout)
    }
    return Heading(len(lines) - 1, {name: at for at, name in enumerate(layout)}, units)


def _titles(
    path: Path, number: int, line: str, names: Names, delimiter: str, width: int
) -> list[str]:
    line = line.lstrip(" #!%*/")
    cells = split_line(path, number, line, delimiter)
    if delimiter or len(cells) <= width:
        return cells
    # In a plain file, a title of several words, or one with its unit, falls into several cells.
    if len(aligned := re.split(r"\s{2,}|\t", line.strip())) == width:
        return aligned
    spellings = {spelling for listed in names.values() for spelling in listed}
    titles: list[str] = []
    for cell in cells:
        joined = " ".join(_words(f"{titles[-1]} {cell}")) if titles else "?"
        if titles and (
            _is_unit(cell) or any(f"{one} ".startswith(f"{joined} ") for one in spellings)
        ):
            titles[-1] += f" {cell}"
        else:
            titles.append(cell)
    return titles


def _words(title: str) -> list[str]:
    return re.findall(r"[a-z]+0?", re.sub(r"([a-z])([A-Z])", r"\1 \2", title).lower())


def _units(words: list[str]) -> tuple[str, ...]:
    return tuple(_UNIT_WORDS[word] for word in words if word in _UNIT_WORDS)


def _is_unit(cell: str) -> bool:
    words = _words(cell)
    return cell.startswith(("(", "[")) or 0 < len(words) == len(_units(words))


def _recognise(title: str, names: Names) -> tuple[str | None, tuple[str, ...]]:
    """The column that a title names, by its longest known beginning, and its unit words."""
    words = _words(title[:200])
    for count in range(0 if _OTHER_QUANTITIES.intersection(words) else len(words), 0, -1):
        for name, spellings in names.items():
            if "".join(words[:count]) in (spelling.replace(" ", "") for spelling in spellings):
                return name, _units(words[count:])
    return None, ()

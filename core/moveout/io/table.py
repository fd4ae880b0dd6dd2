"""Columns of a CSV or plain text file, found by name in any order and letter case."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from moveout.data.arrays import Array
from moveout.data.errors import MoveoutError
from moveout.data.units import Unit
from moveout.io.text import parse_number, read_lines

Names = Mapping[str, Sequence[str]]
"""For each column, the headings that it may go by, in lower case with spaces between words."""

CMP_NAMES = "cmp", "cdp", "ensemble"
TIME_NAMES = "time", "t", "t0", "twt", "twtt", "two way time"

_UNIT_WORDS = {
    **dict.fromkeys(("m", "metre", "metres", "meter", "meters", "mps"), "m"),
    **dict.fromkeys(("ft", "feet", "foot", "fps"), "ft"),
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), "s"),
    **dict.fromkeys(("ms", "msec", "millisecond", "milliseconds"), "ms"),
    "km": "km",
    "kft": "kft",
}
_METRES = {"m": 1.0, "ft": Unit.FOOT.metres, "km": 1000.0, "kft": 1000 * Unit.FOOT.metres}
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


@dataclass(frozen=True)
class Table:
    """`columns` maps a name to its place in `rows`; `lines` gives each row's line number."""

    path: Path
    columns: dict[str, int]
    units: dict[str, tuple[str, ...]]
    rows: list[list[str]]
    lines: list[int]

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def error(self, row: int, message: str) -> MoveoutError:
        return line_error(self.path, self.lines[row], message)

    def texts(self, name: str) -> list[str]:
        at = self.columns[name]
        return [_unguard(row[at]) if at < len(row) else "" for row in self.rows]

    def numbers(self, name: str, blank: float | None = None) -> Array:
        values = []
        for row, cell in enumerate(self.texts(name)):
            if (value := parse_number(cell) if cell else blank) is None:
                found = f"is {cell[:40]!r}, not a number" if cell else "is missing"
                raise self.error(row, f"the {name} {found}. Correct or remove that line.")
            values.append(value)
        return np.array(values)

    def integers(self, name: str) -> Array:
        values = self.numbers(name)
        self.require(
            (values == np.round(values)) & (np.abs(values) < 2**31),
            f"the {name} must be a whole number, without a thousands separator.",
        )
        return values.astype(np.int64)

    def flags(self, name: str) -> Array:
        """A yes-or-no column, all False if the file has none."""
        cells = (
            [cell.lower() for cell in self.texts(name)] if name in self else [""] * len(self.rows)
        )
        yes = np.isin(cells, ("1", "1.0", "true", "yes", "y"))
        self.require(
            yes | np.isin(cells, ("", "0", "0.0", "false", "no", "n")), f"'{name}' takes 1 or 0."
        )
        return yes

    def metres_per_unit(self, name: str) -> float | None:
        """The size of the unit of length that the column's heading names, if it names one."""
        return next((_METRES[word] for word in self.units.get(name, ()) if word in _METRES), None)

    def seconds_per_unit(self, name: str) -> float | None:
        return {"s": 1.0, "ms": 1e-3}.get("/".join(self.units.get(name, ())))

    def lengths(self, name: str, unit: Unit) -> Array:
        return self.numbers(name) * (self.metres_per_unit(name) or unit.metres)

    def require(self, sound: Array, message: str) -> None:
        """Raise for the first row that is not `sound`."""
        if not sound.all():
            raise self.error(int(sound.argmin()), message)


def line_error(path: Path, line: int, message: str) -> MoveoutError:
    return MoveoutError(f"{path.name}, line {line}: {message}")


def read_table(
    path: Path,
    names: Names,
    required: Sequence[str],
    unnamed: Iterable[Sequence[str]] = (),
    lines: list[str] | None = None,
) -> Table:
    """Read the named columns. Without headings, the layout in `unnamed` of that width serves."""
    numbered = [
        (number, line)
        for number, line in enumerate(lines or read_lines(path), 1)
        if line.strip(' \t,;|"')
    ]
    delimiter = _find_delimiter([line for _, line in numbered if not is_comment(line)])
    rows = [(number, _split(path, number, line, delimiter)) for number, line in numbered]
    is_data = [
        not is_comment(line) and _is_data(cells)
        for (_, line), (_, cells) in zip(numbered, rows, strict=True)
    ]
    if not any(is_data):
        raise MoveoutError(
            f"{path.name} holds no rows of numbers. It needs the columns {', '.join(required)}."
        )
    heading_at, columns, units = _find_heading(
        path, numbered[: is_data.index(True)], names, required, delimiter
    )
    first = heading_at + 1 if columns else is_data.index(True)
    heading = rows[heading_at][1] if columns else None
    body = [
        row
        for row, (_, line) in zip(rows[first:], numbered[first:], strict=True)
        if not is_comment(line) and row[1] != heading and re.search(r"\d", line)
    ]
    width = len(heading or body[0][1])
    if not columns:
        layout = next((layout for layout in unnamed if len(layout) == width), None)
        if layout is None:
            raise line_error(
                path,
                body[0][0],
                f"it is unclear what these {width} columns hold. Put a heading row above them "
                f"that names {', '.join(required)}.",
            )
        columns = {name: at for at, name in enumerate(layout)}
    for number, cells in body:
        if len(cells) > width and (delimiter or not heading or len(cells) > len(body[0][1])):
            raise line_error(
                path,
                number,
                f"there are {len(cells)} values for {width} columns. If commas mark decimals or "
                "thousands, separate the columns with semicolons or tabs.",
            )
    return Table(path, columns, units, [cells for _, cells in body], [line for line, _ in body])


def is_comment(line: str) -> bool:
    return line.lstrip(' \t"').startswith(("#", "!", "%", "*", "//"))


def _is_data(cells: list[str]) -> bool:
    numeric = sum(parse_number(cell) is not None for cell in cells)
    return numeric >= 2 and 2 * numeric > sum(map(bool, cells))


def _find_delimiter(lines: list[str]) -> str:
    """The separator that makes rows of numbers of the most lines; '' stands for white space."""
    sample = lines[:100] + lines[-100:]

    def score(delimiter: str) -> int:
        return sum(_is_data(_split(Path(), 0, line[:2000], delimiter)) for line in sample)

    return max((";", "\t", "|", ",", ""), key=score)


def _split(path: Path, number: int, line: str, delimiter: str) -> list[str]:
    if not delimiter:
        return [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', line)]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise line_error(path, number, f"{error}. Correct or remove that line.") from None
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _find_heading(
    path: Path, above: list[tuple[int, str]], names: Names, required: Sequence[str], delimiter: str
) -> tuple[int, dict[str, int], dict[str, tuple[str, ...]]]:
    """The last line above the numbers that names the required columns; titles may precede it."""
    for at, (number, line) in reversed(list(enumerate(above))):
        line = line.lstrip(" #!%*/")
        # In a plain file, a unit in brackets belongs to the heading before it.
        cells = _split(
            path, number, line if delimiter else re.sub(r"\s+([(\[])", r"\1", line), delimiter
        )
        columns: dict[str, int] = {}
        units = {}
        for place, cell in enumerate(cells):
            name, unit = _recognise(cell, names)
            if name in columns and name in required:
                raise line_error(path, number, f"two columns could be the {name}. Remove one.")
            if name and name not in columns:
                columns[name], units[name] = place, unit
        if all(name in columns for name in required):
            return at, columns, units
        if len(columns) > 1 and len(columns) >= len(cells) / 2:
            missing = ", ".join(name for name in required if name not in columns)
            raise line_error(path, number, f"the headings do not name {missing}. Add or rename it.")
    return 0, {}, {}


def _recognise(heading: str, names: Names) -> tuple[str | None, tuple[str, ...]]:
    """The column that a heading names, by its longest known beginning, and its unit words."""
    words = re.findall(r"[a-z]+0?", re.sub(r"([a-z])([A-Z])", r"\1 \2", heading).lower())
    for count in range(len(words), 0, -1):
        for name, spellings in names.items():
            if "".join(words[:count]) in (spelling.replace(" ", "") for spelling in spellings):
                return name, tuple(_UNIT_WORDS[w] for w in words[count:] if w in _UNIT_WORDS)
    return None, ()


def csv_text(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """CSV in which a spreadsheet takes no text for a formula."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(headings)
    writer.writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, str):
        value = " ".join(value.splitlines())
        return (
            f"'{value}" if value.startswith((*_FORMULA_STARTS, "#", "!", "%", "*", "/")) else value
        )
    return f"{value:.10g}" if isinstance(value, float) else value


def _unguard(cell: str) -> str:
    return cell.removeprefix("'")

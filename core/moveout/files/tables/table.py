"""Columns of a CSV or plain text file, found by name in any order and letter case."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from moveout.base import Array, MoveoutError, Unit, counted
from moveout.files.tables.headings import Heading, Names, find_heading, unnamed_heading
from moveout.files.tables.lines import (
    line_error,
    may_be_grouped,
    parse_number,
    read_lines,
    shows_decimal_mark,
    split_line,
)

CMP_HEADINGS = "cmp", "cdp", "ensemble"
TIME_HEADINGS = "time", "t", "t0", "twt", "twtt", "two way time"

_METRES = {"m": 1.0, "ft": Unit.FOOT.metres, "km": 1000.0, "kft": 1000 * Unit.FOOT.metres}
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])")
_EMPHASIS = re.compile(r"(\*{1,3})(?!\s)([^*]+)(?<!\s)\1")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


@dataclass(frozen=True)
class Table:
    """A text file's rows of cells. `lines` are their line numbers, and `notes` what was assumed."""

    path: Path
    heading: Heading
    rows: list[list[str]]
    lines: list[int]
    delimiter: str
    notes: tuple[str, ...]

    @property
    def units(self) -> dict[str, tuple[str, ...]]:
        return self.heading.units

    def __contains__(self, name: str) -> bool:
        return name in self.heading.columns

    def error(self, row: int, message: str) -> MoveoutError:
        return line_error(self.path, self.lines[row], message)

    def texts(self, name: str) -> list[str]:
        at = self.heading.columns[name]
        return [_unguard(row[at]) if at < len(row) else "" for row in self.rows]

    def numbers(self, name: str, blank: float | None = None) -> Array:
        values = []
        for row, cell in enumerate(self._without_thousands(name)):
            if (value := parse_number(cell) if cell else blank) is None:
                found = f"is {cell[:40]!r}, not a number" if cell else "is missing"
                raise self.error(row, f"the {name} {found}. Correct or remove that line.")
            values.append(value)
        return np.array(values)

    def _without_thousands(self, name: str) -> list[str]:
        """'1,500' is one and a half or fifteen hundred: the file's other numbers must say which."""
        cells = self.texts(name)
        for mark, other in (",.", ".,"):
            doubtful = [row for row, cell in enumerate(cells) if may_be_grouped(cell, mark)]
            if not doubtful or any(shows_decimal_mark(cell, mark) for cell in cells):
                continue
            if self._decimal_marks == {other}:
                return [cell.replace(mark, "") for cell in cells]
            beside_hundreds = any(re.fullmatch(r"-?\d{3}", cell) for cell in cells)
            is_usual = mark in self._decimal_marks or (mark == ",") == (self.delimiter == ";")
            if beside_hundreds or not is_usual:
                raise self.error(
                    doubtful[0],
                    f"the '{mark}' in {cells[doubtful[0]]} may mark decimals or thousands. Save "
                    "the file without thousands separators, or with a fourth decimal.",
                )
        return cells

    @cached_property
    def _decimal_marks(self) -> set[str]:
        cells = {cell for name in self.heading.columns for cell in self.texts(name)}
        return {mark for mark in ",." if any(shows_decimal_mark(cell, mark) for cell in cells)}

    def require_one_group(self, name: str) -> None:
        """Refuse to merge rows that a column of unknown meaning sorts into groups."""
        for at, title in self.heading.others.items():
            values = [row[at] for row in self.rows if at < len(row)]
            if all(map(str.isdigit, values)) and 1 < len(set(values)) < len(values):
                raise self.error(
                    0, f"if the column {title[:40]!r} is the {name}, name it so; if not, remove it."
                )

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
        return {"s": 1.0, "ms": 1e-3}.get("/".join(set(self.units.get(name, ()))))

    def lengths(self, name: str, unit: Unit) -> Array:
        return self.numbers(name) * (self.metres_per_unit(name) or unit.metres)

    def require(self, sound: Array, message: str) -> None:
        """Raise for the first row that is not `sound`."""
        if not sound.all():
            raise self.error(int(sound.argmin()), message)


def read_table(
    path: Path,
    names: Names,
    required: Sequence[str],
    unnamed: Iterable[Sequence[str]] = (),
    lines: list[str] | None = None,
) -> Table:
    """The named columns of a text file. With no headings, a layout in `unnamed` names them."""
    numbered = [
        (number, _without_emphasis(line))
        for number, line in enumerate(_rejoined(lines or read_lines(path)), 1)
        if line.strip(' \t,;|"')
    ]
    delimiter = _find_delimiter([line for _, line in numbered if not is_comment(line)])
    rows = [(number, split_line(path, number, line, delimiter)) for number, line in numbered]
    remarks = {number for number, line in numbered if is_comment(line)}
    first = _first_data([[] if number in remarks else cells for number, cells in rows])
    if first is None:
        raise MoveoutError(
            f"{path.name} holds no rows of numbers. It needs the columns {', '.join(required)}."
        )
    width = len(rows[first][1])
    heading = find_heading(path, numbered[:first], names, required, delimiter, width)
    named = heading is not None
    if heading is None:
        heading = unnamed_heading(path, numbered[: first + 1], names, required, unnamed, delimiter)
        # A broken first row must not pass for a title.
        while first and parse_number((rows[first - 1][1] or [""])[0]) is not None:
            if len(rows[first - 1][1]) > width:
                break
            first -= 1
    else:
        first, width = heading.at + 1, max(heading.width, width * (not delimiter))
    repeated = rows[heading.at][1] if named else None
    body = [
        (number, cells)
        for number, cells in rows[first:]
        if number not in remarks and cells != repeated and re.search(r"\d", "".join(cells))
    ]
    for number, cells in body:
        if len(cells) > width:
            raise line_error(
                path,
                number,
                f"there are {len(cells)} values for {width} columns. If commas mark decimals or "
                "thousands, separate the columns with semicolons or tabs.",
            )
        if not delimiter and len(cells) < width and len(cells) <= max(heading.columns.values()):
            raise line_error(path, number, "a value is missing. Correct or remove that line.")
    notes = [] if named else [f"There are no headings; the columns were read as {heading}."]
    if hidden := [
        number
        for number, cells in rows[first if named else 0 :]
        if number in remarks and _is_hidden_row(cells, width, delimiter)
    ]:
        notes.append(
            f"{counted(len(hidden), 'row')} of {path.name} left out as comments, the first at "
            f"line {hidden[0]}."
        )
    kept, numbers = [cells for _, cells in body], [number for number, _ in body]
    return Table(path, heading, kept, numbers, delimiter, tuple(notes))


def _rejoined(lines: list[str]) -> list[str]:
    """With each quoted cell that holds line breaks on one line, and blank lines in their place."""
    joined = list(lines)
    for at, line in enumerate(joined):
        if line.count('"') % 2 and re.search(r'(^|[,;\t])"', line) and not is_comment(line):
            following = joined[at + 1 : at + 10]
            count = next((k for k, more in enumerate(following, 1) if '"' in more), 0)
            if count and following[count - 1].count('"') % 2:
                joined[at : at + count + 1] = [" ".join([line, *following[:count]]), *[""] * count]
    return joined


def _without_emphasis(line: str) -> str:
    """A row in Markdown's bold or italics starts with a star, as a comment does, and is none."""
    if not _EMPHASIS.match(line.lstrip(' \t"|')):
        return line
    plain = _EMPHASIS.sub(r"\2", line)
    return plain if _is_data(re.split(r'[\s,;|"]+', plain)) else line


def is_comment(line: str) -> bool:
    """A spreadsheet's error, such as #N/A, is a broken value and no comment."""
    line = line.lstrip(' \t"')
    return line.startswith(("#", "!", "%", "*", "//")) and not _SPREADSHEET_ERROR.match(line)


def _is_data(cells: list[str], strict: bool = True) -> bool:
    numeric = sum(parse_number(cell) is not None for cell in cells)
    return numeric >= 2 and (not strict or 2 * numeric > sum(map(bool, cells)))


def _is_hidden_row(cells: list[str], width: int, delimiter: str) -> bool:
    """Whether a comment would be a row of the table without its mark."""
    if not delimiter and cells and not cells[0].strip("#!%*/"):
        cells = cells[1:]
    plain = [cell.strip("#!%*/ ") for cell in cells]
    return _is_data(cells) or (len(plain) == width and _is_data(plain, strict=False))


def _first_data(rows: list[list[str]]) -> int | None:
    """The first row that is mostly numbers or, in a table that is mostly text, that has some."""
    return next(
        (at for strict in (True, False) for at, row in enumerate(rows) if _is_data(row, strict)),
        None,
    )


def _find_delimiter(lines: list[str]) -> str:
    """The separator that makes rows of numbers of the most lines; '' stands for white space."""
    sample = lines[:100] + lines[-100:]

    def score(delimiter: str) -> tuple[int, int]:
        rows = [split_line(Path(), 0, line[:2000], delimiter) for line in sample]
        if delimiter == ",":  # '0,105 228,9' is two numbers, not three.
            rows = [[cell.replace(" ", "_") for cell in cells] for cells in rows]
        return sum(map(_is_data, rows)), sum(_is_data(cells, strict=False) for cells in rows)

    return max((";", "\t", "|", ",", ""), key=score)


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

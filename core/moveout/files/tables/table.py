"""Columns of a CSV or plain text file, found by name in any order and letter case."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from pathlib import Path

import numpy as np

from moveout.base import Array, MoveoutError, NeedsInput, Unit, counted, require
from moveout.files.tables.headings import (
    DIMENSIONS,
    MOST_COLUMNS,
    Columns,
    Heading,
    HeadingFinder,
    Layouts,
    Names,
)
from moveout.files.tables.lines import (
    Doubt,
    line_error,
    listed,
    may_be_grouped,
    parse_number,
    read_lines,
    shows_decimal_mark,
)
from moveout.files.tables.rows import NAMED_PLACES, Body, fill_places, find_rows
from moveout.files.tables.sheet import Sheet, split_sheet
from moveout.files.tables.units import Mentions, Units, common_unit, dimension_of, size_of

CMP_HEADINGS = "cmp", "cdp", "ensemble"
TIME_HEADINGS = "time", "t", "t0", "twt", "twtt", "two way time"
LINE_HEADINGS = "line", "inline", "in line", "iline", "il", "profile"
CROSSLINE_HEADINGS = "crossline", "cross line", "xline", "x line", "xl"


@dataclass(frozen=True)
class Table:
    """A text file's cells, by the name of their column, or in `others` by a title we do not know.

    `lines` are the rows' line numbers. `factors` bring each row to its column's `units`, which
    differ where tables were joined. `prose` holds the titles and comments, with their lines, and
    `notes` say what was assumed or not read. `heading` is that of the first row.
    """

    path: Path
    columns: dict[str, list[str]]
    others: dict[str, list[str]]
    units: dict[str, Units]
    factors: dict[str, Array]
    lines: list[int]
    delimiter: str
    prose: tuple[tuple[int, str], ...]
    notes: tuple[str, ...]
    heading: Heading

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def is_guessed(self) -> bool:
        return self.heading.is_guessed

    def error(self, row: int, message: str) -> MoveoutError:
        return line_error(self.path, self.lines[row], message)

    def question(self, row: int, message: str) -> NeedsInput:
        """An error that the user can answer by naming the columns."""
        return NeedsInput(str(self.error(row, message)), "columns")

    def require(self, sound: Array, message: str) -> None:
        """Raise for the first row that is not `sound`."""
        if not sound.all():
            raise self.error(int(sound.argmin()), message)

    def keeping(self, rows: Array) -> "Table":
        """With only the rows that are True."""
        columns, others = (
            {name: list(compress(cells, rows)) for name, cells in group.items()}
            for group in (self.columns, self.others)
        )
        factors = {name: factor[rows] for name, factor in self.factors.items()}
        lines = list(compress(self.lines, rows))
        return replace(self, columns=columns, others=others, factors=factors, lines=lines)

    def texts(self, name: str) -> list[str]:
        """Without the quote that keeps a spreadsheet from taking one for a formula."""
        return [cell.removeprefix("'") for cell in self.columns[name]]

    def numbers(self, name: str, blank: float | None = None) -> Array:
        values = []
        for row, cell in enumerate(self._without_thousands(name)):
            if (value := parse_number(cell) if cell else blank) is None:
                found = f"is {cell[:40]!r}, not a number" if cell else "is missing"
                raise self.error(row, f"the {name} {found}. Correct or remove that line.")
            values.append(value)
        self.require(~(np.abs(values) > 1e100), f"the {name} is too large. Correct it.")
        return np.array(values) * self.factors[name]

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
        cells = {cell for name in self.columns for cell in self.texts(name)}
        return {mark for mark in ",." if any(shows_decimal_mark(cell, mark) for cell in cells)}

    def integers(self, name: str) -> Array:
        values = self.numbers(name)
        self.require(
            (values == np.round(values)) & (np.abs(values) < 2**31),
            f"the {name} must be a whole number, without a thousands separator.",
        )
        return values.astype(np.int64)

    def flags(self, name: str) -> Array:
        """A yes-or-no column, all False if the file has none."""
        cells = [cell.lower() for cell in self.texts(name)] if name in self else [""] * len(self)
        yes = np.isin(cells, ("1", "1.0", "true", "yes", "y"))
        self.require(
            yes | np.isin(cells, ("", "0", "0.0", "false", "no", "n")), f"'{name}' takes 1 or 0."
        )
        return yes

    def unit_size(self, name: str, dimension: str) -> float | None:
        """The size in SI of the unit stated for a column, if any. Another kind is refused."""
        if not (units := self.units.get(name, ())):
            return None
        if dimension == "length/time" and len(units) == 1:  # As in vel_ms and vel_ft.
            units = ("m" if units == ("ms",) else units[0], "s")
        elif dimension == "time/length" and len(units) == 1:
            units = ("s", *units)
        if dimension_of(units) != dimension:
            raise self.error(
                0, f"the {name} cannot be in {'/'.join(self.units[name])}. Correct its heading."
            )
        return size_of(units)

    def metres_per_unit(self, name: str) -> float | None:
        return self.unit_size(name, "length")

    def seconds_per_unit(self, name: str) -> float | None:
        return self.unit_size(name, "time")

    def lengths(self, name: str, unit: Unit) -> Array:
        return self.numbers(name) * (self.metres_per_unit(name) or unit.metres)

    def breaks(self) -> Array:
        """True for each row that a gap, or a change in an unknown column, parts from the last."""
        parted = np.diff(self.lines, prepend=0) > 1
        for cells in self.others.values():
            changes = np.array([False, *map(str.__ne__, cells, cells[1:])])
            parted |= changes & (2 * changes.sum() < len(self))
        return parted


def read_table(
    path: Path,
    names: Names,
    required: Sequence[str],
    unnamed: Layouts = (),
    lines: list[str] | None = None,
    *,
    columns: Columns = None,
    places: Sequence[str] = (),
    columns_option: str = "columns",
) -> Table:
    """The columns of a text file, named by the user's `columns`, its headings, or else `unnamed`.

    The columns in `places` may be left blank after a group's first row, or given by a label above
    it. Messages call the user's way of naming columns `columns_option`.
    """
    sheet = split_sheet(path, lines or read_lines(path), min(len(required), 2))
    require(
        all(len(line.cells) <= MOST_COLUMNS for line in sheet.lines if sheet.holds_numbers(line)),
        f"{path.name} has over {MOST_COLUMNS} columns. Check that it is the file you meant.",
    )
    body = find_rows(
        HeadingFinder(sheet, names, required, columns, columns_option), unnamed, places
    )
    numbers = [row.line.number for row in body.rows]
    known, others, stated = _by_column(body)
    notes = [*_notes(sheet, body, others), *_add_labels(body, known)]
    fill_places(known, places)
    prose = tuple((line.number, line.text) for line in body.prose)
    units, factors = {}, {}
    for name in known:
        own = stated.get(name, [()] * len(numbers))
        if name in DIMENSIONS and not all(own):
            mentions = Mentions(DIMENSIONS[name], prose)
            own = [one or other for one, other in zip(own, mentions.at(numbers), strict=True)]
            notes += mentions.notes
        # The rows of a part that lacks this column have no say in its unit.
        usual = next(compress(own, known[name]), ())
        own = [one if cell else usual for one, cell in zip(own, known[name], strict=True)]
        units[name], factors[name] = common_unit(path, name, own, numbers)
    said = tuple(dict.fromkeys(notes))
    return Table(
        path,
        known,
        others,
        units,
        factors,
        numbers,
        sheet.delimiter,
        prose,
        said,
        body.rows[0].heading,
    )


def _by_column(
    body: Body,
) -> tuple[dict[str, list[str]], dict[str, list[str]], dict[str, list[Units]]]:
    """The cells of the known columns and of the others, and each known cell's unit."""
    known: dict[str, list[str]] = {}
    others: dict[str, list[str]] = {}
    units: dict[str, list[Units]] = {}
    count = len(body.rows)
    for at, (line, heading, _) in enumerate(body.rows):
        for place, (title, cell) in enumerate(zip(heading.titles, line.cells, strict=True), 1):
            if name := title.name:
                if name not in known:
                    known[name], units[name] = [""] * count, [()] * count
                known[name][at], units[name][at] = cell, title.units
            elif (cell or title.text) and not title.is_skipped and len(others) < MOST_COLUMNS:
                if (text := title.text[:40] or f"no. {place}") not in others:
                    others[text] = [""] * count
                others[text][at] = cell
    return known, others, units


def _add_labels(body: Body, known: dict[str, list[str]]) -> Iterator[str]:
    """Make a column of each place that only labels give, and say so. A lone name is a title."""
    for name in dict.fromkeys(name for row in body.rows for name in row.labels):
        cells = [row.labels.get(name, "") for row in body.rows]
        if name not in known and (name not in NAMED_PLACES or len(set(cells)) > 1):
            known[name] = cells
            yield f"The {name} of each row was taken from the text above it."


def _notes(sheet: Sheet, body: Body, others: Iterable[str]) -> Iterator[str]:
    first = body.rows[0].heading
    if first.is_guessed:
        yield guessed_order([str(title.name) for title in first.titles])
    for heading in {id(row.heading): row.heading for row in body.rows}.values():
        yield from heading.notes
        for title in heading.titles:
            if title.name and title.unknown:
                note = (
                    f"The column {title.text[:40]!r} was read as the {title.name}, though "
                    f"{' '.join(title.unknown)[:40]!r} is not understood."
                )
                may_be_unit = not title.units and title.text.endswith((")", "]"))
                yield Doubt(note) if may_be_unit else note
    if others:
        yield f"Columns that are not understood, and were not read: {listed(map(repr, others))}."
    start, width = max(first.lines, default=0), len(first.titles)
    hidden = [
        line.number
        for line in body.prose
        if line.is_comment and line.number > start and sheet.hides_row(line, width)
    ]
    if hidden:
        yield (
            f"{counted(len(hidden), 'row')} of {sheet.path.name} left out as comments, the first "
            f"at line {hidden[0]}."
        )
    if body.passed_over:
        number, text, *_ = body.passed_over[0]
        yield (
            f"{counted(len(body.passed_over), 'line')} of text among the rows not understood, "
            f"the first at line {number}: {text.strip()[:40]!r}."
        )


def guessed_order(names: Sequence[str]) -> str:
    return f"No headings name the columns, so they were read as {', '.join(names)} (`columns`)."

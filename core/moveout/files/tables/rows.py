"""A sheet's rows, each under the headings and the labels, such as "CDP 21", that stand above it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import NamedTuple

from moveout.base import MoveoutError
from moveout.files.tables.headings import Heading, HeadingFinder, Layouts
from moveout.files.tables.lines import line_error, parse_number
from moveout.files.tables.sheet import COMMENT_MARKS, Line

_NUMBER_LABEL = re.compile(
    r"(?i)\b([a-z_]{1,20})(?: no\.?| number)?[\s:=#,;\"]{0,40}(-?\d+(?:\.\d*)?)(?![\d.]| ?-| to )"
)
_NAME_LABEL = re.compile(r"(?i)([a-z_]{1,20})[\s:=,;\"]+(?:([\w./-]*\d[\w./-]*)|(\S+?)[\s,;\"]*$)")
NAMED_PLACES = "line", "horizon"
_MISSING = "a value is missing. Correct or remove that line."


class Row(NamedTuple):
    line: Line
    heading: Heading
    labels: dict[str, str]


@dataclass
class Body:
    """The `rows`; the titles and comments, or `prose`; and the lines that were `passed_over`."""

    rows: list[Row] = field(default_factory=list)
    prose: list[Line] = field(default_factory=list)
    passed_over: list[Line] = field(default_factory=list)


def find_rows(finder: HeadingFinder, layouts: Layouts, places: Sequence[str]) -> Body:
    """The rows of a sheet, which may be several tables joined. Labels may give their `places`."""
    lines, body, labels = finder.sheet.lines, Body(), dict[str, str]()
    heading, start = _first_heading(finder, layouts)
    for line in lines[:start]:
        if line.number not in heading.lines:
            body.prose.append(line)
            labels = labels | _labels(finder, line, places)

    def is_row(line: Line) -> bool:
        return finder.sheet.holds_numbers(line) or _starts_with_number(line)

    runs = [(are_rows, list(group)) for are_rows, group in groupby(lines[start:], is_row)]
    for at, (are_rows, group) in enumerate(runs):
        if are_rows:
            body.rows += [Row(line, heading, labels) for line in group]
            continue
        width = len(runs[at + 1][1][0].cells) if at + 1 < len(runs) else len(heading.titles)
        later = finder.find_again(group, width, heading)
        heading = later or heading
        for line in group:
            if line.number in heading.lines:
                continue
            found = _labels(finder, line, places)
            labels = labels | found
            is_title = later is not None and line.number < later.lines[0]
            if line.is_comment or found or is_title:
                body.prose.append(line)
            elif re.search(r"\d", line.text):  # A broken row, which is then named as such.
                body.rows.append(Row(line, heading, labels))
            else:
                body.prose.append(line)
                if re.search(r"[^\W_]", line.text) and line.cells[0].upper() not in ("END", "EOF"):
                    body.passed_over.append(line)
    body.rows = _aligned(finder, body.rows, places)
    return body


def _starts_with_number(line: Line) -> bool:
    return parse_number((line.cells or [""])[0]) is not None


def _first_heading(finder: HeadingFinder, layouts: Layouts) -> tuple[Heading, int]:
    """The headings, and the index of the line after them."""
    sheet = finder.sheet
    if (first := sheet.first_row()) is None:
        raise MoveoutError(
            f"{sheet.path.name} holds no rows of numbers. It needs the columns "
            f"{', '.join(finder.required)}."
        )
    above, row = sheet.lines[:first], sheet.lines[first]
    heading = finder.find(above, len(row.cells)) or finder.guess(above, row, layouts)
    heading = finder.completed(heading, layouts)
    if heading.lines:
        return heading, [line.number for line in above].index(heading.lines[-1]) + 1
    # A broken first row must not pass for a title.
    for line in reversed(above):
        if not _starts_with_number(line) or len(line.cells) > len(row.cells):
            break
        first -= 1
    return heading, first


def _labels(finder: HeadingFinder, line: Line, places: Sequence[str]) -> dict[str, str]:
    """The places that a line of text gives to the rows under it."""
    text, labels = line.text[:500].lstrip(f' \t"{COMMENT_MARKS}'), {}
    for word, number in _NUMBER_LABEL.findall(text):
        _, name, _, unknown, _ = finder.recognise(word)
        if name in places and name not in NAMED_PLACES and not unknown:
            labels[str(name)] = number
    if named := _NAME_LABEL.match(text):
        name = finder.recognise(named[1]).name
        if name in places and name in NAMED_PLACES:
            labels[str(name)] = named[2] or named[3]
    return labels


def _aligned(finder: HeadingFinder, rows: list[Row], places: Sequence[str]) -> list[Row]:
    """With a cell for each title. Between spaces, a short row may have left out its place."""
    path, delimiter = finder.sheet.path, finder.sheet.delimiter
    aligned, margin, unindented = [], 0, []
    for row in rows:
        number, text, cells, _ = row.line
        names = [title.name for title in row.heading.titles]
        indent, lacking = len(text) - len(text.lstrip()), len(names) - len(cells)
        if lacking < 0:
            raise line_error(
                path,
                number,
                f"there are {len(cells)} values for {len(names)} columns. If commas mark decimals "
                "or thousands, separate the columns with semicolons or tabs.",
            )
        is_cut_short = any(names[len(cells) :])
        if delimiter or not lacking:
            margin = indent + len(cells[0])
        elif margin and {*names[:lacking]} <= {*places} and (indent >= margin or is_cut_short):
            cells = [""] * lacking + cells
            unindented += [number] * (indent < margin)
        elif is_cut_short:
            raise line_error(path, number, _MISSING)
        padded = cells + [""] * (len(names) - len(cells))
        aligned.append(row._replace(line=row.line._replace(cells=padded)) if lacking else row)
    if len(unindented) == 1:  # One such row is a slip, and not a way of writing.
        raise line_error(path, unindented[0], _MISSING)
    return aligned


def fill_places(columns: dict[str, list[str]], places: Sequence[str]) -> None:
    """Where only the first row of a function gives its place, hand that down to the others."""
    present = [columns[name] for name in places if name in columns]
    if any(one == other and all(one) for one, other in pairwise(zip(*present, strict=True))):
        return  # Places are repeated here, so a blank is a slip.
    for cells in present:
        for row in range(1, len(cells)):
            cells[row] = cells[row] or cells[row - 1]

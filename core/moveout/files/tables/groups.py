"""Keeping apart the rows of different lines, and of different functions at one place."""

import re
from collections.abc import Hashable, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np

from moveout.base import Array, NeedsInput
from moveout.files.tables.lines import Doubt, line_error, listed, parse_number
from moveout.files.tables.table import Table

LineName = str | int | None

_PLACE = re.compile(r"(?i)(^|[^a-z])(lon|lat|longitude|latitude|distance|station|shot)([^a-z]|$)")
_LABEL = re.compile(r"\W{0,9}([A-Za-z]{1,20})[\s:=#]{0,40}(\d+)\b")


class SeveralLines(NeedsInput):
    """A file holds several lines, and one of these `choices` must be named."""

    def __init__(self, message: str, choices: Sequence[str] = ()) -> None:
        super().__init__(message, "line")
        self.choices = tuple(choices)


def rows_of_line(path: Path, names: Sequence[str], line: LineName, usual: LineName = None) -> Array:
    """True for the rows of the chosen `line`. Of several, the `usual` one serves if it is there."""
    keys = {name: _line_key(name) for name in dict.fromkeys(names)}
    shown = {key: name or "unnamed" for name, key in keys.items()}
    if not any(names) or (line is None and len(shown) == 1):
        return np.ones(len(names), bool)
    wanted = _line_key(str(usual if line is None else line))
    if wanted not in shown:
        problem = "holds several lines, or a 3-D survey" if line is None else f"has no line {line}"
        raise SeveralLines(
            f"{path.name} {problem}. Choose one of {listed(shown.values())} (`line`).",
            list(shown.values()),
        )
    return np.array([keys[name] == wanted for name in names])


def _line_key(name: str) -> Hashable:
    number = parse_number(name)
    return (name.strip().casefold() or "unnamed") if number is None else number


def one_line(table: Table, line: LineName) -> Table:
    """The rows of one line, if the table has a column for that."""
    if "line" not in table:
        return table
    return table.keeping(rows_of_line(table.path, table.texts("line"), line))


def is_grouped(values: Array) -> bool:
    """Whether each value stands in one run of rows, as the CMPs of functions do."""
    runs = 1 + np.count_nonzero(values[1:] != values[:-1])
    return bool(runs == np.unique(values).size <= values.size / 2)


def require_one_group(table: Table, name: str) -> None:
    """Refuse to merge rows that an unknown column or label may place. The table lacks `name`."""
    for title, cells in table.others.items():
        values = np.array([number for number in map(parse_number, cells) if number is not None])
        distinct = np.unique(values).size
        are_numbers = values.size == sum(map(bool, cells))
        recur = distinct < len(cells) and (not np.any(values % 1) or is_grouped(values))
        if are_numbers and distinct > 1 and (recur or _PLACE.search(title)):
            raise table.question(
                0,
                f"if the column {title!r} is the {name}, name it so; if not, remove it or skip it "
                "(`columns`).",
            )
    numbers: dict[str, str] = {}
    for line, text in table.prose:
        label = _LABEL.match(text)
        is_another = label and numbers.setdefault(label[1].lower(), label[2]) != label[2]
        if label and is_another and table.lines[0] < line < table.lines[-1]:
            raise line_error(
                table.path,
                line,
                f"{label[0].strip()[:40]!r} seems to head rows of their own. If it gives their "
                f"{name}, write {name} {label[2]}; if not, remove it.",
            )


def check_unmixed(
    path: Path, places: Sequence[str], points: Array, lines: Sequence[int], breaks: Array
) -> list[str]:
    """Refuse two functions at one place, which would merge into a zig-zag.

    `points[row]` are pairs, such as time and velocity, of which the first rises along a function.
    Where it starts again at one of the `breaks`, that is another function. Where it does so with
    no break, the rows may only be out of order, and a note says so.
    """
    moves = np.array([True, *map(str.__ne__, places, places[1:])])
    starts = np.flatnonzero(moves | np.append(True, np.diff(points[:, 0]) <= 0))
    if 2 * starts.size > len(places):  # The rows are in no order, so their order says nothing.
        return []
    last: dict[str, Array] = {}
    notes: list[str] = []
    for start, stop in pairwise([*starts.tolist(), len(places)]):
        run, before = points[start:stop], last.get(places[start], points[:0])
        last[places[start]] = run
        if min(len(run), len(before)) < 2 or np.array_equal(run, before):
            continue
        if run[0, 0] < before[-1, 0] and before[0, 0] < run[-1, 0]:
            problem = f"{places[start]} starts again, as if from another line, place or version"
            if moves[start] or breaks[start]:
                raise line_error(
                    path,
                    lines[start],
                    f"{problem}. Keep one, give each its own CMP or line, or sort the rows if "
                    "they belong together.",
                )
            notes = notes or [Doubt(f"At line {lines[start]}, {problem}. It was read as one.")]
    return notes

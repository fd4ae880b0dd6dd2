"""A text file cut into cells, whatever separates them, before any column has a meaning."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from moveout.files.tables.lines import parse_number, split_line

COMMENT_MARKS = "#!%*/"
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])")
_EMPHASIS = re.compile(r"(\*{1,3})(?!\s)([^*]+)(?<!\s)\1")
_WORD_AND_NUMBER = re.compile(r'[\s,;"]*+(?:[A-Za-z_]++[\s:=,;"]++[-+]?[\d.]++[\s,;"]*+)++')
_KEY = re.compile(r"\b([A-Za-z][\w()/]{0,40}) *=")
_MOST_KEYS = 40


class Line(NamedTuple):
    number: int
    text: str
    cells: list[str]
    is_comment: bool = False


@dataclass(frozen=True)
class Sheet:
    """The `lines` that are not blank. A `delimiter` of '' stands for white space.

    A row of the table holds at least the `fewest` numbers.
    """

    path: Path
    lines: list[Line]
    delimiter: str
    fewest: int

    def holds_numbers(self, line: Line, mostly: bool = False) -> bool:
        """Whether a line is a row of the table. "CDP 21 X 5000" only heads some rows."""
        is_label = self.fewest > 1 and _WORD_AND_NUMBER.fullmatch(line.text)
        return not (line.is_comment or is_label) and _has_numbers(line.cells, mostly, self.fewest)

    def first_row(self) -> int | None:
        """The first line that is mostly numbers or, in a table that is mostly text, has some."""
        for mostly in (True, False):
            for at, line in enumerate(self.lines):
                if self.holds_numbers(line, mostly):
                    return at
        return None

    def hides_row(self, line: Line, width: int) -> bool:
        """Whether a comment would be a row of the table without its mark."""
        keyed = _pairs(line.text.lstrip(f"{COMMENT_MARKS} "))
        if _has_numbers([value for _, value in keyed], True):
            return True
        cells = line.cells
        if not self.delimiter and cells and not cells[0].strip(COMMENT_MARKS):
            cells = cells[1:]
        plain = [cell.strip(f"{COMMENT_MARKS} ") for cell in cells]
        return _has_numbers(cells, True) or (len(plain) == width and _has_numbers(plain, False))


def split_sheet(path: Path, texts: list[str], fewest: int = 2) -> Sheet:
    numbered = [
        (number, _without_emphasis(text))
        for number, text in enumerate(_rejoined(texts), 1)
        if text.strip(' \t,;|"')
    ]
    if keys := _keys([text for _, text in numbered if not is_comment(text)]):
        return Sheet(path, _keyed_lines(numbered, keys), "\t", fewest)
    delimiter = _find_delimiter([text for _, text in numbered if not is_comment(text)], fewest)
    lines = [
        Line(number, text, split_line(path, number, text, delimiter), is_comment(text))
        for number, text in numbered
    ]
    return Sheet(path, lines, delimiter, fewest)


def is_comment(line: str) -> bool:
    """A spreadsheet's error, such as #N/A, is a broken value and no comment."""
    line = line.lstrip(' \t"')
    return line.startswith(("#", "!", "%", "*", "//")) and not _SPREADSHEET_ERROR.match(line)


def _has_numbers(cells: Sequence[str], mostly: bool, fewest: int = 2) -> bool:
    numeric = sum(parse_number(cell) is not None for cell in cells)
    return numeric >= fewest and (not mostly or 2 * numeric > sum(map(bool, cells)))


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
    return plain if _has_numbers(re.split(r'[\s,;|"]+', plain), mostly=True) else line


def _find_delimiter(lines: list[str], fewest: int) -> str:
    """The separator that makes rows of numbers of the most lines."""
    sample = lines[:100] + lines[-100:]

    def score(delimiter: str) -> tuple[int, ...]:
        rows = [split_line(Path(), 0, line[:2000], delimiter) for line in sample]
        if delimiter == ",":  # '0,105 228,9' is two numbers, not three.
            rows = [[cell.replace(" ", "_") for cell in cells] for cells in rows]
        return tuple(
            sum(_has_numbers(cells, mostly, fewest) for cells in rows) for mostly in (True, False)
        )

    return max((";", "\t", "|", ",", ""), key=score)


def _pairs(text: str) -> list[tuple[str, str]]:
    """The keys and values of a line such as `TIME= 300  VEL=1800`; none if it is another kind."""
    before, *parts = _KEY.split(text if text.count('"') % 2 else text.replace('"', ""))
    if before.strip(" \t,;"):
        return []
    pairs = zip(parts[::2], parts[1::2], strict=True)
    return [(key.upper(), value.strip(" \t,;")) for key, value in pairs]


def _keys(texts: list[str]) -> list[str]:
    """In a file whose numbers all follow keys, as ProMAX writes them, those keys in order."""
    keys: dict[str, None] = {}
    is_mostly_keyed = bool(texts and _pairs(texts[-1]) and _pairs(texts[len(texts) // 2]))
    for text in texts:
        pairs = _pairs(text)
        is_plain_row = not pairs and _has_numbers(re.split(r'[\s,;|"]+', text), mostly=True)
        if is_plain_row and not is_mostly_keyed:
            return []
        keys.update((key, None) for key, value in pairs if parse_number(value) is not None)
    return list(keys) if 1 < len(keys) <= _MOST_KEYS else []


def _keyed_lines(numbered: list[tuple[int, str]], keys: list[str]) -> list[Line]:
    """The keys as a row of headings, and their values as rows. A key that recurs starts a row."""
    lines: list[Line] = []
    last: int | None = None
    for number, text in numbered:
        pairs = [] if is_comment(text) else _pairs(text)
        if not any(key in keys for key, _ in pairs):
            lines.append(Line(number, text, [text], is_comment(text)))
            last = None if last is None else len(keys)
            continue
        if last is None:
            lines.append(Line(number, "\t".join(keys), keys))
            last = len(keys)
        for key, value in pairs:
            if key in keys:
                place = keys.index(key)
                cells = lines.pop().cells if place > last else [""] * len(keys)
                cells[place], last = value, place
                lines.append(Line(number, "\t".join(cells), cells))
    return lines

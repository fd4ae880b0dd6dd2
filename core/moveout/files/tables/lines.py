"""Text files as people really save them: any common encoding, line ending and number style."""

import codecs
import csv
import math
import re
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

from moveout.base import MAX_TEXT_BYTES, MoveoutError, require
from moveout.files.disk import reading

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[-+]?\d{1,3}(?P<group>[ ',.])\d{3}((?P=group)\d{3})*(?P<rest>[.,]\d*)?")
_LOOKALIKES = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u2212": "-", "\ufeff": "", "\x1a": ""})


class Doubt(str):
    """A note that the result may be wrong. A front end shows it as a warning."""


def read_text(path: Path, notes: list[str] | None = None) -> str:
    """The text of a file in any common encoding. `notes` is told if that had to be guessed."""
    with reading(path) as file:
        raw = file.read(min(path.stat().st_size, MAX_TEXT_BYTES) + 1)
    require(
        len(raw) <= MAX_TEXT_BYTES,
        f"{path.name} is past the limit of {MAX_TEXT_BYTES >> 20} MB for a text file. "
        "Check that it is the file you meant.",
    )
    text = _decode(raw)
    if text is None:  # Every legacy code page agrees on digits and keywords.
        text = raw.decode("cp1252", "replace")
        if notes is not None:
            notes.append(
                f"{path.name} is not in Unicode, so it was read as Western European text. If "
                "names look wrong, save it as UTF-8."
            )
    require("\0" not in text.rstrip("\0"), f"{path.name} is not a text file. Choose another.")
    require(text.strip("\0\ufeff \t\r\n"), f"{path.name} is empty. Choose another file.")
    return text.rstrip("\0").removeprefix("\ufeff")


def read_lines(path: Path, notes: list[str] | None = None) -> list[str]:
    return re.split(r"\r*\n|\r", read_text(path, notes).translate(_LOOKALIKES))


def _decode(raw: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return raw.decode(encoding, "replace")
    for start, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if raw[start::2].count(0) > len(raw) / 3 > raw[1 - start :: 2].count(0):
            return raw.decode(encoding, "replace")
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return None


def line_error(path: Path, line: int, message: str) -> MoveoutError:
    return MoveoutError(f"{path.name}, line {line}: {message}")


def listed(names: Iterable[str], most: int = 8) -> str:
    """'a, b, c', for a message. A long list is cut short."""
    shown = list(islice(names, most + 1))
    return ", ".join(shown[:most]) + " and others" * (len(shown) > most)


def split_line(path: Path, number: int, line: str, delimiter: str) -> list[str]:
    """The cells of a line, less the empty ones at its end. '' stands for white space."""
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


def may_be_grouped(cell: str, mark: str) -> bool:
    """Whether `mark` could separate thousands here just as well as decimals."""
    return cell[-4:-3] == mark and bool(re.fullmatch(r"[-+]?[1-9]\d{0,2}.\d{3}", cell))


def shows_decimal_mark(cell: str, mark: str) -> bool:
    is_last = cell.count(mark) == 1 and cell.rfind(mark) == max(map(cell.rfind, ",."))
    return is_last and not may_be_grouped(cell, mark) and parse_number(cell) is not None


def parse_number(cell: str) -> float | None:
    """The finite number in a cell, or None. A lone comma or point is the decimal mark."""
    cell = cell.strip()
    if not (_PLAIN.fullmatch(cell) or _PLAIN.fullmatch(cell := _plainly(cell))):
        return None
    return number if math.isfinite(number := float(cell)) else None


def _plainly(cell: str) -> str:
    """Without thousands separators, and with a point for a decimal comma."""
    grouped = _GROUPED.fullmatch(cell)
    if grouped and (
        grouped["group"] in " '"
        or cell.count(grouped["group"]) > 1
        or (grouped["rest"] or grouped["group"])[0] != grouped["group"]
    ):
        cell = cell.replace(grouped["group"], "")
    return cell.replace(",", ".")

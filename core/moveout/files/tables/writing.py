"""Writing CSV."""

import csv
import io
from collections.abc import Iterable, Sequence

from moveout.base import bin_lines, is_bin
from moveout.files.tables.lines import may_be_grouped

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


def place_columns(cmps: Sequence[int]) -> dict[str, list[int]]:
    """The columns that say where these are: `cmp`, or for a survey `inline` and `crossline`."""
    if not is_bin(max(cmps, default=0)):
        return {"cmp": list(cmps)}
    inlines, crosslines = zip(*map(bin_lines, cmps), strict=True)
    return {"inline": list(inlines), "crossline": list(crosslines)}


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
    return number_text(value) if isinstance(value, float) else value


def number_text(value: float) -> str:
    """To ten digits. 100.001 gains a zero, lest its point be taken to mark thousands."""
    text = f"{value:.10g}"
    return f"{text}0" if abs(value) >= 10 and may_be_grouped(text, ".") else text

"""The start of a text file as it stands, from which a user can name its columns."""

from itertools import islice
from pathlib import Path
from typing import NamedTuple

from moveout.files.seismic.section import holds_samples
from moveout.files.tables.headings import HeadingFinder, Names, Title
from moveout.files.tables.lines import read_lines
from moveout.files.tables.sheet import split_sheet
from moveout.files.velocities.formats import keyed_format
from moveout.files.wells.las import is_las


class Glimpse(NamedTuple):
    """A title for each column, and rows of cells. What is no table has whole lines for rows."""

    titles: list[Title]
    rows: list[list[str]]


def glimpse_file(path: Path, names: Names, most_rows: int) -> Glimpse:
    if holds_samples(path):
        return Glimpse([], [])
    lines = read_lines(path)
    if is_las(lines):
        return Glimpse([], [[line] for line in lines[:most_rows]])
    sheet = split_sheet(path, lines)
    if sheet.first_row() is None:
        sheet = split_sheet(path, lines, fewest=1)
    if keyed_format(lines) or (first := sheet.first_row()) is None:
        return Glimpse([], [[line] for line in lines[:most_rows]])
    rows = [
        line.cells for line in islice(filter(sheet.holds_numbers, sheet.lines[first:]), most_rows)
    ]
    width = len(sheet.lines[first].cells)
    titles = HeadingFinder(sheet, names, ()).nearest(sheet.lines[:first], width).titles
    if not sheet.delimiter:  # A short row has most likely left out its place.
        rows = [[""] * (width - len(row)) + row for row in rows]
    return Glimpse(titles, rows)

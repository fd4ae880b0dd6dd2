"""Which line of a table holds its headings, and the column and unit that each one names."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from moveout.base import NeedsInput, require
from moveout.files.tables.lines import parse_number, split_line
from moveout.files.tables.sheet import COMMENT_MARKS, Line, Sheet
from moveout.files.tables.units import UNIT_WORDS, Units, dimension_of, units_among, words_of

Names = Mapping[str, Sequence[str]]
"""For each column, the headings that it may go by, in lower case with spaces between words."""

Columns = str | Sequence[str] | None
"""The user's name for each column, in a list or between commas. "" leaves one to its heading."""

Layouts = Sequence[Sequence[str]]
"""The usual orders of columns, one for each width, for a file with no headings."""

SKIP = "-"
"""The user's name for a column that is not to be read."""

DIMENSIONS = {
    "time": "time", "velocity": "length/time", "offset": "length", "distance": "length",
    "delay": "time",
}  # fmt: skip
"""The columns that a unit alone can point to."""

_OTHER_QUANTITY = re.compile(
    r"\b(depths?|z|tvd|tvdss|md|interval\w*|int|vint|average|avg|vavg|owt|one ?way)\b"
)
"""Columns that look like two-way times and stacking velocities, and are not."""
MOST_COLUMNS, _MOST_WORDS = 200, 8
_COORDINATES = {"x", "y", "east", "north", "easting", "northing"}
_IDLE_WORDS = {
    "no", "nr", "num", "number", "id", "name", "of", "in", "per", "pick", "picked", "rms", "nmo",
    "stack", "stacking", "twt", "two", "way", "coor", "coord", "coordinate",
}  # fmt: skip


class Title(NamedTuple):
    """A column's heading, the `name` that we know it by if any, and its words that we do not."""

    text: str
    name: str | None = None
    units: Units = ()
    unknown: tuple[str, ...] = ()
    is_skipped: bool = False


class Heading(NamedTuple):
    """The `titles`, found on the `lines` with these numbers, or else `is_guessed`."""

    titles: list[Title]
    lines: tuple[int, ...] = ()
    notes: tuple[str, ...] = ()
    is_guessed: bool = False


@dataclass
class HeadingFinder:
    """Looks for the headings of one kind of table. `option` is how the user names its columns."""

    sheet: Sheet
    names: Names
    required: Sequence[str]
    columns: Columns = None
    option: str = "columns"

    def __post_init__(self) -> None:
        self._by_spelling = {
            spelling.replace(" ", ""): name
            for name, spellings in reversed(list(self.names.items()))
            for spelling in spellings
        }

    def unclear(self, line: int, problem: str, cure: str) -> NeedsInput:
        return NeedsInput(
            f"{self.sheet.path.name}, line {line}: {problem}. {cure}, or name the columns "
            f"(`{self.option}`).",
            self.option,
        )

    def recognise(self, text: str) -> Title:
        """By the longest known beginning of the title, with or without any idle words before it."""
        words = words_of(text)
        telling = [word for word in words if word not in UNIT_WORDS and word not in _IDLE_WORDS]
        for tried in (words, telling):
            for count in range(len(tried), 0, -1):
                if not (name := self._by_spelling.get("".join(tried[:count]))):
                    continue
                unknown = tuple(word for word in tried[count:] if word in telling)
                if _OTHER_QUANTITY.search(" ".join(unknown)) or _COORDINATES & {*unknown}:
                    return Title(text)
                units = units_among(words[count:] if tried is words else words)
                return Title(text, name, units, unknown)
        return Title(text, None, units_among(words))

    def find(self, above: Sequence[Line], width: int) -> Heading | None:
        """The headings among the lines `above` a row of `width` cells, or the user's names."""
        if not self.columns:
            return self._stated(above, width)
        with suppress(NeedsInput):
            if stated := self._stated(above, width):
                return self._renamed(stated, width)
        return self._renamed(self.nearest(above, width), width)

    def find_again(self, between: Sequence[Line], width: int, first: Heading) -> Heading | None:
        """The headings of a further table among the lines `between` two rows."""
        if self._cells(between[-1], width) == [title.text for title in first.titles]:
            return first._replace(lines=(between[-1].number,))
        lines = [
            one for one in between if not one.is_comment or len(self._cells(one, width)) == width
        ]
        stated = self._stated(lines, width)
        return self._renamed(stated, width) if stated and self.columns else stated

    def nearest(self, above: Sequence[Line], width: int) -> Heading:
        """The last line above a row, if it has a title for each cell and none is a number."""
        cells = self._cells(above[-1], width) if above else []
        if len(cells) == width and all(parse_number(cell) is None for cell in cells):
            return Heading([self.recognise(cell) for cell in cells], (above[-1].number,))
        return Heading([Title("")] * width)

    def guess(self, above: Sequence[Line], row: Line, layouts: Layouts) -> Heading:
        """The layout as wide as `row`, if no title just above it says otherwise."""
        width = len(row.cells)
        layout = next((layout for layout in layouts if len(layout) == width), ())
        # Between spaces, a title of as many words may be anything.
        titles, lines, _, _ = self.nearest(above if self.sheet.delimiter else [], width)
        pairs = list(zip(titles, layout, strict=False))
        if not layout or any(title.name not in (None, name) for title, name in pairs):
            raise self.unclear(
                row.number,
                f"it is unclear what these {width} columns hold",
                f"Put a heading row above them that names {', '.join(self.required)}",
            )
        return Heading([title._replace(name=name) for title, name in pairs], lines, (), True)

    def completed(self, heading: Heading, layouts: Layouts) -> Heading:
        """Among titles known only by their units, a last unknown one is what the layout lacks."""
        names = [title.name for title in heading.titles]
        for layout in layouts if heading.notes and names.count(None) == 1 else ():
            lacking, place = set(layout) - set(names), names.index(None)
            if len(layout) == len(names) and len(lacking) == 1 and layout[place] in lacking:
                titles, text = list(heading.titles), heading.titles[place].text
                titles[place] = Title(text, layout[place])
                note = f"The column {text[:40]!r} was taken for the {layout[place]}, by its place."
                return Heading(titles, heading.lines, (*heading.notes, note))
        return heading

    def _stated(self, above: Sequence[Line], width: int) -> Heading | None:
        """The last line that names the required columns; titles may precede it."""
        for at, line in reversed(list(enumerate(above))):
            cells, lines = self._cells(line, width), [line.number]
            if all(_is_unit(cell) or not words_of(cell) for cell in cells):
                continue
            if units := self._row_of_units(above[at + 1 : at + 2], len(cells)):
                cells = [f"{cell} {unit}".strip() for cell, unit in zip(cells, units, strict=True)]
                lines.append(above[at + 1].number)
            titles = [self.recognise(cell) for cell in cells[:MOST_COLUMNS]]
            known = [title.name for title in titles if title.name]
            # Words of a sentence would line up with the wrong columns.
            is_ragged = not self.sheet.delimiter and len(cells) != width
            if is_ragged and (len(cells) < width or len(set(known)) < len(cells)):
                continue
            titles, notes = self._known_by_unit(self._without_rivals(titles, line.number))
            missing = [name for name in self.required if all(name != one.name for one in titles)]
            if not missing:
                return Heading(titles, tuple(lines), notes)
            other = next(filter(_is_other_quantity, cells), "")
            is_partial = len(known) >= max(2, len(cells) / 2) and len(missing) < len(self.required)
            if is_partial or (other and len(cells) == width):
                aside = f", and {other[:40]!r} is another quantity" * bool(other)
                problem = f"the headings do not name {', '.join(missing)}{aside}"
                raise self.unclear(line.number, problem, "Add that column")
        return None

    def _row_of_units(self, below: Sequence[Line], count: int) -> list[str]:
        for line in below:
            text, delimiter = line.text.lstrip(COMMENT_MARKS), self.sheet.delimiter
            cells = split_line(self.sheet.path, line.number, text, delimiter)
            if any(map(_is_unit, cells)) and len(cells) <= count:
                padding = [""] * (count - len(cells))
                # Between spaces, it is the leading columns, such as the CMP, that have no unit.
                return cells + padding if delimiter else padding + cells
        return []

    def _without_rivals(self, titles: list[Title], line: int) -> list[Title]:
        """Of two titles for one column, the one with no unknown words stands, or else the first."""
        chosen: dict[str, int] = {}
        for place in sorted(range(len(titles)), key=lambda place: bool(titles[place].unknown)):
            if (name := titles[place].name) and chosen.setdefault(name, place) != place:
                is_tie = bool(titles[chosen[name]].unknown) == bool(titles[place].unknown)
                if is_tie and name in self.required:
                    raise self.unclear(line, f"two columns could be the {name}", "Remove one")
        kept = set(chosen.values())
        return [
            title if place in kept else title._replace(name=None)
            for place, title in enumerate(titles)
        ]

    def _known_by_unit(self, titles: list[Title]) -> tuple[list[Title], tuple[str, ...]]:
        """With each missing column given to the one unknown title that has its kind of unit."""
        titles, notes = list(titles), []
        for name in self.required:
            fitting = [
                place
                for place, title in enumerate(titles)
                if not title.name
                and dimension_of(title.units) == DIMENSIONS.get(name)
                and not _is_other_quantity(title.text)
            ]
            if len(fitting) == 1 and len(titles) > 1 and all(one.name != name for one in titles):
                text, _, units, *_ = titles[fitting[0]]
                titles[fitting[0]] = Title(text, name, units)
                notes.append(f"The column {text[:40]!r} was taken for the {name}, by its unit.")
        return titles, tuple(notes)

    def _renamed(self, heading: Heading, width: int) -> Heading:
        """The user's names in place of the titles, whose units hold unless the names give some."""
        given = self.columns.split(",") if isinstance(self.columns, str) else self.columns or ()
        given, file = [word.strip() for word in given], self.sheet.path.name
        require(
            width <= len(given) <= max(width, len(heading.titles)),
            f"{file} has {width} columns, not {len(given)}. Name each of them, with {SKIP} for one "
            f"to skip (`{self.option}`).",
        )
        titles = []
        for word, own in zip(given, [*heading.titles, *[Title("")] * len(given)], strict=False):
            named = self.recognise(word)
            require(
                word in ("", SKIP) or (named.name and not named.unknown),
                f"{file} cannot have a column {word[:40]!r}. The names are {', '.join(self.names)} "
                f"and {SKIP}, and may end in a unit, as in time_ms (`{self.option}`).",
            )
            renamed = Title(own.text, named.name, named.units or own.units, is_skipped=word == SKIP)
            titles.append(renamed if word else own)
        known = [title.name for title in titles if title.name]
        for name in (*self.required, *known):
            if known.count(name) != 1:
                raise NeedsInput(
                    f"{file}: name one column {name}, and only one (`{self.option}`).", self.option
                )
        return Heading(titles, heading.lines)

    def _cells(self, line: Line, width: int) -> list[str]:
        text, delimiter = line.text.lstrip(f" {COMMENT_MARKS}"), self.sheet.delimiter
        cells = split_line(self.sheet.path, line.number, text, delimiter)
        if delimiter or not width < len(cells) < _MOST_WORDS * width:
            return cells
        # Between spaces, a title of several words, or one with its unit, falls into several cells.
        if len(aligned := re.split(r"\s{2,}|\t", text.strip())) == width:
            return aligned
        titles: list[str] = []
        for cell in cells:
            if titles and (_is_unit(cell) or self._begins_spelling(f"{titles[-1][:200]} {cell}")):
                titles[-1] += f" {cell}"
            else:
                titles.append(cell)
        return titles

    def _begins_spelling(self, text: str) -> bool:
        start = " ".join([*words_of(text), ""])
        return any(f"{one} ".startswith(start) for each in self.names.values() for one in each)


def _is_unit(cell: str) -> bool:
    words = words_of(cell)
    return cell.startswith(("(", "[")) or (bool(words) and all(one in UNIT_WORDS for one in words))


def _is_other_quantity(title: str) -> bool:
    return bool(_OTHER_QUANTITY.search(" ".join(words_of(title))))

"""The card formats for velocity functions: HANDVEL, VELF and VFUNC."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from moveout.base import bin_lines, counted, is_bin, require
from moveout.files.tables.lines import Doubt, line_error, parse_number
from moveout.files.tables.sheet import is_comment
from moveout.files.velocities.rows import Functions, Listing, Row

_LINE_CARD = re.compile(r"(?i)\s*LINE[\s,;:=]+([^\s,;]+)")
_POINT_CARD = re.compile(r"(?i)\s*(SPNT|CDP|CMP)(?![a-z])[:=]?(.*)")
_VELF_PAIRS = 20
"""The characters before the pairs of a VELF card, which take five each, up to column 70."""


class _Block(NamedTuple):
    """A keyword's line, the numbers beside it, and those under it with their lines."""

    line: int
    inline: str
    place: list[float]
    values: list[tuple[int, float]]


def numbered_lines(lines: list[str]) -> Iterator[tuple[int, str]]:
    """The lines that say something, without the quotes and commas that a spreadsheet adds."""
    for number, line in enumerate(lines, 1):
        line = (line if line.count('"') % 2 else line.replace('"', "")).rstrip(" \t,;")
        if line.strip() and not is_comment(line):
            yield number, line


def parse_cells(path: Path, line: int, cells: list[str]) -> list[float]:
    values = [None if " " in cell.strip() else parse_number(cell) for cell in cells]
    if None in values:
        bad = cells[values.index(None)].strip()[:40]
        raise line_error(path, line, f"{bad!r} is not a number. Correct or remove it.")
    return [value for value in values if value is not None]


def _free_cells(text: str) -> list[str]:
    """Commas separate values only where nothing else does, or a space follows them."""
    text = re.sub(r",\s", " ", text.strip(" \t,;"))
    return [
        cell for cell in re.split(r"[\s;]+" if re.search(r"[\s;]", text) else ",", text) if cell
    ]


def _fixed_cells(text: str, width: int) -> list[str] | None:
    """The fields of a card, or None if it is not laid out in fields of this width."""
    cells = [text[at : at + width].strip() for at in range(0, len(text.rstrip()), width)]
    is_laid_out = all(re.fullmatch(r"[-+]?\d*[.,]?\d*", cell) and cell for cell in cells)
    return cells if is_laid_out and len(cells) % 2 == 0 and "\t" not in text else None


def _pair_up(path: Path, block: _Block, cmp: float | None) -> list[Row]:
    values = block.values
    point = complex(*block.place[-2:]) if block.place[2:] else None
    if len(values) % 2:
        raise line_error(path, values[-1][0], "a time has no velocity. Complete the function.")
    pairs = enumerate(zip(values[::2], values[1::2], strict=True))
    return [
        Row(line, cmp, time, speed, inline=block.inline, point=point, is_parted=at == 0)
        for at, ((line, time), (_, speed)) in pairs
        if time or speed  # Cards are often filled out with zeros.
    ]


def _unknown_cards(cards: list[tuple[int, str]]) -> list[str]:
    strange = [card for card in cards if re.match(r"(?i)\W*(?!END\b|EOF\b)\w", card[1])]
    if not strange:
        return []
    (number, text), count = strange[0], counted(len(strange), "card")
    return [Doubt(f"{count} not understood, the first at line {number}: {text.strip()[:40]!r}.")]


def _is_title(line: str) -> bool:
    """Of a line above the first function: whether it is mostly words, and so no damaged card."""
    cells = line.replace(",", " ").split()
    return 2 * sum(parse_number(cell) is not None for cell in cells) <= len(cells)


def _read_blocks(path: Path, lines: list[str], keyword: str) -> tuple[list[_Block], list[str]]:
    blocks: list[_Block] = []
    inline, unknown = "", []
    for number, line in numbered_lines(lines):
        if line.lstrip().upper().startswith(keyword):
            beside = _free_cells(line.lstrip()[len(keyword) :])
            if not (place := parse_cells(path, number, beside[:2])):
                raise line_error(path, number, f"{keyword} needs a CDP number. Add it.")
            place += [parse_number(cell) or 0.0 for cell in beside[2:4]]
            blocks.append(_Block(number, inline, place, []))
        elif named := _LINE_CARD.match(line):
            inline = named[1]
        elif blocks and re.search(r"\d", line):
            cells = _free_cells(line)
            if max(map(len, cells)) > 8:
                cells = _fixed_cells(line, 8) or cells
            blocks[-1].values.extend((number, value) for value in parse_cells(path, number, cells))
        elif blocks or not _is_title(line):
            unknown.append((number, line))
    for block in blocks:
        if not block.values:
            raise line_error(
                path, block.line, f"no picks follow on the lines under this {keyword}."
            )
    notes = _unknown_cards(unknown)
    if any(block.place[2:] for block in blocks):
        notes.append(f"What follows the CDP on a {keyword} card counts only as a survey's x and y.")
    return blocks, notes


def _on_its_line(path: Path, block: _Block, is_crossline: bool) -> list[Row]:
    """The rows of a card that gives a line and a CDP or a crossline, then perhaps an x and a y."""
    line, number, *others = block.place
    own = block._replace(inline=f"{line:.10g}", place=block.place if others[1:] else [])
    if is_crossline:
        return [row._replace(crossline=number) for row in _pair_up(path, own, None)]
    return _pair_up(path, own, number)


def read_handvel(path: Path, lines: list[str]) -> Listing:
    """A card gives the CDP, or the line and the CDP. Either may be followed by an x and a y.

    The two are an inline and a crossline if a comment says so.
    """
    blocks, notes = _read_blocks(path, lines, "HANDVEL")
    firsts, counts = {one.place[0] for one in blocks}, {len(one.place) for one in blocks}
    has_line = min(counts, default=0) > 1 and (3 not in counts or len(firsts) < len(blocks))
    if has_line and any(re.search("(?i)(cross|x).?line", line) for line in lines):
        return Listing([row for block in blocks for row in _on_its_line(path, block, True)], notes)
    # A second number that is always 0 or 1 only fills its field.
    if has_line and any(one.place[1] > 1 for one in blocks):
        notes.append("The two numbers after HANDVEL were read as the line and the CDP.")
        return Listing([row for block in blocks for row in _on_its_line(path, block, False)], notes)
    if odd := [one.line for one in blocks if len(one.place) == 2 and one.place[1] > 1]:
        raise line_error(path, odd[0], "this HANDVEL has two numbers, and others one. Match them.")
    return Listing([row for one in blocks for row in _pair_up(path, one, one.place[0])], notes)


def read_vfunc(path: Path, lines: list[str]) -> Listing:
    """A card gives the inline and the crossline, or the CDP alone."""
    blocks, notes = _read_blocks(path, lines, "VFUNC")
    if all(len(block.place) == 1 for block in blocks):
        return Listing([row for one in blocks for row in _pair_up(path, one, one.place[0])], notes)
    if lone := [block.line for block in blocks if len(block.place) == 1]:
        raise line_error(path, lone[0], "this VFUNC has one number, and others two. Match them.")
    return Listing([row for block in blocks for row in _on_its_line(path, block, True)], notes)


def read_velf(path: Path, lines: list[str]) -> Listing:
    """A card with no CDP belongs to the SPNT card above it, or continues the last VELF card."""
    listing, unknown = Listing(), []
    inline, cmp, is_shot_point = "", None, False
    for number, line in numbered_lines(lines):
        if named := _LINE_CARD.match(line):
            inline = named[1]
        elif (point := _POINT_CARD.match(line)) and (cells := _free_cells(point[2])):
            (cmp,), is_shot_point = parse_cells(path, number, cells[:1]), point[1].upper() == "SPNT"
        elif line.lstrip().upper().startswith("VELF"):
            place, cells = _velf_cells(path, number, line.lstrip(), listing.notes)
            if place:
                (cmp,), is_shot_point = parse_cells(path, number, place), False
            if cmp is None:
                raise line_error(
                    path, number, "the first VELF card needs a CDP in columns 6 to 15."
                )
            if is_shot_point:
                listing.notes.append("The numbers of the SPNT cards were taken for CMPs.")
            values = [(number, value) for value in parse_cells(path, number, cells)]
            listing.rows += _pair_up(path, _Block(number, inline, [], values), cmp)
        elif listing.rows and re.fullmatch(r"[-+\d\s.,;]+", line):
            raise line_error(path, number, "these numbers are not on a VELF card. Add the keyword.")
        elif listing.rows or not _is_title(line):
            unknown.append((number, line))
    listing.notes += _unknown_cards(unknown)
    return listing


def _velf_cells(
    path: Path, number: int, card: str, notes: list[str]
) -> tuple[list[str], list[str]]:
    """The CDP of a card, if it has one, and its times and velocities."""

    def in_fields(start: int) -> tuple[list[str], list[str]] | None:
        place, text = card[4:start].split(), card[start : start + 50].rstrip()
        fields = [text[at : at + 5] for at in range(0, len(text), 5)]
        is_right_justified = len(text) % 10 == 0 and not any(one.endswith(" ") for one in fields)
        is_apart = len(place) <= 1 and not card[15:start].strip()
        cells = _fixed_cells(text, 5) if is_right_justified and is_apart else None
        has_more = len(card[start + 50 :].split()) > 1  # One word is the card's serial number.
        return (place, cells) if cells and not has_more else None

    if found := in_fields(_VELF_PAIRS):
        return found
    cells = _free_cells(card[4:])
    if not any(re.match(r"\d{6}", cell) for cell in cells[1:] or cells):
        count = 1 if re.match(r"VELF {5,10}\d+ {5}", card.upper()) else len(cells) % 2
        return cells[:count], cells[count:]
    # Values touch, so only the fields can part them, and these are not where they should be.
    shifted = {start: found for start in range(16, 26) if (found := in_fields(start))}
    if len(shifted) != 1:
        raise line_error(
            path, number, "the values touch, but are not in fields of 5 from column 21. Align them."
        )
    start, found = shifted.popitem()
    notes.append(f"Pairs were read from column {start + 1}, though VELF has them from column 21.")
    return found


def _cards(
    pairs: list[tuple[float, float]], count: int, field: Callable[[float], str]
) -> list[str]:
    fields = [(field(1000 * time), field(velocity)) for time, velocity in pairs]
    require(
        len({time for time, _ in fields}) == len(fields),
        "Two picks of one CMP are too close in time for this format. Remove one, or write CSV.",
    )
    return ["".join(map("".join, fields[at : at + count])) for at in range(0, len(fields), count)]


def _field(value: float, width: int, decimals: int) -> str:
    whole = len(f"{value:.0f}")
    require(whole <= width, f"{value:g} does not fit this format's fields. Write CSV instead.")
    rounded = round(value, max(min(decimals, width - whole - 2), 0))
    return f"{rounded:.12g}".rjust(width)


def write_handvel(functions: Functions) -> Iterator[str]:
    for cmp, pairs in functions.items():
        yield "HANDVEL {} {}".format(*bin_lines(cmp)) if is_bin(cmp) else f"HANDVEL {cmp}"
        yield from _cards(pairs, 4, lambda value: _field(value, 8, 3))


def write_vfunc(functions: Functions) -> Iterator[str]:
    for cmp, pairs in functions.items():
        yield "VFUNC {} {}".format(*bin_lines(cmp)) if is_bin(cmp) else f"VFUNC 1 {cmp}"
        yield from _cards(pairs, 4, lambda value: f" {value:.10g}")


def write_velf(functions: Functions) -> Iterator[str]:
    for cmp, pairs in functions.items():
        for k, card in enumerate(_cards(pairs, 5, lambda value: _field(value, 5, 0))):
            yield f"VELF {'' if k else cmp:>10}     {card}"

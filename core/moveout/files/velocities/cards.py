"""The keyword formats for velocity functions: SU parameters, HANDVEL, VELF and VFUNC."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from moveout.base import require
from moveout.files.tables.lines import line_error, parse_number
from moveout.files.tables.table import is_comment


class Row(NamedTuple):
    """One pick as its file gives it."""

    line: int
    cmp: float | None
    time: float
    velocity: float


Functions = dict[int, list[tuple[float, float]]]
"""(seconds, velocity in the file's unit) by CMP."""


def _numbered(lines: list[str]) -> Iterator[tuple[int, str]]:
    """The lines that say something, without the quotes and commas that a spreadsheet adds."""
    for number, line in enumerate(lines, 1):
        line = line.replace('"', "").rstrip(" \t,;")
        if line.strip() and not is_comment(line):
            yield number, line


def _numbers(path: Path, line: int, cells: list[str]) -> list[float]:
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


def _pair_up(path: Path, cmp: float | None, values: list[tuple[int, float]]) -> list[Row]:
    if len(values) % 2:
        raise line_error(path, values[-1][0], "a time has no velocity. Complete the function.")
    pairs = zip(values[::2], values[1::2], strict=True)
    # Cards are often filled out with zeros.
    return [Row(line, cmp, time, speed) for (line, time), (_, speed) in pairs if time or speed]


def read_su(path: Path, lines: list[str]) -> list[Row]:
    found: dict[str, list[tuple[int, list[float]]]] = {"cdp": [], "tnmo": [], "vnmo": []}
    values: list[float] | None = None
    for number, line in _numbered(lines):
        text = re.sub(r"\s*,\s*", ",", re.sub(r"\s*=\s*", "= ", line.split("#")[0]))
        for word in re.split(r"[\s\\';]+", text):
            if word.endswith("="):
                values = [] if word[:-1].lower() in found else None
                if values is not None:
                    found[word[:-1].lower()].append((number, values))
            elif values is not None and (not values or re.match(r"[-+.,\d]", word)):
                values += _numbers(path, number, [cell for cell in word.split(",") if cell])
            elif word:
                values = None
    cmps = [cmp for _, listed in found["cdp"] for cmp in listed]
    times = found["tnmo"] or [(line, [0.0]) for line, _ in found["vnmo"]]
    if not len(times) == len(found["vnmo"]) == (len(cmps) or 1):
        raise line_error(
            path,
            max(line for lists in found.values() for line, _ in lists),
            f"there are {len(cmps)} CDPs, {len(found['tnmo'])} tnmo= and {len(found['vnmo'])} "
            "vnmo= lists. Give one of each list for every CDP.",
        )
    rows = []
    places: list[float | None] = [*cmps] or [None]
    for cmp, (_, listed), (number, speeds) in zip(places, times, found["vnmo"], strict=True):
        if len(listed) != len(speeds):
            raise line_error(
                path, number, f"{len(speeds)} velocities go with {len(listed)} times. Match them."
            )
        rows += [Row(number, cmp, *pair) for pair in zip(listed, speeds, strict=True)]
    return rows


def _read_blocks(
    path: Path, lines: list[str], keyword: str
) -> list[tuple[int, list[float], list[tuple[int, float]]]]:
    """Each keyword's line, the numbers beside it, and the numbers on the lines under it."""
    blocks: list[tuple[int, list[float], list[tuple[int, float]]]] = []
    for number, line in _numbered(lines):
        if line.lstrip().upper().startswith(keyword):
            place = _numbers(path, number, _free_cells(line.lstrip()[len(keyword) :])[:2])
            if not place:
                raise line_error(path, number, f"{keyword} needs a CDP number. Add it.")
            blocks.append((number, place, []))
        elif blocks and re.search(r"\d", line):
            cells = _free_cells(line)
            if max(map(len, cells)) > 8:
                cells = _fixed_cells(line, 8) or cells
            blocks[-1][2].extend((number, value) for value in _numbers(path, number, cells))
    for number, _, values in blocks:
        if not values:
            raise line_error(path, number, f"no picks follow on the lines under this {keyword}.")
    return blocks


def read_handvel(path: Path, lines: list[str]) -> list[Row]:
    blocks = _read_blocks(path, lines, "HANDVEL")
    return [row for _, place, values in blocks for row in _pair_up(path, place[0], values)]


def read_vfunc(path: Path, lines: list[str]) -> list[Row]:
    """The CMP is whichever of inline and crossline changes from function to function."""
    blocks = _read_blocks(path, lines, "VFUNC")
    inlines, crosslines = ([place[at] for _, place, _ in blocks] for at in (0, -1))
    inlines_vary, crosslines_vary = len(set(inlines)) > 1, len(set(crosslines)) > 1
    if inlines_vary and crosslines_vary and inlines != crosslines:
        raise line_error(
            path,
            next(line for line, place, _ in blocks if place[0] != inlines[0]),
            "inline and crossline both change, as in a 3-D survey. Keep one line's functions.",
        )
    by_inline = inlines_vary or (not crosslines_vary and crosslines[0] <= 1 < inlines[0])
    pairs = zip(inlines if by_inline else crosslines, blocks, strict=True)
    return [row for cmp, (_, _, values) in pairs for row in _pair_up(path, cmp, values)]


def read_velf(path: Path, lines: list[str]) -> list[Row]:
    rows, cmp = [], None
    for number, line in _numbered(lines):
        if not line.lstrip().upper().startswith("VELF"):
            continue
        line = line.lstrip()
        place, cells = line[4:20].split(), _fixed_cells(line[20:70], 5)
        if cells is None or len(place) > 1 or line[15:20].strip():
            cells = _free_cells(line[4:])
            place, cells = cells[: len(cells) % 2], cells[len(cells) % 2 :]
        if place:
            cmp = _numbers(path, number, place)[0]
        if cmp is None:
            raise line_error(path, number, "the first VELF card needs a CDP in columns 6 to 15.")
        rows += _pair_up(path, cmp, [(number, value) for value in _numbers(path, number, cells)])
    return rows


def write_su(functions: Functions) -> Iterator[str]:
    yield "cdp=" + ",".join(map(str, functions))
    for pairs in functions.values():
        yield "tnmo=" + ",".join(f"{time:.10g}" for time, _ in pairs)
        yield "vnmo=" + ",".join(f"{velocity:.10g}" for _, velocity in pairs)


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
        yield f"HANDVEL {cmp}"
        yield from _cards(pairs, 4, lambda value: _field(value, 8, 3))


def write_vfunc(functions: Functions) -> Iterator[str]:
    for cmp, pairs in functions.items():
        yield f"VFUNC 1 {cmp}"
        yield from _cards(pairs, 4, lambda value: f" {value:.10g}")


def write_velf(functions: Functions) -> Iterator[str]:
    for cmp, pairs in functions.items():
        for k, card in enumerate(_cards(pairs, 5, lambda value: _field(value, 5, 0))):
            yield f"VELF {'' if k else cmp:>10}     {card}"

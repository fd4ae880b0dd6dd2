"""Seismic Unix's parameters: `cdp=`, then lists of `tnmo=` and `vnmo=` for each.

`anis1=` and `anis2=` add anis1·x⁴/(1 + anis2·x²) to t², which is the law of Alkhalifah and
Tsvankin (Velocity analysis for transversely isotropic media) if anis1 = −2η/(t₀²V⁴) and
anis2 = (1 + 2η)/(t₀²V²).
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from moveout.files.tables.lines import Doubt, line_error, listed
from moveout.files.velocities.cards import numbered_lines, parse_cells
from moveout.files.velocities.rows import Functions, Listing, Row

_KEYS = "cdp", "tnmo", "vnmo", "tmig", "vmig", "anis1", "anis2"
_MIGRATION = (
    "tmig= and vmig= were read as RMS velocities, as sustolt takes them. For sugazmig and "
    "sumigps they are interval velocities, and these picks are then wrong."
)


class _List(NamedTuple):
    line: int
    values: list[float]


def read_su(path: Path, lines: list[str]) -> Listing:
    found, listing = _lists(path, lines), Listing()
    is_migration = "tnmo" not in found and "vnmo" not in found
    time_key, velocity_key = ("tmig", "vmig") if is_migration else ("tnmo", "vnmo")
    last = max((one.line for lists in found.values() for one in lists), default=1)
    cmps: list[float | None] = [cmp for one in found.pop("cdp", []) for cmp in one.values]
    speeds, stated = found.pop(velocity_key, []), found.pop(time_key, [])
    times = stated or [_List(one.line, [0.0]) for one in speeds]
    if not len(times) == len(speeds) == (len(cmps) or 1):
        raise line_error(
            path,
            last,
            f"there are {len(cmps)} CDPs, {len(stated)} {time_key}= and {len(speeds)} "
            f"{velocity_key}= lists. Give one of each list for every CDP.",
        )
    for cmp, (_, own), (line, velocities) in zip(cmps or [None], times, speeds, strict=True):
        if len(own) != len(velocities):
            raise line_error(
                path, line, f"{len(velocities)} velocities go with {len(own)} times. Match them."
            )
        for at, pair in enumerate(zip(own, velocities, strict=True)):
            listing.rows.append(Row(line, cmp, *pair, is_parted=at == 0))
    if "anis1" in found:
        terms = [_per_pick(path, key, found.pop(key, []), speeds) for key in ("anis1", "anis2")]
        _add_eta(listing, *terms)
    if is_migration:
        listing.notes.append(Doubt(_MIGRATION))
    if found:
        keys = listed(f"{key[:40]}=" for key in found)
        listing.notes.append(f"Keys that are not understood, and were not read: {keys}.")
    return listing


def _lists(path: Path, lines: list[str]) -> dict[str, list[_List]]:
    """Every list of each key. Those of a key that we do not know are left empty."""
    found: dict[str, list[_List]] = {}
    values: list[float] | None = None
    for number, line in numbered_lines(lines):
        text = " ".join(re.split(r"\s#", line)[0].split())
        text = re.sub(r" ?, ?", ",", re.sub(r" ?= ?", "= ", text))
        for word in re.split(r"[\s\\';]+", text):
            if word.endswith("="):
                key, new = word[:-1].lower().strip(","), _List(number, [])
                found.setdefault(key, []).append(new)
                values = new.values if key in _KEYS else None
            elif values is not None and (not values or re.match(r"[-+.,\d]", word)):
                values += parse_cells(path, number, [cell for cell in word.split(",") if cell])
            elif word:
                values = None
    return found


def _per_pick(path: Path, key: str, lists: list[_List], speeds: list[_List]) -> list[float]:
    sizes = [len(one.values) for one in speeds]
    if lists and [len(one.values) for one in lists] != sizes:
        raise line_error(
            path, lists[-1].line, f"{key}= needs a list for every CDP, as long as its times."
        )
    return [value for one in lists for value in one.values] or [0.0] * sum(sizes)


def _add_eta(listing: Listing, first_terms: list[float], second_terms: list[float]) -> None:
    rows, is_other_law = [], False
    for row, anis1, anis2 in zip(listing.rows, first_terms, second_terms, strict=True):
        path_length = row.time * row.velocity
        square = path_length * path_length
        eta = round(-anis1 * square * row.velocity * row.velocity / 2, 8) + 0.0
        is_other_law |= bool(anis1) and abs(anis2 * square - (1 + 2 * eta)) > 0.1
        rows.append(row._replace(eta=eta))
    listing.rows = rows
    if is_other_law:
        listing.notes.append(
            Doubt(
                "η was taken from the quartic term anis1. anis2 is not everywhere what that η "
                "gives, and was dropped, so the longest offsets will differ from sunmo's."
            )
        )


def write_su(functions: Functions, etas: Mapping[int, Sequence[float]]) -> Iterator[str]:
    yield "cdp=" + ",".join(map(str, functions))
    for cmp, pairs in functions.items():
        yield _parameter("tnmo", (time for time, _ in pairs))
        yield _parameter("vnmo", (velocity for _, velocity in pairs))
        if etas:
            terms = [_quartic_terms(*pair, eta) for pair, eta in zip(pairs, etas[cmp], strict=True)]
            yield from map(_parameter, ("anis1", "anis2"), zip(*terms, strict=True))


def _parameter(key: str, values: Iterable[float]) -> str:
    return f"{key}=" + ",".join(f"{value + 0.0:.10g}" for value in values)


def _quartic_terms(time: float, velocity: float, eta: float) -> tuple[float, float]:
    """They have no value at time 0, where they are left out."""
    square = (time * velocity) ** 2
    return (-2 * eta / (square * velocity**2), (1 + 2 * eta) / square) if square else (0, 0)

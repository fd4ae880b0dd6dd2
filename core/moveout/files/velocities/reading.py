"""Reading a velocity file of any format, with all that was assumed or not understood reported."""

import re
from dataclasses import dataclass
from itertools import compress
from pathlib import Path

import numpy as np

from moveout.base import MoveoutError, NeedsInput, Unit, one_of, require
from moveout.earth import (
    ETA_RANGE,
    MAX_VELOCITY,
    MIN_VELOCITY,
    Pick,
    Picks,
    TimeDatum,
    VelocityFunction,
)
from moveout.files.disk import PathLike
from moveout.files.seismic.section import holds_samples
from moveout.files.seismic.survey import Survey
from moveout.files.tables.datum import datum_in_text, datum_notes
from moveout.files.tables.groups import LineName, check_unmixed, rows_of_line
from moveout.files.tables.headings import Columns
from moveout.files.tables.lines import Doubt, line_error, read_lines
from moveout.files.tables.units import Mentions, TimeUnit, common_unit, seconds_per_unit, size_of
from moveout.files.velocities.columns import read_columns, unit_by_size
from moveout.files.velocities.doubts import question_picks
from moveout.files.velocities.formats import Format, keyed_format
from moveout.files.velocities.placing import place_on_line
from moveout.files.velocities.rows import Listing, Row
from moveout.files.velocities.sections import read_velocity_section

_TABLE, _SECTION = Format("columns", ()), Format("a velocity section", ())


@dataclass(frozen=True)
class VelocityFile:
    """A file's `picks`, its `format`, the `unit` it was read in, and `notes` on assumptions.

    `datum` is what its times count from, if it says. `columns` names a table's columns in order.
    """

    picks: Picks
    format: str
    unit: Unit
    notes: tuple[str, ...]
    datum: TimeDatum | None = None
    columns: tuple[str, ...] = ()


def read_velocities(
    path: PathLike,
    unit: Unit | None = None,
    time_unit: TimeUnit | None = None,
    cmp: int | None = None,
    *,
    columns: Columns = None,
    line: LineName = None,
    survey: Survey | None = None,
) -> VelocityFile:
    """A `VelocityFile`, whose `picks` are in m/s, and whose `notes` say what was assumed.

    It reads tables, SU parameters, HANDVEL, VELF, VFUNC and a SEG-Y section of stacking velocity.
    `unit`, `time_unit` ("s" or "ms") and `cmp` stand in only for what the file does not state.
    `columns` names a table's columns, as in "cmp,-,velocity,time_ms". `line` chooses among several
    lines or inlines. `survey` is the line that the picks are for, which places those given by x, y.

    >>> moveout.write_velocities("picks.csv", picks)
    >>> line.picks = moveout.read_velocities("picks.csv").picks
    """
    path, unit = Path(path), one_of((None, *Unit), unit, "unit")
    unit = unit or (survey.unit if survey else None)
    usual_line = survey.options.inline if survey else None
    if holds_samples(path):
        format, listing = _SECTION, read_velocity_section(path, line, usual_line)
    else:
        format, listing = _read_text(path, columns, unit, time_unit)
        chosen = rows_of_line(path, [row.inline for row in listing.rows], line, usual_line)
        listing.rows = list(compress(listing.rows, chosen))
    if columns and format is not _TABLE:
        listing.notes.append("It is not a table, so the names of columns were not used.")
    _place(path, listing, cmp, survey)
    rows, notes = listing.rows, listing.notes
    usual_time_unit = format.time_unit if format.keyword else None
    latest, fastest = max(row.time for row in rows), max(row.velocity for row in rows)
    seconds = listing.seconds or seconds_per_unit(path, latest, time_unit, notes, usual_time_unit)
    if not (metres := listing.velocity_unit):
        unit = unit or unit_by_size(fastest)
        notes.append(
            f"The file states no unit; velocities up to {fastest:g} were read as {unit}/s."
        )
        metres = unit.metres
    picks = _collect(path, rows, seconds, metres)
    read_in = Unit.FOOT if np.isclose(np.log10(metres / Unit.FOOT.metres) % 3, 0) else Unit.METRE
    datum = listing.datum or datum_in_text(path, listing.prose)
    notes += [*question_picks(picks, read_in, survey), *datum_notes(datum, read_in)]
    return VelocityFile(
        picks, format.title, read_in, tuple(dict.fromkeys(notes)), datum, listing.columns
    )


def _read_text(
    path: Path, columns: Columns, unit: Unit | None, time_unit: TimeUnit | None
) -> tuple[Format, Listing]:
    lines = read_lines(path)
    require(
        not any(re.match(r"(?i)\s*~V", line) for line in lines[:100]),
        f"{path.name} is a well log in LAS, and holds no stacking velocities. Import it as a "
        "well, or give it as a model in depth.",
    )
    format = keyed_format(lines) or _TABLE
    if format.read:
        listing = format.read(path, lines)
        require(listing.rows, f"{path.name} holds no picks. Choose another file.")
        listing.prose = [one for one in enumerate(lines, 1) if re.search("[a-zA-Z]", one[1])]
        _apply_mentioned_units(path, listing)
    else:
        listing = read_columns(path, lines, columns, unit, time_unit)
    titles = "\n".join(text for _, text in listing.prose).lower()
    if re.search(r"(interval|average)[ _]vel", titles) and not re.search("rms|stack", titles):
        listing.notes.append(
            Doubt("Its text speaks of another kind of velocity, but it was read as stacking.")
        )
    return format, listing


def _apply_mentioned_units(path: Path, listing: Listing) -> None:
    """Cards have no headings, but a comment may state the units of the cards under it."""
    numbers = [row.line for row in listing.rows]
    sizes, factors = [], []
    for name, dimension in (("time", "time"), ("velocity", "length/time")):
        mentions = Mentions(dimension, listing.prose)
        units, by_row = common_unit(path, name, mentions.at(numbers), numbers)
        sizes.append(size_of(units) if units else None)
        factors.append(by_row.tolist())
        listing.notes += mentions.notes
    listing.seconds, listing.velocity_unit = sizes
    listing.rows = [
        row._replace(time=row.time * of_time, velocity=row.velocity * of_velocity)
        for row, of_time, of_velocity in zip(listing.rows, *factors, strict=True)
    ]


def _place(path: Path, listing: Listing, cmp: int | None, survey: Survey | None) -> None:
    """Give every row a CMP, and see that each CMP has one function."""
    if listing.rows[0].cmp is None and listing.rows[0].point is not None:
        try:
            place_on_line(path, listing, survey)
        except NeedsInput:
            if listing.is_guessed or len({str(row.point) for row in listing.rows}) > 1:
                raise
            listing.notes.append("The x and y of its one function could not be placed (`survey`).")
    rows, is_placed = listing.rows, listing.rows[0].cmp is not None
    listing.notes += check_unmixed(
        path,
        [f"CMP {row.cmp:.10g}" if is_placed else "the function" for row in rows],
        np.array([(row.time, row.velocity) for row in rows]),
        [row.line for row in rows],
        np.array([row.is_parted for row in rows]),
    )
    _require_one_point(path, rows)
    if not is_placed:
        listing.rows = [row._replace(cmp=1 if cmp is None else cmp) for row in rows]
    if is_placed and cmp is not None:
        listing.notes.append(f"The file names its own CMPs, so CMP {cmp} was ignored.")
    elif not is_placed and cmp is None:
        listing.notes.append("The file names no CMP, so its one function was put at CMP 1 (`cmp`).")


def _require_one_point(path: Path, rows: list[Row]) -> None:
    points: dict[float | None, complex] = {}
    for row in rows:
        if row.point and abs(points.setdefault(row.cmp, row.point) - row.point) > 1:
            raise line_error(
                path,
                row.line,
                f"CMP {row.cmp:.10g} is at another x and y than above, as if on another line. "
                "Keep one line, add a column named line, or skip the coordinates (`columns`).",
            )


def _collect(path: Path, rows: list[Row], seconds: float, metres: float) -> Picks:
    functions: dict[int, dict[float, Pick]] = {}
    for row in rows:
        cmp, time = row.cmp or 0, round(row.time * seconds, 12)
        pick = Pick(time, row.velocity * metres, row.automatic, eta=row.eta)
        if problem := _fault(row, pick):
            raise _error(path, row, problem)
        first = functions.setdefault(int(cmp), {}).setdefault(time, pick)
        if (first.velocity, first.eta) != (pick.velocity, pick.eta):
            problem = f"CMP {cmp:g} has two velocities at time {row.time:g}. Remove one."
            raise _error(path, row, problem)
    return Picks((cmp, VelocityFunction(picks.values())) for cmp, picks in functions.items())


def _fault(row: Row, pick: Pick) -> str:
    cmp, (least, most) = row.cmp or 0, ETA_RANGE
    if cmp != int(cmp) or abs(cmp) >= 2**31:
        return f"the CMP, {cmp:g}, must be a whole number."
    if not 0 <= pick.time < 1000:
        return f"{row.time:g} is not a reflection time. Correct it."
    if not MIN_VELOCITY <= pick.velocity <= MAX_VELOCITY:
        return (
            f"{row.velocity:g} is not a velocity. Check the order of the columns, remove any "
            "thousands separator, or name the unit in the heading, as in velocity_km_s."
        )
    if not least <= pick.eta <= most:
        return f"η (eta) is a fraction from {least:g} to {most:g}, not {pick.eta:.3g}. Correct it."
    return ""


def _error(path: Path, row: Row, problem: str) -> MoveoutError:
    """A section's rows have no line."""
    if row.line:
        return line_error(path, row.line, problem)
    return MoveoutError(f"{path.name}, CMP {row.cmp:g}: {problem}")

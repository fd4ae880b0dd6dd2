"""Reading a velocity file of any format, with all that was assumed or not understood reported."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from moveout.base import GridLine, MoveoutError, Unit, one_of, place_name, require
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
from moveout.files.seismic.fields import describe_borrowed_picks, on_survey
from moveout.files.seismic.section import holds_samples
from moveout.files.seismic.survey import Survey
from moveout.files.tables.datum import datum_in_text, datum_notes
from moveout.files.tables.groups import LineName
from moveout.files.tables.headings import Columns
from moveout.files.tables.lines import Doubt, line_error, read_lines
from moveout.files.tables.units import Mentions, TimeUnit, common_unit, seconds_per_unit, size_of
from moveout.files.velocities.columns import read_columns, unit_by_size
from moveout.files.velocities.doubts import question_picks
from moveout.files.velocities.formats import Format, keyed_format
from moveout.files.velocities.placing import place_rows, usual_line
from moveout.files.velocities.rows import Listing, Row
from moveout.files.velocities.sections import read_velocity_section

_TABLE, _SECTION = Format("columns", ()), Format("a velocity section", ())


@dataclass(frozen=True)
class VelocityFile:
    """A file's `picks`, its `format`, the `unit` it was read in, and `notes` on assumptions.

    `datum` is what its times count from, if it says. `columns` names a table's columns in order.
    `line` is the inline or crossline that the CMPs of the picks run along, if it says.
    """

    picks: Picks
    format: str
    unit: Unit
    notes: tuple[str, ...]
    datum: TimeDatum | None = None
    columns: tuple[str, ...] = ()
    line: GridLine | None = None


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
    lines or inlines. `survey` is what the picks are for, which places those given by x and y.
    Without `line`, several inlines are read as bins, unless the `survey` is a plain 2-D line.

    >>> moveout.write_velocities("picks.csv", picks)
    >>> line.picks = moveout.read_velocities("picks.csv").picks
    """
    path, unit = Path(path), one_of((None, *Unit), unit, "unit")
    unit = unit or (survey.unit if survey else None)
    area = survey.whole if survey and survey.whole.grid.is_area else None
    if holds_samples(path):
        format, listing = _SECTION, read_velocity_section(path, line, usual_line(survey), area)
    else:
        format, listing = _read_text(path, columns, unit, time_unit, area)
    if columns and format is not _TABLE:
        listing.notes.append("It is not a table, so the names of columns were not used.")
    own_line = place_rows(path, listing, cmp, line, survey)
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
    if survey and survey.line and picks.is_on_area:
        notes += map(Doubt, describe_borrowed_picks(picks, survey))
        picks = on_survey(picks, survey)
    said = tuple(dict.fromkeys(notes))
    return VelocityFile(picks, format.title, read_in, said, datum, listing.columns, own_line)


def _read_text(
    path: Path, columns: Columns, unit: Unit | None, time_unit: TimeUnit | None, area: Survey | None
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
        listing = read_columns(path, lines, columns, unit, time_unit, area)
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


def _collect(path: Path, rows: list[Row], seconds: float, metres: float) -> Picks:
    functions: dict[int, dict[float, Pick]] = {}
    for row in rows:
        cmp, time = row.cmp or 0, round(row.time * seconds, 12)
        pick = Pick(time, row.velocity * metres, row.automatic, eta=row.eta)
        if problem := _fault(row, pick):
            raise _error(path, row, problem)
        first = functions.setdefault(int(cmp), {}).setdefault(time, pick)
        if (first.velocity, first.eta) != (pick.velocity, pick.eta):
            problem = f"{place_name(cmp)} has two velocities at time {row.time:g}. Remove one."
            raise _error(path, row, problem)
    return Picks((cmp, VelocityFunction(picks.values())) for cmp, picks in functions.items())


def _fault(row: Row, pick: Pick) -> str:
    least, most = ETA_RANGE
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
    return MoveoutError(f"{path.name}, {place_name(row.cmp or 0)}: {problem}")

"""Top and bottom mutes as CSV: one row for each point."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from moveout.base import Unit, bin_number, place_name, require
from moveout.earth import Mute
from moveout.files import (
    CMP_HEADINGS,
    CROSSLINE_HEADINGS,
    LINE_HEADINGS,
    TIME_HEADINGS,
    Columns,
    Doubt,
    LineName,
    PathLike,
    Survey,
    TimeUnit,
    check_unmixed,
    csv_text,
    on_survey,
    one_line,
    place_columns,
    read_table,
    require_one_group,
    seconds_per_unit,
    write_text,
)
from moveout.methods.conditioning.settings import Processing

MUTE_HEADINGS = {
    "mute": ("mute", "kind", "type"),
    "cmp": CMP_HEADINGS,
    "offset": ("offset", "x", "xmute"),
    "time": (*TIME_HEADINGS, "tmute", "mute time"),
    "line": LINE_HEADINGS,
    "crossline": CROSSLINE_HEADINGS,
}


def write_mutes(
    path: PathLike, processing: Processing, unit: Unit = Unit.METRE, inputs: Iterable[PathLike] = ()
) -> None:
    """Write the top and bottom mutes as CSV, with offsets in `unit`."""
    points = [
        (kind, cmp, offset / unit.metres, time)
        for kind, mute in (("top", processing.top_mute), ("bottom", processing.bottom_mute))
        for cmp, line in mute.items()
        for offset, time in line
    ]
    require(points, "There are no mutes to write. Draw one on the gather first.")
    kinds, cmps, offsets, times = zip(*points, strict=True)
    places = place_columns(cmps)
    rows = zip(kinds, *places.values(), offsets, times, strict=True)
    write_text(path, csv_text(("mute", *places, f"offset_{unit}", "time_s"), rows), inputs)


def read_mutes(
    path: PathLike,
    processing: Processing,
    unit: Unit = Unit.METRE,
    time_unit: TimeUnit | None = None,
    *,
    columns: Columns = None,
    line: LineName = None,
    survey: Survey | None = None,
) -> tuple[Processing, tuple[str, ...]]:
    """`processing` with the file's mutes in place of its own, and notes on what was assumed.

    Mutes with an inline and a crossline are at bins. A `survey` that is one line takes its part.
    """
    path, notes = Path(path), list[str]()
    layouts = ("offset", "time"), ("cmp", "offset", "time")
    places = "line", "crossline", "mute", "cmp"
    table = read_table(path, MUTE_HEADINGS, layouts[0], layouts, columns=columns, places=places)
    has_bins = (
        "line" in table and "crossline" in table and (not survey or survey.whole.grid.is_area)
    )
    if line is not None or not has_bins:
        table = one_line(table, line)
    notes += table.notes
    if "cmp" not in table and "crossline" not in table:
        require_one_group(table, "CMP")
    times, offsets = table.numbers("time"), table.lengths("offset", unit)
    times *= table.seconds_per_unit("time") or seconds_per_unit(path, times.max(), time_unit, notes)
    table.require(np.abs(times) < 1000, "the time is not that of a mute. Correct it.")
    if not table.metres_per_unit("offset"):
        notes.append(f"The offsets name no unit, so {unit.plural} were assumed.")
    numbered = [name for name in ("cmp", "crossline") if name in table]
    cmps = table.integers(numbered[0]) if numbered else np.ones(times.size, int)
    if has_bins:
        cmps = bin_number(table.integers("line"), table.integers("crossline"))
    kinds = (
        [kind.lower() for kind in table.texts("mute")] if "mute" in table else ["top"] * times.size
    )
    if "mute" not in table:
        notes.append("No column says top or bottom, so every point was read as a top mute.")
    table.require(np.isin(kinds, ("top", "bottom")), "a mute is 'top' or 'bottom'.")
    if "cmp" in table and table.is_guessed and np.unique(cmps).size > len(table) / 2 >= 1:
        notes.append(Doubt("Most CMPs have one point. Check the order of the columns (`columns`)."))
    mutes = [f"the {kind} mute of {place_name(cmp)}" for kind, cmp in zip(kinds, cmps, strict=True)]
    pairs = np.column_stack([offsets, times])
    notes += check_unmixed(path, mutes, pairs, table.lines, table.breaks())
    points: dict[str, dict[int, dict[float, float]]] = {"top": {}, "bottom": {}}
    for row, kind in enumerate(kinds):
        drawn = points[kind].setdefault(int(cmps[row]), {})
        if drawn.setdefault(abs(float(offsets[row])), float(times[row])) != times[row]:
            raise table.error(row, "this unsigned offset already has another time. Remove one.")
    top, bottom = (
        Mute((cmp, tuple(sorted(drawn.items()))) for cmp, drawn in by_cmp.items())
        for by_cmp in points.values()
    )
    if survey:
        top, bottom = on_survey(top, survey), on_survey(bottom, survey)
    return replace(processing, top_mute=top, bottom_mute=bottom), tuple(notes)

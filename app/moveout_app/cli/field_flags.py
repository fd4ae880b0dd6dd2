"""The flags that write a velocity field's doubtful picks and its sections."""

from pathlib import Path
from typing import Any

import moveout
from moveout import Panel
from moveout.base import Quantity, count_places, counted, require
from moveout.files import write_archive
from moveout.methods.field import (
    SECTION_TITLES,
    STEPPED_KINDS,
    SectionKind,
    contoured,
    posted_picks,
    sample_depths,
    section_picture,
    velocity_section_plot,
    write_troubles,
)
from moveout.methods.stacking import TimeSection
from moveout.methods.wells import wells_on_section
from moveout_app.cli.flags import choice, section, switch
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, CSV, FIGURES, SEGY, Output, kind_of

SECTION_FILES = SEGY, ARRAYS, FIGURES
FIELD_OUTPUTS = "troubles", "section"
FIELD_FLAGS = section(
    "The field, after any edits",
    Output("--troubles", "List the doubtful picks as CSV, and name the best CMP to pick.", CSV),
    Output("--section", "Write a velocity section: .sgy, .npz or a figure.", *SECTION_FILES),
    choice("--section-kind", [*SECTION_TITLES], "What it shows; by default stacking velocity."),
    switch("--in-depth", "Stretch it to depth, by constrained Dix's interval velocities."),
)


def write_field_outputs(line: Line) -> list[str]:
    """Write what `FIELD_FLAGS` ask of the session's picks, and say what was written."""
    flags, said = line.flags, []
    require(
        flags["section"] or not (flags["section_kind"] or flags["in_depth"]),
        "--section-kind and --in-depth describe a section. Name its file (--section).",
    )
    if path := flags["section"]:
        said.append(_write_velocity_section(line, path))
    if path := flags["troubles"]:
        with line.working("Checking the picks") as session:
            troubles, loss = session.troubles(), session.power_loss()
        write_troubles(path, troubles, line.unit)
        said += f"Wrote {path}: {counted(len(troubles), 'doubtful pick')}.", loss.describe()
    return said


def _write_velocity_section(line: Line, path: Path) -> str:
    kind: SectionKind = line.flags["section_kind"] or "stacking"
    in_depth, file_kind = bool(line.flags["in_depth"]), kind_of(path, *SECTION_FILES)
    require(
        not (in_depth and file_kind is SEGY),
        "A section in depth goes in an .npz or a figure. The command model writes SEG-Y.",
    )
    session = line.drawn if file_kind is FIGURES else line.session
    panel = line.run(
        "Making the section", session.velocity_section.job(kind=kind, in_depth=in_depth)
    )
    if file_kind is FIGURES:
        depths = session.run(sample_depths(session)) if in_depth else None
        picture = section_picture(panel)
        if kind not in STEPPED_KINDS:
            picture = contoured(picture, line.unit)
        marks = *wells_on_section(session, in_depth, True), *posted_picks(session.picks, depths)
        line.draw(velocity_section_plot(picture, *marks, unit=line.unit), path=path)
    else:
        write_cmp_section(line, path, panel)
    return f"Wrote {path}: {panel.name.lower()} at {count_places(panel.across.values)}."


def write_cmp_section(line: Line, path: Path, panel: Panel) -> None:
    """As SEG-Y; or as an .npz with `values[cmp, time]`, or in depth `values[z, cmp]`."""
    survey = line.survey
    if kind_of(path, SEGY, ARRAYS) is SEGY:
        moveout.write_section(path, survey, panel)
        return
    arrays: dict[str, Any] = {"time": panel.down.values, "values": panel.values}
    if panel.down.quantity is not Quantity.TIME:
        arrays = {"z": panel.down.values, "values": panel.values.T, "datum": panel.datum or 0.0}
    arrays["cmp"] = survey.cmps
    if survey.whole.grid.is_area:
        arrays["inline"], arrays["crossline"] = survey.whole.grid.numbers(
            survey.bin_of(survey.cmps)
        )
    if (positions := survey.geometry.positions) is not None:
        arrays["y"] = positions
    if isinstance(panel, TimeSection) and panel.times_from.kind != "recorded":
        arrays |= {"times_from": panel.times_from.kind, "datum": panel.times_from.elevation}
    write_archive(path, arrays, ())

"""`demultiple`: the line's traces without their multiples, or the parts of one CMP."""

from dataclasses import replace

from moveout import Picks, Session
from moveout.base import counted, place_name, require
from moveout.base.plots import Plot, spectrum_picture
from moveout.methods.demultiple import (
    MultipleParts,
    choose_primaries,
    demultiple_warnings,
    multiples_plots,
    with_demultiple,
    with_primaries,
)
from moveout.methods.semblance import spectrum_plot
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.outputs import ARRAYS, SEGY, output_flag
from moveout_app.cli.shared_flags import CMP, SCHEDULER, picks_flag


@line_command(
    output_flag(".sgy for the line, or .npz for one CMP", SEGY, ARRAYS),
    picks_flag("The velocities of the primaries; by default the project's, or automatic ones."),
    CMP, SCHEDULER,
)  # fmt: skip
def demultiple(line: Line) -> str:
    """The traces keep the file's order, and get no NMO, static, gain, band-pass or mute."""
    require(
        line.kind is not SEGY or line.flags["cmp"] is None,
        "SEG-Y takes the whole line. Leave out --cmp, or write a figure or .npz.",
    )
    with line.working("Removing the multiples") as session:
        if line.flags["picks"] or not session.work.processing.demultiple:
            session.set("processing", demultiple=choose_primaries(session))
            line.note(f"Multiples were removed by {session.work.processing.demultiple.describe()}.")
            line.warn(*demultiple_warnings(line.survey, session.work.processing))
        if line.kind is not SEGY:
            return _write_cmp(line, session)
        share = session.write_demultipled(line.output)
    line.note(f"{line.output.name} has no NMO, static, gain, band-pass or mute applied.")
    traces = counted(line.survey.geometry.traces.size, "trace")
    return f"Wrote {line.output}: {traces}, {100 * share:.0f}% of the energy removed."


def _write_cmp(line: Line, session: Session) -> str:
    parts = session.multiples(line.cmp)
    line.warn(*parts.warnings)
    if line.kind is ARRAYS:
        _write_arrays(line, parts)
    else:
        row = [*multiples_plots(parts), *_spectra(session, line.cmp)]
        line.draw(
            line.figure(row, size=(3.0 * len(row), 7.5)), f"{place_name(line.cmp)}: {parts.summary}"
        )
    return f"Wrote {line.output}: {place_name(line.cmp)}, {parts.summary}."


def _write_arrays(line: Line, parts: MultipleParts) -> None:
    whole, panel = parts.whole, parts.radon.panel
    line.write(
        cmp=parts.cmp, time=whole.time.values, offset=whole.offsets, traces=whole.traces,
        primaries=parts.primaries.traces, multiples=parts.multiples.traces,
        q=panel.across.values, values=panel.values,
        cut=parts.radon.curvatures.cut(parts.processing.demultiple),
    )  # fmt: skip


def _spectra(after: Session, cmp: int) -> list[Plot]:
    settings = after.work.processing.demultiple
    before = with_demultiple(after, with_primaries(settings, Picks()))
    return [
        replace(
            spectrum_plot(spectrum_picture(one.spectrum(cmp)), cmp, settings.velocities),
            title=title,
        )
        for title, one in (("Spectrum before", before), ("Spectrum after", after))
    ]

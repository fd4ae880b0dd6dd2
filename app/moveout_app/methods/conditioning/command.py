"""`gather`, the traces of one CMP as they are analysed, and `kills`, the amplitude test."""

from moveout import Panel
from moveout.base import Axis, Quantity, place_name, require, time_axis
from moveout.base.plots import amplitude_picture, levelled_panel
from moveout.methods.conditioning import (
    DEFAULT_RATIO,
    amplitude_spectrum_plot,
    traces_plot,
    write_kills,
)
from moveout_app.cli.flags import Flag, choice, switch
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.outputs import ARRAYS, CSV, PROJECT, Output, output_flag
from moveout_app.cli.shared_flags import CMP, SCHEDULER, picks_flag


@line_command(
    output_flag(".npz", ARRAYS), CMP,
    choice("--moveout", ["normal", "linear"], "Correct it with the picks, or at the p0 of lmo."),
    picks_flag("The velocities to correct with; by default the project's."),
    switch("--by-azimuth", "Sort it by azimuth, after normal moveout."),
    switch("--amplitude-spectrum", "Its amplitudes by frequency, before and after the filters."),
)  # fmt: skip
def gather(line: Line) -> str:
    moveout, by_azimuth = line.flags["moveout"], line.flags["by_azimuth"]
    if by_azimuth:
        is_clear = moveout != "linear" and not line.flags["amplitude_spectrum"]
        require(is_clear, "--by-azimuth shows the traces after normal moveout. Give it alone.")
        moveout = "normal"
    if line.flags["amplitude_spectrum"]:
        require(not moveout, "Give --moveout or --amplitude-spectrum, not both.")
        return _amplitude_spectrum(line)
    panel = _traces(line, moveout)
    if line.kind is ARRAYS:
        offsets = panel.across.values * (2 if moveout == "linear" else 1)
        across = "azimuth" if by_azimuth else "offset"
        arrays = {"time": panel.down.values, across: offsets, "values": panel.values}
        line.write(cmp=line.cmp, **arrays)
    else:
        line.draw(traces_plot(amplitude_picture(levelled_panel(panel))), place_name(line.cmp))
    after = f", after {moveout} moveout" if moveout else ""
    return f"Wrote {line.output}: the gather of {place_name(line.cmp)}{after}."


def _traces(line: Line, moveout: str | None) -> Panel:
    with line.working("Reading") as session:
        if line.flags["by_azimuth"]:
            return session.azimuth_gather(line.cmp)
        if moveout == "linear":
            return session.lmo_gather(line.cmp)
        found = session.nmo_gather(line.cmp) if moveout else session.gather(line.cmp, muted=False)
    offsets = Axis("Offset", Quantity.LENGTH, found.offsets)
    return Panel(found.traces, offsets, time_axis(found.time), "Amplitude")


def _amplitude_spectrum(line: Line) -> str:
    with line.working("Reading") as session:
        found = session.amplitude_spectrum(line.cmp)
    if line.kind is ARRAYS:
        curves = {"recorded_db": found.recorded, "filtered_db": found.filtered}
        line.write(cmp=line.cmp, frequency=found.frequencies, **curves)
    else:
        line.draw(amplitude_spectrum_plot(found), place_name(line.cmp))
    strongest = f"strongest at {found.peak:.0f} Hz"
    return f"Wrote {line.output}: {place_name(line.cmp)} as recorded is {strongest}."


@line_command(
    Output("-o --output", ".csv for --kills, or a project.", CSV, PROJECT, required=True),
    Flag(
        "--ratio", float, "RATIO",
        f"Kill traces this many times louder or weaker than others. By default {DEFAULT_RATIO:g}.",
    ),
    SCHEDULER,
)  # fmt: skip
def kills(line: Line) -> str:
    """The output also holds whatever the project or the flags kill."""
    ratio = line.flags["ratio"]
    with line.working("Testing the amplitudes") as session:
        found = session.kill_by_amplitude(DEFAULT_RATIO if ratio is None else ratio)
    killed = session.work.processing.killed
    if line.kind is PROJECT:
        line.save(session.work)
    else:
        write_kills(line.output, line.survey, killed)
    return f"{found.summary} Wrote {line.output}: {killed} killed in all."

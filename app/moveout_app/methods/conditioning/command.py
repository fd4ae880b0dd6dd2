"""`gather`: the traces of one CMP, as they are analysed."""

from moveout import Panel
from moveout.base import Axis, Quantity, time_axis
from moveout.base.plots import Figure, amplitude_picture, levelled_panel
from moveout.methods.conditioning import traces_plot
from moveout_app.cli.flags import Flags, choice, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, FIGURES, kind_of, write_arrays
from moveout_app.cli.shared_flags import CMP, LINE, SETTINGS, output_flag, picks_flag


@takes(
    LINE, output_flag(".npz"), CMP,
    choice("--moveout", ["normal", "linear"], "Correct it with the picks, or at the p0 of lmo."),
    picks_flag("The velocities to correct with; by default the project's."),
    *SETTINGS,
)  # fmt: skip
def gather(flags: Flags) -> None:
    output, moveout = flags["output"], flags["moveout"]
    kind = kind_of(output, ARRAYS, FIGURES)
    line = Line(flags, [output])
    panel = _traces(line, moveout)
    if kind is ARRAYS:
        offsets = panel.across.values * (2 if moveout == "linear" else 1)
        arrays = {"time": panel.down.values, "offset": offsets, "values": panel.values}
        write_arrays(output, cmp=line.cmp, **arrays)
    else:
        plot = traces_plot(amplitude_picture(levelled_panel(panel)))
        Figure(f"{line.survey.name}, CMP {line.cmp}", line.unit, [[plot]]).save(output)
    after = f", after {moveout} moveout" if moveout else ""
    line.remarks.finish(f"Wrote {output}: the gather of CMP {line.cmp}{after}.")


def _traces(line: Line, moveout: str | None) -> Panel:
    with line.working("Reading") as session:
        if moveout == "linear":
            return session.lmo_gather(line.cmp)
        found = session.nmo_gather(line.cmp) if moveout else session.gather(line.cmp, muted=False)
    offsets = Axis("Offset", Quantity.LENGTH, found.offsets)
    return Panel(found.traces, offsets, time_axis(found.time), "Amplitude")

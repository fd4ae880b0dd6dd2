"""`gather`: the traces of one CMP, as they are analysed."""

from moveout import Panel
from moveout.base import Axis, Quantity, time_axis
from moveout.base.plots import amplitude_picture, levelled_panel
from moveout.methods.conditioning import traces_plot
from moveout_app.cli.flags import choice
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.outputs import ARRAYS, output_flag
from moveout_app.cli.shared_flags import CMP, picks_flag


@line_command(
    output_flag(".npz", ARRAYS), CMP,
    choice("--moveout", ["normal", "linear"], "Correct it with the picks, or at the p0 of lmo."),
    picks_flag("The velocities to correct with; by default the project's."),
)  # fmt: skip
def gather(line: Line) -> str:
    moveout = line.flags["moveout"]
    panel = _traces(line, moveout)
    if line.kind is ARRAYS:
        offsets = panel.across.values * (2 if moveout == "linear" else 1)
        arrays = {"time": panel.down.values, "offset": offsets, "values": panel.values}
        line.write(cmp=line.cmp, **arrays)
    else:
        line.draw(traces_plot(amplitude_picture(levelled_panel(panel))), f"CMP {line.cmp}")
    after = f", after {moveout} moveout" if moveout else ""
    return f"Wrote {line.output}: the gather of CMP {line.cmp}{after}."


def _traces(line: Line, moveout: str | None) -> Panel:
    with line.working("Reading") as session:
        if moveout == "linear":
            return session.lmo_gather(line.cmp)
        found = session.nmo_gather(line.cmp) if moveout else session.gather(line.cmp, muted=False)
    offsets = Axis("Offset", Quantity.LENGTH, found.offsets)
    return Panel(found.traces, offsets, time_axis(found.time), "Amplitude")

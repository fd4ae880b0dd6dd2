"""`gather`: the traces of one CMP, as they are analysed."""

from moveout import Panel
from moveout.base import require
from moveout.base.plots import Figure, amplitude_picture, levelled_panel
from moveout.methods.conditioning.plots import traces_plot
from moveout_app.cli.flags import Flags, choice, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, FIGURES, kind_of, write_arrays
from moveout_app.cli.shared_flags import CMP, LINE, SETTINGS, output_flag, picks_flag
from moveout_app.methods.conditioning import jobs as cmp_recipes
from moveout_app.methods.depth_model.model_flag import run_job
from moveout_app.methods.lmo import jobs as lmo_recipes
from moveout_app.shell.state.state import State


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
    state = line.state
    panel = _traces(state, moveout)
    if kind is ARRAYS:
        offsets = panel.across.values * (2 if moveout == "linear" else 1)
        arrays = {"time": panel.down.values, "offset": offsets, "values": panel.values}
        write_arrays(output, cmp=state.cmp, **arrays)
    else:
        plot = traces_plot(amplitude_picture(levelled_panel(panel)))
        Figure(f"{line.survey.name}, CMP {state.cmp}", state.unit, [[plot]]).save(output)
    after = f", after {moveout} moveout" if moveout else ""
    line.remarks.finish(f"Wrote {output}: the gather of CMP {state.cmp}{after}.")


def _traces(state: State, moveout: str | None) -> Panel:
    if moveout == "linear":
        _, picture = run_job("Reading", lmo_recipes.moved_gather(state))
    elif moveout == "normal":
        require(state.work.picks, "Normal moveout needs velocities. Give them (--picks).")
        picture = run_job("Reading", cmp_recipes.corrected_gather(state))
    else:
        picture = run_job("Reading", cmp_recipes.gather(state))
    panel: Panel = picture.panel
    return panel

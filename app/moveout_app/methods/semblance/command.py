"""`spectrum`: the velocity spectrum of one CMP."""

from dataclasses import replace

from moveout import Panel, Picks, prepare
from moveout.base import require
from moveout.base.plots import Figure, amplitude_picture, levelled_panel, spectrum_picture
from moveout.methods.semblance import hyperbolic
from moveout.methods.semblance.plots import spectrum_plot
from moveout_app.cli.flags import Flags, choice, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, FIGURES, kind_of, write_arrays
from moveout_app.cli.shared_flags import CMP, LINE, SETTINGS, output_flag, picks_flag
from moveout_app.methods.conditioning import jobs as cmp_recipes
from moveout_app.methods.depth_model.model_flag import run_job
from moveout_app.shell.state.state import State

SPECTRA = "velocity", "slowness", "residual", "mini-stacks", "constant-stacks"


@takes(
    LINE, output_flag(".npz"), CMP,
    choice(
        "--kind", SPECTRA,
        "Coherence by velocity (the default), by slowness or round the picks; or trial stacks, "
        "round the picks or at constant velocities.",
    ),
    picks_flag("Velocities to draw on the figure, or to scan round."),
    *SETTINGS,
)  # fmt: skip
def spectrum(flags: Flags) -> None:
    output = flags["output"]
    kind, asked = kind_of(output, ARRAYS, FIGURES), flags["kind"] or "velocity"
    are_stacks = asked.endswith("stacks")
    line = Line(flags, [output])
    survey, picks, cmp = line.survey, line.picks, line.cmp
    times = survey.time.values
    if asked == "residual":
        require(picks, "A residual spectrum scans round picked velocities. Give them (--picks).")
        gather, reference = prepare(survey, cmp, line.processing), picks.at(cmp, times)
        panel = hyperbolic.residual_spectrum(gather, reference, line.scan, line.processing.stretch)
        axes, drawn = {"change": panel.across.values, "reference": reference}, Picks()
    elif asked != "velocity":
        panel, across = _as_in_window(line.state, asked)
        axes, drawn = {across: panel.across.values}, Picks()
    else:
        panel = spectrum_at(line, cmp)
        axes, drawn = {"velocity": panel.across.values}, picks
    if not panel.values.any():
        empty = (
            f"The spectrum of CMP {cmp} is empty: too few traces are live. Choose another CMP, "
            "widen the supergather or loosen the mutes."
        )
        line.remarks.warn([empty])
    if kind is ARRAYS:
        write_arrays(output, time=times, values=panel.values, cmp=cmp, **axes)
    else:
        picture = (
            amplitude_picture(levelled_panel(panel)) if are_stacks else spectrum_picture(panel)
        )
        plot = spectrum_plot(picture, cmp, drawn)
        Figure(f"{survey.name}, CMP {cmp}", survey.unit, [[plot]]).save(output)
    what = "trial stacks" if are_stacks else "spectrum"
    line.remarks.finish(f"Wrote {output}: the {what} of CMP {cmp}.")


def _as_in_window(state: State, kind: str) -> tuple[Panel, str]:
    """Trial stacks, or else the spectrum in slowness; and the name of what runs across."""
    if kind == "mini-stacks":
        require(state.work.picks, "Mini-stacks vary picked velocities. Give them (--picks).")
        recipe, across = cmp_recipes.mini_stacks(state), "change"
    elif kind == "constant-stacks":
        recipe, across = cmp_recipes.constant_velocity_stacks(state), "velocity"
    else:
        state = replace(state, view=replace(state.view, slowness_axis=True))
        recipe, across = cmp_recipes.velocity_spectrum(state), "slowness"
    return run_job("Scanning", recipe).picture.panel, across


def spectrum_at(line: Line, cmp: int) -> Panel:
    gather = prepare(line.survey, cmp, line.processing)
    return hyperbolic.spectrum(gather, line.scan, line.processing.stretch)

"""`spectrum`: the velocity spectrum of one CMP."""

from moveout import Picks
from moveout.base.plots import Figure, amplitude_picture, levelled_panel, spectrum_picture
from moveout.methods.semblance import SpectrumKind, spectrum_plot
from moveout_app.cli.flags import Flags, choice, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, FIGURES, kind_of, write_arrays
from moveout_app.cli.shared_flags import CMP, LINE, SETTINGS, output_flag, picks_flag

_ACROSS = {
    "velocity": "velocity", "slowness": "slowness", "residual": "change", "mini-stacks": "change",
    "constant-stacks": "velocity",
}  # fmt: skip
"""For each kind of spectrum, the key of the axis that runs across it."""


@takes(
    LINE, output_flag(".npz"), CMP,
    choice(
        "--kind", [*_ACROSS],
        "Coherence by velocity (the default), by slowness or round the picks; or trial stacks, "
        "round the picks or at constant velocities.",
    ),
    picks_flag("Velocities to draw on the figure, or to scan round."),
    *SETTINGS,
)  # fmt: skip
def spectrum(flags: Flags) -> None:
    output = flags["output"]
    kind = kind_of(output, ARRAYS, FIGURES)
    asked: SpectrumKind = flags["kind"] or "velocity"
    are_stacks = asked.endswith("stacks")
    line = Line(flags, [output])
    survey, picks, cmp = line.survey, line.picks, line.cmp
    panel, times = line.run("Scanning", line.session.spectrum.job(cmp, asked)), survey.time.values
    axes = {_ACROSS[asked]: panel.across.values}
    if asked == "residual":
        axes["reference"] = picks.at(cmp, times)
    drawn = picks if asked == "velocity" else Picks()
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

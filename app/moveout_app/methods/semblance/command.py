"""`spectrum`: the velocity spectrum of one CMP."""

from moveout import Picks
from moveout.base import Quantity, place_name, require
from moveout.base.plots import amplitude_picture, levelled_panel, spectrum_picture
from moveout.methods.semblance import SpectrumKind, eta_plot, spectrum_plot
from moveout_app.cli.flags import Flag, choice, repeated
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.outputs import ARRAYS, output_flag
from moveout_app.cli.shared_flags import CMP, picks_flag
from moveout_app.cli.values import key_of
from moveout_app.methods.semblance.overlays import OVERLAYS

_ACROSS = {
    "velocity": "velocity", "slowness": "slowness", "residual": "change", "mini-stacks": "change",
    "constant-stacks": "velocity",
}  # fmt: skip
"""For each kind of spectrum, the key of the axis that runs across it."""


@line_command(
    output_flag(".npz", ARRAYS), CMP,
    choice(
        "--kind", [*_ACROSS, "eta"],
        "Coherence by velocity (the default), by slowness or round the picks; trial stacks, "
        "round the picks or at constant velocities; or coherence by velocity and η at one time.",
    ),
    Flag("--time", float, "SECONDS", "The zero-offset time of an η scan."),
    repeated("--overlay", key_of(OVERLAYS), "NAME", f"Draw one of {', '.join(OVERLAYS)}."),
    picks_flag("Velocities to draw on the figure, or to scan round."),
)  # fmt: skip
def spectrum(line: Line) -> str:
    is_eta = line.flags["kind"] == "eta"
    require(is_eta == (line.flags["time"] is not None), "Give --kind eta and --time together.")
    is_drawn = line.kind is not ARRAYS and line.flags["kind"] in (None, "velocity", "slowness")
    require(
        is_drawn or not line.flags["overlay"],
        "Overlays are drawn on a figure of a velocity or slowness spectrum.",
    )
    return _eta_scan(line) if is_eta else _spectrum(line)


def _eta_scan(line: Line) -> str:
    cmp, time = line.cmp, line.flags["time"]
    scan = line.run("Scanning", line.session.eta_scan.job(time, cmp))
    panel, where = scan.panel, f"{place_name(cmp)} at {time:g} s"
    if line.kind is ARRAYS:
        line.write(
            values=panel.values, velocity=panel.across.values, eta=panel.down.values, cmp=cmp
        )
    else:
        line.draw(eta_plot(spectrum_picture(panel), scan.pick, scan.best), where)
    summary = f"Wrote {line.output}: the η scan of {where}. {scan.fit}"
    if best := scan.best:
        summary += (
            f" It is at {best.time:.3f} s and {line.unit.show(best.velocity, Quantity.VELOCITY)}."
        )
    return summary


def _spectrum(line: Line) -> str:
    asked: SpectrumKind = line.flags["kind"] or "velocity"
    are_stacks = asked.endswith("stacks")
    survey, picks, cmp = line.survey, line.picks, line.cmp
    panel, times = line.run("Scanning", line.session.spectrum.job(cmp, asked)), survey.time.values
    axes = {_ACROSS[asked]: panel.across.values}
    if asked == "residual":
        axes["reference"] = picks.at(cmp, times)
    drawn = picks if asked == "velocity" else Picks()
    if not panel.values.any():
        line.warn(
            f"The spectrum of {place_name(cmp)} is empty: too few traces are live. Choose another "
            "CMP, widen the supergather or loosen the mutes."
        )
    if line.kind is ARRAYS:
        line.write(time=times, values=panel.values, cmp=cmp, **axes)
    else:
        picture = (
            amplitude_picture(levelled_panel(panel)) if are_stacks else spectrum_picture(panel)
        )
        jobs = (OVERLAYS[key].layers(line.session, cmp) for key in line.flags["overlay"])
        overlays = [layer for task in jobs for layer in line.run("Drawing", task)]
        line.draw(spectrum_plot(picture, cmp, drawn, overlays=overlays), place_name(cmp))
    what = "trial stacks" if are_stacks else "spectrum"
    return f"Wrote {line.output}: the {what} of {place_name(cmp)}."

"""`spectrum`, `pick` and `convert`: stacking velocities."""

from dataclasses import replace
from pathlib import Path

from moveout import Panel, Picks, Unit, auto_pick, prepare, read_velocities, write_velocities
from moveout.data.errors import counted, require
from moveout.io.project import is_project
from moveout.picking.automatic import DEFAULT_CORRIDOR, spaced_cmps
from moveout.processing.stack import velocity_section
from moveout.spectra import hyperbolic
from moveout_app.cli.commands.base import Flags
from moveout_app.cli.terminal import Remarks, progress_bar
from moveout_app.cli.work.line import Line, project_with_picks
from moveout_app.cli.work.model_choice import run_job
from moveout_app.cli.work.outputs import (
    ARRAYS,
    FIGURES,
    PROJECT,
    kind_of,
    require_outputs,
    velocity_suffixes,
    write_arrays,
)
from moveout_app.figures import line as figures
from moveout_app.state.state import State
from moveout_app.workers import cmp_recipes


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
        panel = _spectrum_of(line, cmp)
        axes, drawn = {"velocity": panel.across.values}, picks
    if not panel.values.any():
        empty = (
            f"The spectrum of CMP {cmp} is empty: too few traces are live. Choose another CMP, "
            "widen the supergather or loosen the mutes."
        )
        line.remarks.warn([empty])
    if kind is ARRAYS:
        write_arrays(output, time=times, values=panel.values, cmp=cmp, **axes)
    elif are_stacks:
        figures.draw_traces(output, survey, cmp, panel)
    else:
        figures.draw_spectrum(output, survey, cmp, panel, drawn)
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


def _spectrum_of(line: Line, cmp: int) -> Panel:
    gather = prepare(line.survey, cmp, line.processing)
    return hyperbolic.spectrum(gather, line.scan, line.processing.stretch)


def pick(flags: Flags) -> None:
    output, corridor = flags["output"], flags["corridor"]
    kind = _velocity_output(output, flags["format"], FIGURES, PROJECT)
    require(not (flags["cmps"] and flags["step"]), "Give --cmp or --step, not both.")
    require(
        corridor is None or flags["guide"], "A corridor lies round a guide. Give one (--guide)."
    )
    line = Line(flags, [output])
    survey, cmps = line.survey, sorted(set(flags["cmps"]))
    for cmp in cmps:
        survey.members(cmp)
    cmps = cmps or spaced_cmps(survey, flags["step"])
    guide = line.read_picks(flags["guide"]) if flags["guide"] else None
    work, corridor = line.work, DEFAULT_CORRIDOR if corridor is None else corridor
    with progress_bar("Picking velocities") as progress:
        picks = auto_pick(survey, work, cmps, guide, corridor, progress=progress)
    require(
        picks,
        f"{survey.name}: no reflection is clear enough to pick. Change the processing, the "
        "velocity range (--vmin, --vmax) or the guide.",
    )
    if unpicked := [cmp for cmp in cmps if cmp not in picks]:
        listed = ", ".join(map(str, unpicked[:10])) + (" and others" if unpicked[10:] else "")
        line.remarks.warn([f"No reflection was clear enough to pick at CMP {listed}."])
    if kind is PROJECT:
        line.save(output, replace(work, picks=picks))
    elif kind is not FIGURES:
        write_velocities(output, picks, line.unit, flags["format"])
    elif len(cmps) == 1:
        figures.draw_spectrum(output, survey, cmps[0], _spectrum_of(line, cmps[0]), picks)
    else:
        figures.draw_section(output, survey, velocity_section(survey, picks), picks)
    line.remarks.finish(f"Wrote {output}: {_count(picks)}.")


def convert(flags: Flags) -> None:
    source, output, remarks = flags["picks"], flags["output"], Remarks()
    unit = flags["unit"] and Unit(flags["unit"])
    kind = _velocity_output(output, flags["format"], FIGURES)
    require_outputs([output], [source])
    if is_project(source):
        project = project_with_picks(source)
        picks, unit = project.work.picks, unit or project.open_survey().unit
    else:
        found = read_velocities(source, unit, flags["time_unit"], flags["cmp"])
        picks, unit = found.picks, unit or found.unit
        for note in found.notes:
            remarks.note(f"{source.name}: {note}")
    if kind is FIGURES:
        figures.draw_functions(output, source.name, picks, unit)
    else:
        write_velocities(output, picks, unit, flags["format"])
    remarks.finish(f"Wrote {output}: {_count(picks)}, in {unit}/s.")


def _velocity_output(path: Path, format: str | None, *others: tuple[str, ...]) -> tuple[str, ...]:
    if not format:
        return kind_of(
            path, velocity_suffixes(), *others, otherwise=", or give a format (--format)"
        )
    require(
        not any(path.suffix.lower() in kind for kind in others),
        f"{path} is not the name of a velocity file. Change it, or leave out --format.",
    )
    return velocity_suffixes()


def _count(picks: Picks) -> str:
    return f"{counted(sum(map(len, picks.values())), 'pick')} at {counted(len(picks), 'CMP')}"

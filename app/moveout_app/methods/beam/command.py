"""`beam`: local stacks of a gather, a section or both, and their peaks along the line."""

from typing import Any

import numpy as np

from moveout import MoveoutError, Panel
from moveout.base import Array, place_name
from moveout.base.plots import (
    CLIP,
    Picture,
    Plot,
    amplitude_picture,
    gather_picture,
    levelled,
    levelled_panel,
    spectrum_picture,
)
from moveout.methods.beam import (
    BeamKind,
    BeamSettings,
    BeamStack,
    LinePeaks,
    Trajectory,
    beam_parameters,
    beam_stack_plot,
    line_peak_plots,
    local_stack_plot,
    rays_at_cmp,
    slanted_offset,
    slanted_section,
    steepest_slope,
)
from moveout.methods.conditioning import traces_plot
from moveout_app.cli.flags import Flag, Flags, choice, switch
from moveout_app.cli.horizon_flags import HORIZONS, TIMES, chosen_horizons
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.model_flags import VELOCITY, chosen_model
from moveout_app.cli.outputs import ARRAYS, FIGURES, output_flag
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.shared_flags import CMP, SCHEDULER, picks_flag

_OVER_OFFSET = "ph", "trajectory", "length", "late_length", "velocity"
_OVER_MIDPOINT = "py", "midpoint_length", "cmp"
_TAKES = {
    "gather": (*_OVER_OFFSET, *_OVER_MIDPOINT, "linear"),
    "section": (*_OVER_MIDPOINT, "linear", "offset"),
    "surface": (*_OVER_OFFSET, *_OVER_MIDPOINT, "linear"),
    "product": (*_OVER_OFFSET, *_OVER_MIDPOINT),
    "peaks": (*_OVER_OFFSET, "times", "horizons"),
}


@line_command(
    output_flag(".npz", ARRAYS), CMP,
    choice(
        "--kind", [*_TAKES],
        "The beam stack of a gather (the default); the slant stack of a common-offset section; "
        "the 2-D stack over a surface, or as a product; or reflections' peaks along the line.",
    ),
    switch("--linear", "The linear stack, not semblance."),
    Flag("--offset", float, "LENGTH", "The full offset of a section."),
    TIMES, HORIZONS,
    picks_flag("Velocities whose curve t(h) is drawn, or with which horizons are tracked."),
    VELOCITY, SCHEDULER,
    *flags_of(BeamSettings),
)  # fmt: skip
def beam(line: Line) -> str:
    """--offset implies a section, --time or --horizons the peaks, and otherwise --py a surface."""
    kind = _kind(line.flags)
    if kind == "peaks":
        written = _peaks(line)
    else:
        written = _section(line) if kind == "section" else _panel(line, kind)
    return f"Wrote {line.output}: {written}."


def _kind(flags: Flags) -> Any:
    named = {name for names in _TAKES.values() for name in names if flags[name] not in (None, ())}
    implied = {"times": "peaks", "horizons": "peaks", "offset": "section", "py": "surface"}
    kind = flags["kind"] or next((implied[name] for name in implied if name in named), "gather")
    if name := min(named.difference(_TAKES[kind]), default=""):
        flag = "time" if name == "times" else name.replace("_", "-")
        raise MoveoutError(f"--{flag} has no bearing on --kind {kind}. Leave one of them out.")
    return kind


def _beams(line: Line) -> tuple[float, str]:
    """The slope p_h, and the beams in a few words."""
    ph, shape = line.run("Choosing the slope", beam_parameters(line.session))
    steepest = steepest_slope(line.scan)
    if line.work.beam.ph >= steepest:
        line.warn(
            f"p_h is {line.slope(ph)}, and this line's reflections have slopes of up to "
            f"{line.slope(steepest)}. Check --ph."
        )
    return ph, f"p_h {line.slope(ph)}, {shape.trajectory}, {line.length(shape.length)} long"


def _panel(line: Line, kind: BeamKind) -> str:
    session, cmp, (ph, beams) = line.session, line.cmp, _beams(line)
    model, rays, extras = None, None, dict[str, Any]()
    if line.work.beam.trajectory is Trajectory.RAYS or line.flags["velocity"]:
        model = chosen_model(line, line.flags["velocity"])
        rays = line.run("Tracing rays", rays_at_cmp(session, cmp, model)).half_offsets
        extras["traced_half_offset"] = rays
    stack = line.run("Stacking", session.beam_stack.job(cmp, kind, model))
    panel, title = _chosen(line, stack), f"{place_name(cmp)}, {beams}"
    if stack.py is not None:
        title += f", {kind} with p_y {line.slope(stack.py)}"
        extras |= {"py": stack.py, "midpoint_length": stack.midpoint_length}
    if line.kind is FIGURES:
        traced = None if rays is None else (rays, panel.down.values, "Rays")
        picks = line.picks.interpolated(cmp), line.picks.own(cmp)
        traces = gather_picture(levelled(session.gather(cmp)), CLIP)
        _draw(line, title, traces, beam_stack_plot(_picture(line, panel), ph, *picks, traced))
    else:
        assert stack.shape
        extras |= {"cmp": cmp, "ph": ph, "length": stack.shape.length}
        axes = {"time": panel.down.values, "half_offset": panel.across.values}
        line.write(values=panel.values, **axes, **extras)
    return f"the beam stack of {title}"


def _section(line: Line) -> str:
    with line.working("Reading the section") as session:
        stack = session.local_slant_stack(line.offset, line.cmp)
    offset = session.run(slanted_offset(session, line.offset))
    section, panel = session.run(slanted_section(session, line.offset)), _chosen(line, stack)
    py, length = stack.py or 0.0, stack.midpoint_length or 0.0
    title = f"offset {line.length(offset)}, p_y {line.slope(py)}, {line.length(length)} long"
    if line.kind is FIGURES:
        traces = amplitude_picture(levelled_panel(section))
        _draw(line, title, traces, local_stack_plot(_picture(line, panel)))
    else:
        cmps = panel.across.values.astype(int)
        line.write(
            time=panel.down.values, cmp=cmps, y=line.survey.position_of(cmps),
            values=panel.values, section=section.values, offset=offset, py=py,
            midpoint_length=length,
        )  # fmt: skip
    return f"the slant stack of {title}"


def _chosen(line: Line, stack: BeamStack) -> Panel:
    panel = stack.linear if line.flags["linear"] else stack.semblance
    if not panel.values.any():
        line.warn(
            "The stack is empty: no beam holds three live traces. Lengthen the beams, lower the "
            "slope or loosen the mutes."
        )
    return panel


def _picture(line: Line, panel: Panel) -> Picture:
    if line.flags["linear"]:
        return amplitude_picture(levelled_panel(panel))
    return spectrum_picture(panel)


def _draw(line: Line, title: str, traces: Picture, stack: Plot) -> None:
    title = title.replace("p_h", "pₕ").replace("p_y", "pᵧ")  # The summary stays in ASCII.
    line.draw(line.figure([traces_plot(traces, has_bar=False), stack]), title)


def _peaks(line: Line) -> str:
    survey, (ph, title) = line.survey, _beams(line)
    y, names = survey.positions, [horizon.name for horizon in chosen_horizons(line)]
    model, peaks = chosen_model(line, line.flags["velocity"]), {}
    for name in names:
        observed = line.run(f"Stacking along {name}", line.session.beam_peaks.job(name))
        traced = line.run("Tracing rays", line.session.traced_beam_peaks.job(name, model))
        peaks[name], miss = (observed, traced), observed.median_miss(traced)
        line.note(
            f"{name}: rays miss the peaks by a median {line.length(miss)} of offset."
            if np.isfinite(miss)
            else f"{name}: no ray of this slope reaches it in the model."
        )
    if line.kind is FIGURES:
        line.draw(line.figure(*([plot] for plot in line_peak_plots(peaks))), title)
    else:
        seen, predicted = zip(*peaks.values(), strict=True)
        arrays = _on_line(seen, survey.cmps, "") | _on_line(predicted, survey.cmps, "traced_")
        line.write(cmp=survey.cmps, y=y, horizon_names=names, ph=ph, **arrays)
    return f"the peaks along the line, {title}"


def _on_line(peaks: tuple[LinePeaks, ...], cmps: Array, prefix: str) -> dict[str, Array]:
    values = np.full((2, len(peaks), cmps.size), np.nan)
    for row, one in enumerate(peaks):
        values[:, row, np.searchsorted(cmps, one.cmps)] = one.half_offsets, one.times
    return {f"{prefix}half_offset": values[0], f"{prefix}time": values[1]}

"""`beam`: local stacks of a gather, a section or both, and their peaks along the line."""

from functools import cached_property
from typing import Any

import numpy as np

from moveout import MoveoutError, Panel, prepare
from moveout.base import Array
from moveout.methods.beam import (
    Beam,
    BeamPanels,
    BeamSettings,
    LinePeaks,
    Trajectory,
    beam_panels,
    observed_peaks,
    sections,
    surfaces,
    traced_line_peaks,
    traced_peaks,
)
from moveout.methods.beam import defaults as beam_defaults
from moveout.methods.conditioning import without_mutes
from moveout_app.cli.flags import Flag, Flags, choice, switch, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, FIGURES, kind_of, write_arrays
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.shared_flags import (
    CMP,
    HORIZONS,
    LINE,
    SCHEDULER,
    SETTINGS,
    TIMES,
    VELOCITY,
    output_flag,
    picks_flag,
)
from moveout_app.cli.terminal import progress_bar
from moveout_app.methods.beam import figures as beam_figures
from moveout_app.methods.depth_model.model_flag import chosen_model
from moveout_app.methods.horizons.horizon_flags import chosen_horizons

_OVER_OFFSET = "ph", "trajectory", "length", "late_length", "velocity"
_OVER_MIDPOINT = "py", "midpoint_length", "cmp"
_TAKES = {
    "gather": (*_OVER_OFFSET, *_OVER_MIDPOINT, "linear"),
    "section": (*_OVER_MIDPOINT, "linear", "offset"),
    "surface": (*_OVER_OFFSET, *_OVER_MIDPOINT, "linear"),
    "product": (*_OVER_OFFSET, *_OVER_MIDPOINT),
    "peaks": (*_OVER_OFFSET, "times", "horizons"),
}
BEAM_KINDS = "gather", "section", "surface", "product", "peaks"


@takes(
    LINE, output_flag(".npz"), CMP,
    choice(
        "--kind", BEAM_KINDS,
        "The beam stack of a gather (the default); the slant stack of a common-offset section; "
        "the 2-D stack over a surface, or as a product; or reflections' peaks along the line.",
    ),
    switch("--linear", "The linear stack, not semblance."),
    Flag("--offset", float, "LENGTH", "The full offset of a section."),
    TIMES, HORIZONS,
    picks_flag("Velocities whose curve t(h) is drawn, or with which horizons are tracked."),
    VELOCITY, SCHEDULER,
    *flags_of(BeamSettings), *SETTINGS,
)  # fmt: skip
def beam(flags: Flags) -> None:
    """--offset implies a section, --time or --horizons the peaks, and otherwise --py a surface."""
    output = flags["output"]
    is_figure, kind = kind_of(output, ARRAYS, FIGURES) is FIGURES, _kind(flags)
    request = _Request(Line(flags, [output]))
    if kind == "peaks":
        written = _peaks(request, is_figure)
    elif kind == "section":
        written = _section(request, is_figure)
    else:
        written = _panel(request, kind, is_figure)
    request.line.remarks.finish(f"Wrote {output}: {written}.")


def _kind(flags: Flags) -> str:
    named = {name for names in _TAKES.values() for name in names if flags[name] not in (None, ())}
    implied = {"times": "peaks", "horizons": "peaks", "offset": "section", "py": "surface"}
    kind = flags["kind"] or next((implied[name] for name in implied if name in named), "gather")
    if name := min(named.difference(_TAKES[kind]), default=""):
        flag = "time" if name == "times" else name.replace("_", "-")
        raise MoveoutError(f"--{flag} has no bearing on --kind {kind}. Leave one of them out.")
    return kind


class _Request:
    """The settings of one run. Each is worked out only if it is needed."""

    def __init__(self, line: Line) -> None:
        self.line, self.survey, self.flags = line, line.survey, line.flags
        self.cmp, self.settings = line.cmp, line.settings(BeamSettings)

    @cached_property
    def ph(self) -> float:
        line, ph = self.line, self.settings.ph
        if not ph:
            return beam_defaults.suggest_ph(self.survey, without_mutes(line.processing), line.scan)
        steepest = beam_defaults.steepest_slope(line.scan)
        if ph >= steepest:
            doubt = (
                f"p_h is {self.line.slope(ph)}, and this line's reflections have slopes of up to "
                f"{self.line.slope(steepest)}. Check --ph."
            )
            line.remarks.warn([doubt])
        return ph

    @cached_property
    def py(self) -> float:
        if self.settings.py is not None or self.survey.cmps.size < surfaces.FEWEST_CMPS:
            return self.settings.py or 0.0
        unmuted = without_mutes(self.line.processing)
        around = surfaces.neighbourhood(self.survey, self.cmp, unmuted, self.midpoint_length)
        return beam_defaults.suggest_py(around, self.line.scan)

    @cached_property
    def beam(self) -> Beam:
        return beam_defaults.chosen_beam(self.survey, self.settings, self.line.scan.window)

    @cached_property
    def midpoint_length(self) -> float:
        return beam_defaults.chosen_midpoint_length(self.survey, self.settings.midpoint_length)

    @cached_property
    def around(self) -> surfaces.Neighbourhood:
        processing = self.line.processing
        return surfaces.neighbourhood(self.survey, self.cmp, processing, self.midpoint_length)

    @cached_property
    def model(self) -> Panel:
        return chosen_model(self.line, self.flags["velocity"])

    def describe_beams(self) -> str:
        length = self.line.length(self.beam.length)
        return f"p_h {self.line.slope(self.ph)}, {self.beam.trajectory}, {length} long"


def _panel(request: _Request, kind: str, is_figure: bool) -> str:
    line, survey, cmp = request.line, request.survey, request.cmp
    ph, beam = request.ph, request.beam
    rays = None
    if beam.trajectory is Trajectory.RAYS or request.flags["velocity"]:
        rays = traced_peaks(survey, cmp, request.model, ph, request.py)
    bends = rays.curvatures if rays else None
    extras: dict[str, Any] = {"traced_half_offset": rays.half_offsets} if rays else {}
    title = f"CMP {cmp}, {request.describe_beams()}"
    if kind == "gather":
        gather = prepare(survey, cmp, line.processing)
        panels = beam_panels(gather, ph, beam, traced=bends)
    else:
        around, py = request.around, request.py
        stack = surfaces.product_stack if kind == "product" else surfaces.surface_stack
        panels = stack(around, ph, py, beam, bends)
        gather, title = around.gather, f"{title}, {kind} with p_y {line.slope(py)}"
        extras |= {"py": py, "midpoint_length": around.length}
    panel = _chosen(request, panels)
    output = request.flags["output"]
    if is_figure:
        function = line.picks.interpolated(cmp)
        beam_figures.draw_panel(output, survey, title, gather, panel, ph, function, rays)
    else:
        axes = {"time": panel.down.values, "half_offset": panel.across.values, "cmp": cmp}
        write_arrays(output, values=panel.values, ph=ph, length=beam.length, **axes, **extras)
    return f"the beam stack of {title}"


def _section(request: _Request, is_figure: bool) -> str:
    line, survey = request.line, request.survey
    offset = sections.nearest_offset(survey, line.processing, request.cmp, line.offset)
    py, length = request.py, request.midpoint_length
    with progress_bar("Reading the section") as progress:
        section = sections.offset_section(survey, line.processing, offset, progress)
    panel = _chosen(request, sections.section_stack(section, py, length, line.scan.window))
    title = f"offset {line.length(offset)}, p_y {line.slope(py)}"
    title += f", {line.length(length)} long"
    output, cmps = request.flags["output"], panel.across.values.astype(int)
    if is_figure:
        beam_figures.draw_section(output, survey, title, sections.section_panel(section), panel)
    else:
        y = survey.position_of(cmps)
        shape: dict[str, Any] = {"offset": offset, "py": py, "midpoint_length": length}
        shape["section"] = sections.section_panel(section).values
        write_arrays(output, time=panel.down.values, cmp=cmps, y=y, values=panel.values, **shape)
    return f"the slant stack of {title}"


def _chosen(request: _Request, panels: BeamPanels) -> Panel:
    panel = panels.linear if request.flags["linear"] else panels.semblance
    if not panel.values.any():
        empty = (
            "The stack is empty: no beam holds three live traces. Lengthen the beams, lower the "
            "slope or loosen the mutes."
        )
        request.line.remarks.warn([empty])
    return panel


def _peaks(request: _Request, is_figure: bool) -> str:
    line, survey, ph = request.line, request.survey, request.ph
    y, horizons, model = survey.positions, chosen_horizons(line), request.model
    observed, traced = [], []
    for horizon in horizons:
        with progress_bar(f"Stacking along {horizon.name}") as progress:
            peaks = observed_peaks(survey, line.processing, horizon, ph, request.beam, progress)
        with progress_bar("Tracing rays") as progress:
            traced.append(traced_line_peaks(survey, horizon, model, ph, progress))
        observed.append(peaks)
        miss = peaks.median_miss(traced[-1])
        line.remarks.note(
            f"{horizon.name}: rays miss the peaks by a median {line.length(miss)} of offset."
            if np.isfinite(miss)
            else f"{horizon.name}: no ray of this slope reaches it in the model."
        )
    names, title = [horizon.name for horizon in horizons], request.describe_beams()
    output = request.flags["output"]
    if is_figure:
        beam_figures.draw_peaks(output, survey, title, names, observed, traced)
    else:
        arrays = _on_line(observed, survey.cmps, "") | _on_line(traced, survey.cmps, "traced_")
        write_arrays(output, cmp=survey.cmps, y=y, horizon_names=names, ph=ph, **arrays)
    return f"the peaks along the line, {title}"


def _on_line(peaks: list[LinePeaks], cmps: Array, prefix: str) -> dict[str, Array]:
    values = np.full((2, len(peaks), cmps.size), np.nan)
    for row, one in enumerate(peaks):
        values[:, row, np.searchsorted(cmps, one.cmps)] = one.half_offsets, one.times
    return {f"{prefix}half_offset": values[0], f"{prefix}time": values[1]}

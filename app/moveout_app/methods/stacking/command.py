"""`stack`: the stacked section, and the gathers and velocities that go with it."""

from pathlib import Path

import numpy as np

import moveout
from moveout import Panel, Survey
from moveout.base import Quantity, counted
from moveout.base.plots import Figure, amplitude_picture, range_picture
from moveout.methods.stacking import stack_plot, velocity_section_plot
from moveout_app.cli.flags import Flag, Flags, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, FIGURES, SEGY, kind_of, write_arrays
from moveout_app.cli.shared_flags import LINE, SCHEDULER, SETTINGS, output_flag, picks_flag
from moveout_app.cli.terminal import progress_bar
from moveout_app.cli.values import FILE

_SECTIONS = "output", "stacking_velocity", "interval_velocity"


@takes(
    LINE, output_flag(".sgy or .npz"),
    picks_flag("The stacking velocities; by default the project's, or automatic ones."),
    Flag("--nmo-gathers", FILE, "FILE", "Also write the corrected gathers, as SEG-Y."),
    Flag("--stacking-velocity", FILE, "FILE", "Also write the velocity section."),
    Flag("--interval-velocity", FILE, "FILE", "Also write Dix's interval velocities."),
    SCHEDULER, *SETTINGS,
)  # fmt: skip
def stack(flags: Flags) -> None:
    outputs = [flags[name] for name in _SECTIONS if flags[name]]
    for path in outputs:
        kind_of(path, SEGY, ARRAYS, FIGURES)
    if gathers := flags["nmo_gathers"]:
        kind_of(gathers, SEGY)
        outputs.append(gathers)
    line = Line(flags, outputs)
    survey, picks, session = line.survey, line.stacking_picks, line.session
    section = line.run("Stacking", session.stack.job())
    if not section.values.any():
        line.remarks.warn(["The stack is empty. Check the mutes and the velocities' unit."])
    if gathers:
        with progress_bar("Writing the gathers") as progress:
            moveout.write_nmo_gathers(gathers, survey, picks, line.processing, progress=progress)
    _write(flags["output"], survey, section)
    if path := flags["stacking_velocity"]:
        _write(path, survey, session.velocity_section())
    if path := flags["interval_velocity"]:
        intervals = session.velocity_section(interval=True)
        _write(path, survey, intervals)
        if imaginary := np.isnan(intervals.values).any(axis=1).sum():
            where = counted(imaginary, "CMP")
            line.remarks.warn([f"Dix's velocity is imaginary at some times of {where}."])
    written = ", ".join(map(str, outputs))
    line.remarks.finish(f"Wrote {written}: {counted(survey.cmps.size, 'CMP')}.")


def _write(path: Path, survey: Survey, section: Panel) -> None:
    kind = kind_of(path, SEGY, ARRAYS, FIGURES)
    if kind is SEGY:
        moveout.write_section(path, survey, section)
    elif kind is ARRAYS:
        positions = survey.geometry.positions
        where = {"cmp": survey.cmps} | ({} if positions is None else {"y": positions})
        write_arrays(path, time=section.down.values, values=section.values, **where)
    else:
        is_velocity = section.quantity is Quantity.VELOCITY
        plot = (
            velocity_section_plot(range_picture(section))
            if is_velocity
            else stack_plot(amplitude_picture(section))
        )
        Figure(survey.name, survey.unit, [[plot]]).save(path)

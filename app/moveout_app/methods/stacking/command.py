"""`stack`: the stacked section, and the gathers and velocities that go with it."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

import moveout
from moveout import Panel, Session
from moveout.base import Job, Quantity, count_places, counted
from moveout.base.plots import amplitude_picture, range_picture
from moveout.methods.field import velocity_section_plot
from moveout.methods.picking import stacking_picks
from moveout.methods.stacking import stack_plot
from moveout_app.cli.field_flags import SECTION_FILES, write_cmp_section
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.outputs import ARRAYS, FIGURES, SEGY, Output, kind_of, output_flag
from moveout_app.cli.shared_flags import SCHEDULER, picks_flag
from moveout_app.cli.terminal import progress_bar

_OUTPUTS = "output", "stacking_velocity", "interval_velocity", "nmo_gathers"


@line_command(
    output_flag(".sgy or .npz", SEGY, ARRAYS),
    picks_flag("The stacking velocities; by default the project's, or automatic ones."),
    Output("--nmo-gathers", "Also write the corrected gathers, as SEG-Y.", SEGY),
    Output("--stacking-velocity", "Also write the velocity section.", *SECTION_FILES),
    Output("--interval-velocity", "Also write Dix's interval velocities.", *SECTION_FILES),
    SCHEDULER,
)  # fmt: skip
def stack(line: Line) -> str:
    flags, survey, session = line.flags, line.survey, line.session
    picks = line.run("Picking velocities", stacking_picks(session))
    if survey.grid.is_area:  # So that a figure of one inline has the velocities of the cube.
        session.picks = picks
    section = _write(line, line.output, lambda one: one.stack.job(), "Stacking")
    if not section.values.any():
        line.warn("The stack is empty. Check the mutes and the velocities' unit.")
    if gathers := flags["nmo_gathers"]:
        with progress_bar("Writing the gathers") as progress:
            moveout.write_nmo_gathers(gathers, survey, picks, line.processing, progress=progress)
    if path := flags["stacking_velocity"]:
        _write(line, path, lambda one: one.velocity_section.job())
    if path := flags["interval_velocity"]:
        intervals = _write(line, path, lambda one: one.velocity_section.job(interval=True))
        if imaginary := np.isnan(intervals.values).any(axis=1).sum():
            where = counted(imaginary, "CMP")
            line.warn(f"Dix's velocity is imaginary at some times of {where}.")
    written = ", ".join(str(flags[name]) for name in _OUTPUTS if flags[name])
    return f"Wrote {written}: {count_places(section.across.values)}."


def _write(
    line: Line, path: Path, making: Callable[[Session], Job[Panel]], title: str = "Interpolating"
) -> Panel:
    is_figure = kind_of(path, *SECTION_FILES) is FIGURES
    section = line.run(title, making(line.drawn if is_figure else line.session))
    if not is_figure:
        write_cmp_section(line, path, section)
    elif section.quantity is Quantity.VELOCITY:
        line.draw(velocity_section_plot(range_picture(section)), path=path)
    else:
        line.draw(stack_plot(amplitude_picture(section)), path=path)
    return section

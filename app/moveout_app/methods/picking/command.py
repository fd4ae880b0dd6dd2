"""`pick`: stacking velocities, picked automatically."""

import click

from moveout.base import place_name, require
from moveout.base.plots import range_picture, spectrum_picture
from moveout.earth import functions_plot
from moveout.methods.field import posted_picks, velocity_section_plot
from moveout.methods.picking import spaced_cmps
from moveout.methods.semblance import spectrum_plot
from moveout_app.cli import values
from moveout_app.cli.flags import Flag, repeated
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.outputs import FIGURES, PROJECT, output_flag
from moveout_app.cli.shared_flags import SCHEDULER
from moveout_app.cli.table_flags import TIMES_FROM
from moveout_app.cli.values import FILE
from moveout_app.methods.picking.convert import FORMAT, count_picks, velocity_output, write_picks


@line_command(
    output_flag("A velocity file, such as .csv; a project, .moveout"),
    repeated("--cmp cmps", values.cmp_number, "N", "Pick this CMP."),
    Flag("--step", click.IntRange(1), "N", "Pick every Nth CMP, or inline and crossline."),
    Flag("--guide", FILE, "PICKS", "Stay close to these; by default the project's guide."),
    Flag("--corridor", float, "FRACTION", "How close to the guide; 0.1 by default."),
    FORMAT, TIMES_FROM, SCHEDULER,
)  # fmt: skip
def pick(line: Line) -> str:
    flags, output, corridor = line.flags, line.output, line.flags["corridor"]
    kind = velocity_output(output, flags["format"], FIGURES, PROJECT)
    require(not (flags["cmps"] and flags["step"]), "Give --cmp or --step, not both.")
    has_guide = flags["guide"] or (line.project and line.project.work.guide)
    require(corridor is None or has_guide, "A corridor lies round a guide. Give one (--guide).")
    survey, cmps = line.survey, sorted(set(map(line.checked_cmp, flags["cmps"])))
    cmps = cmps or spaced_cmps(survey, line.processing, flags["step"])
    with line.working("Picking velocities") as session:
        own = session.work.guide
        guide = line.read_picks(flags["guide"]) if flags["guide"] else own.picks
        if own and not flags["guide"]:
            line.note("Automatic picks were kept close to the project's guide.")
        picks = session.auto_pick(cmps, guide, own.corridor if corridor is None else corridor)
    require(
        picks,
        f"{survey.name}: no reflection is clear enough to pick. Change the processing, the "
        "velocity range (--vmin, --vmax) or the guide.",
    )
    if unpicked := [cmp for cmp in cmps if cmp not in picks]:
        some = unpicked[:10]
        listed = f"CMP {', '.join(map(str, some))}"
        if survey.grid.is_area:
            listed = "; ".join(map(place_name, some))
        others = " and others" * bool(unpicked[10:])
        line.warn(f"No reflection was clear enough to pick at {listed}{others}.")
    if kind is PROJECT:
        line.save(session.work)
    elif kind is not FIGURES:
        write_picks(line, output, picks, with_eta=session.work.scan.eta)
    elif len(cmps) == 1:
        plot = spectrum_plot(spectrum_picture(session.spectrum(cmps[0])), cmps[0], picks)
        line.draw(plot, survey.name_of(cmps[0]))
    elif survey.grid.is_area:
        line.draw(functions_plot(picks))
    else:
        line.draw(
            velocity_section_plot(range_picture(session.velocity_section()), *posted_picks(picks))
        )
    return f"Wrote {output}: {count_picks(picks)}."

"""`report`: the whole work on a line, as one document."""

import click

from moveout.base import require
from moveout.methods.inversion import InversionSettings
from moveout.methods.picking import stacking_picks
from moveout_app.cli.flags import Flag, repeated
from moveout_app.cli.horizon_flags import HORIZON_FLAGS, horizons_to_invert
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.outputs import Output, kind_of
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.shared_flags import SCHEDULER
from moveout_app.cli.terminal import progress_bar
from moveout_app.contents import chapters
from moveout_app.report.blocks import Check
from moveout_app.report.draft import Draft
from moveout_app.report.writing import write_report

OPTIONAL_PARTS = tuple(one.key for one in chapters() if one.is_optional)


@line_command(
    Output("-o --output", ".html", required=True),
    repeated(
        "--skip", click.Choice(OPTIONAL_PARTS), "PART",
        f"Leave out one of: {', '.join(OPTIONAL_PARTS)}.",
    ),
    Flag("--checked-by", str, "NAME", "Who checked the work. By default, a space to write in."),
    Flag("--remarks", str, "TEXT", "The checker's remarks, which are shown as they are typed."),
    *HORIZON_FLAGS, SCHEDULER, *flags_of(InversionSettings),
)  # fmt: skip
def report(line: Line) -> str:
    """It covers what the project holds. On a bare line, --time inverts, corrects and images it."""
    kind_of(line.output, (".html", ".htm"), otherwise="; a browser prints it as PDF")
    survey, cmp = line.survey, line.project.cmp if line.project else None
    _add_horizons(line)
    draft = Draft(line.session, survey.middle_cmp if cmp is None else survey.nearest_cmp(cmp))
    draft.check = Check(line.flags["checked_by"] or "", line.flags["remarks"] or "")
    with progress_bar("Writing the report") as progress:
        line.warn(*write_report(line.output, draft, line.flags["skip"], (), progress))
    return f"Wrote {line.output}."


def _add_horizons(line: Line) -> None:
    flags, session = line.flags, line.session
    if not (flags["times"] or flags["horizons"] or session.horizons):
        require(not (flags["omit"] or flags["dips"]), "--omit and --dip need horizons (--time).")
        return
    horizons_to_invert(line)
    if flags["times"]:  # They were picked to follow the horizons.
        session.picks = line.run("Picking velocities", stacking_picks(session))

"""`report`: the whole work on a line, as one document."""

from dataclasses import replace

import click

from moveout import Work
from moveout.base import Cache, require
from moveout.methods.depth_model import ModelSettings, ModelSource
from moveout.methods.inversion import InversionSettings
from moveout_app.cli.flags import Flag, Flags, repeated, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import kind_of
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.shared_flags import LINE, SCHEDULER, SETTINGS
from moveout_app.cli.terminal import progress_bar
from moveout_app.cli.values import FILE
from moveout_app.methods.horizons.horizon_flags import HORIZON_FLAGS, horizons_to_invert
from moveout_app.report.writing import write_report
from moveout_app.shell.state.state import State

_CACHE_BYTES = 768 * 2**20
OPTIONAL_PARTS = (
    "velocities", "foci", "horizons", "model", "trust", "corrections", "tomography", "image",
    "amplitudes", "picks",
)  # fmt: skip


@takes(
    LINE, Flag("-o --output", FILE, "FILE", ".html", required=True),
    repeated(
        "--skip", click.Choice(OPTIONAL_PARTS), "PART",
        f"Leave out one of: {', '.join(OPTIONAL_PARTS)}.",
    ),
    *HORIZON_FLAGS, SCHEDULER, *flags_of(InversionSettings), *SETTINGS,
)  # fmt: skip
def report(flags: Flags) -> None:
    """It covers what the project holds. On a bare line, --time inverts, corrects and images it."""
    output = flags["output"]
    kind_of(output, (".html", ".htm"), otherwise="; a browser prints it as PDF")
    line = Line(flags, [output])
    survey, cmp = line.survey, line.project.cmp if line.project else None
    state = State(
        survey, _work(line), survey.middle_cmp if cmp is None else survey.nearest_cmp(cmp)
    )
    with progress_bar("Writing the report") as progress:
        failures = write_report(output, state, Cache(_CACHE_BYTES), flags["skip"], (), progress)
    line.remarks.warn(failures)
    line.remarks.finish(f"Wrote {output}.")


def _work(line: Line) -> Work:
    flags, work = line.flags, line.work
    if not (flags["times"] or flags["horizons"] or work.horizons):
        require(not (flags["omit"] or flags["dips"]), "--omit and --dip need horizons (--time).")
        return work
    horizons, settings = horizons_to_invert(line)
    work = replace(work, horizons=horizons, inversion=settings)
    if flags["times"]:  # They were picked to follow the horizons.
        work = replace(work, picks=line.stacking_picks)
    return work if line.project else replace(work, layers=ModelSettings(ModelSource.ANOMALY))

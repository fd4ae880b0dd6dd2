"""`report`: the whole work on a line, as one document."""

from dataclasses import replace

from moveout import Work
from moveout.data.depth import ModelSource
from moveout.data.errors import require
from moveout.data.layers import ModelSettings
from moveout_app.cli.commands.base import Flags
from moveout_app.cli.terminal import progress_bar
from moveout_app.cli.work.horizon_choice import horizons_to_invert
from moveout_app.cli.work.line import Line
from moveout_app.cli.work.outputs import kind_of
from moveout_app.report.writing import write_report
from moveout_app.state.state import State
from moveout_app.workers.jobs import Cache

_CACHE_BYTES = 768 * 2**20


def report(flags: Flags) -> None:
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

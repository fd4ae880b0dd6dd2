"""`tomography`: a smooth velocity in depth from the line's beam stacks."""

from dataclasses import replace
from pathlib import Path

from moveout import Panel, Work
from moveout.base import require
from moveout.earth import MIN_VELOCITY, KeptModel, Picks, checksum_of
from moveout.files import holds_model, parse_number
from moveout.methods.depth_model import TOMOGRAPHY_INPUTS
from moveout.methods.tomography import (
    FOCUS_ASSUMPTION,
    Start,
    TomographySettings,
    chosen_start,
    start_from_picks,
    write_tomography,
)
from moveout.session import is_project, load_project
from moveout.session import tomography as run_tomography
from moveout_app.cli.flags import Flag, Flags, takes
from moveout_app.cli.line import Line, model_file
from moveout_app.cli.outputs import ARRAYS, FIGURES, PROJECT, SEGY, kind_of
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.shared_flags import LINE, SCHEDULER, SETTINGS, output_flag
from moveout_app.cli.terminal import progress_bar
from moveout_app.methods.depth_model.model_flag import chosen_model
from moveout_app.methods.tomography.figures import draw_tomography

_KEPT = "kept"


@takes(
    LINE, output_flag(".npz; velocity in depth, .sgy; a project, .moveout", required=False),
    Flag(
        "--start start_model", str, "MODEL",
        "A number, picks, a model file or a name in the catalogue; or scan, picks, anomaly, or "
        "kept to continue.",
    ),
    SCHEDULER, *flags_of(TomographySettings), *SETTINGS,
)  # fmt: skip
def tomography(flags: Flags) -> None:
    """With no output, this only reports the strongest anomaly and the miss in offset."""
    output = flags["output"]
    kind = output and kind_of(output, ARRAYS, SEGY, PROJECT, FIGURES)
    line = Line(flags, [output])
    settings = line.settings(TomographySettings)
    work = replace(line.work, tomography=settings)
    start = _start(line, work)
    with progress_bar("Tomography") as progress:
        scanning = replace(work, tomography=replace(settings, start=Start.SCAN), picks=Picks())
        result = run_tomography(line.survey, scanning, start=start, progress=progress)
    for note in (result.describe_method(line.unit), *[FOCUS_ASSUMPTION] * settings.focus):
        line.remarks.note(note)
    line.remarks.warn(result.warnings)
    if kind is PROJECT:
        kept = replace(result.fit.model.kept(), made_with=checksum_of(work, *TOMOGRAPHY_INPUTS))
        line.save(output, replace(work, tomography=replace(settings, kept=kept)))
    elif kind is FIGURES:
        draw_tomography(output, line.survey, result)
    elif kind:
        write_tomography(output, result, line.survey)
    written = f"Wrote {output}." if output else "Give -o to keep the model."
    line.remarks.finish(f"{result.describe(line.unit)} {written}")


def _start(line: Line, work: Work) -> KeptModel | Panel | None:
    """What --start names, or else what the window would start from. None asks for a scan."""
    survey, text = line.survey, line.flags["start_model"]
    if text in work.catalogue:
        return getattr(work.catalogue[text], "spline", None) or chosen_model(line, text)
    if path := model_file(text):
        return _start_in(line, path)
    text = text or chosen_start(work).value
    if text.lower() == _KEPT:
        require(work.tomography.kept, "Only a project with a kept tomography can be continued.")
        return work.tomography.kept
    if text.lower() == Start.PICKS.value:
        line.remarks.note(f"It started from {'the' if line.picks else 'automatic'} picks.")
        return start_from_picks(survey, line.stacking_picks)
    if text.lower() == Start.SCAN.value:
        line.remarks.note("It started from a scan of simple backgrounds; --start gives a model.")
        return None
    number = parse_number(text)
    require(
        number is None or number * line.unit.metres >= MIN_VELOCITY,
        f"--start {text} is too slow for a velocity. The time of the first sample is --start-time.",
    )
    return chosen_model(line, text)


def _start_in(line: Line, path: Path) -> KeptModel | Panel:
    if is_project(path):
        if kept := load_project(path).work.tomography.kept:
            return kept
    elif holds_model(path):
        return chosen_model(line, str(path))
    return start_from_picks(line.survey, line.read_picks(path))

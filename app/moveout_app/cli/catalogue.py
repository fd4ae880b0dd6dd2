"""`catalogue`: the versions that a project keeps."""

import click

from moveout import Work
from moveout.base import counted, require
from moveout_app.cli.flags import Flag, Flags, repeated, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import PROJECT, kind_of
from moveout_app.cli.shared_flags import LINE, SETTINGS
from moveout_app.cli.values import FILE
from moveout_app.methods.depth_model.model_flag import velocity_given
from moveout_app.render.printable import printable


@takes(
    LINE, Flag("-o --output", FILE, "FILE", "The project with the changes, .moveout."),
    Flag("--keep", str, "NAME", "Keep a version under this name."),
    Flag(
        "--of velocity", str, "WHAT",
        "What to keep: picks, horizons, a velocity file, or a model as --velocity takes it. By "
        "default the chosen model.",
    ),
    Flag("--use", str, "NAME", "Go back to these picks or horizons, or choose this model."),
    repeated("--delete", str, "NAME", "Delete this version."),
    *SETTINGS,
)  # fmt: skip
def catalogue(flags: Flags) -> None:
    """With no flag, this only lists them."""
    output, name, used = flags["output"], flags["keep"], flags["use"]
    is_changed = name is not None or used is not None or bool(flags["delete"])
    require(output or not is_changed, "Give -o, for the project that is to hold the changes.")
    require(name is not None or flags["velocity"] is None, "Give --keep a name for what --of says.")
    if output:
        kind_of(output, PROJECT)
    line = Line(flags, [output] if output else [])
    if not output:
        require(line.project, f"{line.survey.name} is not a project, so it has no catalogue.")
        assert line.project
        _list(line.project.work)
        line.remarks.finish(f"{counted(len(line.project.work.catalogue), 'version')} in all.")
        return
    with line.working("Making the version") as session:
        if name is not None:
            session.keep(name, velocity_given(line, flags["velocity"]))
        if used is not None:
            session.restore(used)
        for deleted in dict.fromkeys(flags["delete"]):
            session.delete(deleted)
    line.save(output, session.work)
    _list(session.work)
    line.remarks.finish(f"Wrote {output}, with {counted(len(session.catalogue), 'version')}.")


def _list(work: Work) -> None:
    width = max(map(len, work.catalogue), default=0)
    for name, one in work.catalogue.items():
        made = f"{one.origin.method}: {one.origin.description}"
        state = one.origin.describe_state(work)
        click.echo(printable(f"{name:<{width}}  {one.kind:<8}  {state:<11}  {made}"))

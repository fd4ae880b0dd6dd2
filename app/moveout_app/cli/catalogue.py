"""`catalogue`: the versions that a project keeps."""

import click

from moveout import Work
from moveout.base import counted, require
from moveout_app.cli.flags import Flag, repeated
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.model_flags import velocity_given
from moveout_app.cli.outputs import PROJECT, Output
from moveout_app.render.printable import printable


@line_command(
    Output("-o --output", "The project with the changes, .moveout.", PROJECT),
    Flag("--keep", str, "NAME", "Keep a version under this name."),
    Flag(
        "--of velocity", str, "WHAT",
        "What to keep: picks, horizons, a velocity file, or a model as --velocity takes it. By "
        "default the chosen model.",
    ),
    Flag("--use", str, "NAME", "Go back to these picks or horizons, or choose this model."),
    repeated("--delete", str, "NAME", "Delete this version."),
)  # fmt: skip
def catalogue(line: Line) -> str:
    """With no flag, this only lists them."""
    flags, output = line.flags, line.output
    name, used = flags["keep"], flags["use"]
    is_changed = name is not None or used is not None or bool(flags["delete"])
    require(output or not is_changed, "Give -o, for the project that is to hold the changes.")
    require(name is not None or flags["velocity"] is None, "Give --keep a name for what --of says.")
    if not output:
        require(line.project, f"{line.survey.name} is not a project, so it has no catalogue.")
        assert line.project
        _list(line.project.work)
        return f"{counted(len(line.project.work.catalogue), 'version')} in all."
    with line.working("Making the version") as session:
        if name is not None:
            session.keep(name, velocity_given(line, flags["velocity"]))
        if used is not None:
            session.restore(used)
        for deleted in dict.fromkeys(flags["delete"]):
            session.delete(deleted)
    line.save(session.work)
    _list(session.work)
    return f"Wrote {output}, with {counted(len(session.catalogue), 'version')}."


def _list(work: Work) -> None:
    width = max(map(len, work.catalogue), default=0)
    for name, one in work.catalogue.items():
        made = f"{one.origin.method}: {one.origin.description}"
        state = one.origin.describe_state(work)
        click.echo(printable(f"{name:<{width}}  {one.kind:<8}  {state:<11}  {made}"))

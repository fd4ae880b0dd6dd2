"""`catalogue`: the versions that a project keeps."""

from pathlib import Path

import click

from moveout import Work
from moveout.base import counted, require
from moveout.earth import OWN_PICKS, field_title, picks_named
from moveout.methods.comparison import merge_fields
from moveout.session import Session, imported_field, merged_field
from moveout_app.cli.flags import Flag, repeated, switch
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.model_flags import velocity_given
from moveout_app.cli.outputs import PROJECT, Output
from moveout_app.cli.values import FILE
from moveout_app.render.printable import printable

_CHANGES = "keep", "use", "guide", "no_guide", "rename", "delete"


@line_command(
    Output("-o --output", "The project with the changes, .moveout.", PROJECT),
    Flag("--keep", str, "NAME", "Keep a version under this name."),
    Flag(
        "--of velocity", str, "WHAT",
        "What to keep: picks, horizons, another version, a velocity file, or a model as "
        "--velocity takes it. By default the chosen model.",
    ),
    Flag("--import imported", FILE, "PICKS", "Keep the picks of this velocity file or project."),
    Flag(
        "--merge", FILE, "PICKS",
        "Merge these into the field that is kept, which is by default the project's picks.",
    ),
    Flag("--use", str, "NAME", "Go back to these picks or horizons, or choose this model."),
    Flag("--guide", FILE, "PICKS", "Make these the project's guide."),
    switch("--no-guide", "Drop the project's guide."),
    Flag("--rename", str, "NAME NEW", "Give a version another name.", nargs=2),
    repeated("--delete", str, "NAME", "Delete this version."),
)  # fmt: skip
def catalogue(line: Line) -> str:
    """With no flag, this only lists them."""
    flags, output = line.flags, line.output
    is_changed = any(flags[key] not in (None, ()) for key in _CHANGES)
    require(output or not is_changed, "Give -o, for the project that is to hold the changes.")
    for flag, key in (("--of", "velocity"), ("--import", "imported"), ("--merge", "merge")):
        is_named = flags["keep"] is not None or flags[key] is None
        require(is_named, f"Give --keep a name for what {flag} says.")
    require(not (flags["guide"] and flags["no_guide"]), "Give --guide or --no-guide, not both.")
    if not output:
        require(line.project, f"{line.survey.name} is not a project, so it has no catalogue.")
        assert line.project
        _list(line.project.work)
        return f"{counted(len(line.project.work.catalogue), 'version')} in all."
    with line.working("Making the version") as session:
        if flags["keep"] is not None:
            _keep(line, session, flags["keep"])
        if flags["use"] is not None:
            session.restore(flags["use"])
        if flags["guide"]:
            session.guide_by(line.read_picks(flags["guide"]))
        if flags["no_guide"]:
            session.guide_by(None)
        if flags["rename"]:
            session.rename(*flags["rename"])
        for deleted in dict.fromkeys(flags["delete"]):
            session.delete(deleted)
    line.save(session.work)
    _list(session.work)
    return f"Wrote {output}, with {counted(len(session.catalogue), 'version')}."


def _keep(line: Line, session: Session, name: str) -> None:
    text, imported, merged = (line.flags[key] for key in ("velocity", "imported", "merge"))
    require(not (text and imported), "Give --of or --import, not both.")
    if merged:
        first = imported or Path(text or OWN_PICKS)
        is_own = str(first).lower() == OWN_PICKS
        picks = picks_named(session.work, OWN_PICKS) if is_own else line.read_picks(first)
        names = field_title(first.name), field_title(merged.name)
        merge = merge_fields(picks, line.read_picks(merged), session.work.scan.window, names)
        session.keep(name, merged_field(session, merge))
    elif imported:
        session.keep(name, imported_field(session, line.read_picks(imported), imported))
    else:
        session.keep(name, velocity_given(line, text))


def _list(work: Work) -> None:
    width = max(map(len, work.catalogue), default=0)
    for name, one in work.catalogue.items():
        made = f"{one.origin.method}: {one.origin.description}"
        state = one.origin.describe_state(work)
        click.echo(printable(f"{name:<{width}}  {one.kind:<8}  {state:<11}  {made}"))

"""The horizons that a command works on: followed now, read from a file, or the project's."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from moveout import Horizon
from moveout.base import require
from moveout.methods.inversion import LINEAR_ONLY, require_line
from moveout_app.cli import values
from moveout_app.cli.flags import Flag, Flags, repeated
from moveout_app.cli.line import Line
from moveout_app.cli.shared_flags import picks_flag
from moveout_app.cli.table_flags import table_choices

TIMES = repeated("--time times", float, "SECONDS", "A horizon's time; by default they are found.")
HORIZONS = Flag(
    "--horizons", values.FILE, "CSV", "Horizons, or their times alone, in place of --time."
)
TRACKING_PICKS = picks_flag("Velocities for the stack on which horizons are tracked.")
DIPS = repeated(
    "--dip dips", values.horizon_dip, "NAME=DEGREES",
    "A horizon's dip, positive if it deepens along the line, in place of what its times give.",
)  # fmt: skip
HORIZON_FLAGS = TIMES, HORIZONS, TRACKING_PICKS, DIPS


def chosen_horizons(line: Line) -> tuple[Horizon, ...]:
    """Give the session the horizons that the flags ask for, or else finds, up to date."""
    flags, session = line.flags, line.session
    if flags.get("horizons") and not flags.get("times"):
        _read(line, flags["horizons"])
    elif flags.get("times") or not session.horizons:
        _follow(line, flags.get("times") or None)
    session.horizons = _with_dips(session.horizons, flags)
    with line.working("Picking the horizons again"):
        session.update_horizons()
    return session.horizons


def horizons_to_invert(line: Line) -> None:
    """Give the session its horizons, and those to omit. The line is checked before slow work."""
    require_line(line.survey)
    _choose_method(line)
    flags, found = line.flags, chosen_horizons(line)
    _require_names(flags["omit"], found, "--omit")
    # A project's switches are for its own horizons.
    if flags["omit"] or flags["times"] or flags["horizons"]:
        line.session.set("inversion", omitted=flags["omit"])


def _choose_method(line: Line) -> None:
    """--dip chooses the single step too. --no-linear sets aside a project's settings for it."""
    flags, session = line.flags, line.session
    if flags.get("linear") is False:
        own = [one for one in (*LINEAR_ONLY, "dips") if flags.get(one)]
        named = ", ".join(f"--{one.replace('dips', 'dip').replace('_', '-')}" for one in own)
        require(not own, f"Only the single step has {named}. Leave out that, or --no-linear.")
        session.work = replace(session.work, inversion=session.work.inversion.iterating())
    elif flags.get("dips"):
        session.set("inversion", linear=True)


def named_horizon(name: str, found: Sequence[Horizon], flag: str) -> Horizon:
    _require_names([name], found, flag)
    return next(one for one in found if one.name == name)


def _with_dips(found: Sequence[Horizon], flags: Flags) -> tuple[Horizon, ...]:
    dips = {name: math.radians(degrees) for name, degrees in flags.get("dips", ())}
    _require_names(dips, found, "--dip")
    return tuple(replace(one, dip=dips.get(one.name, one.dip)) for one in found)


def _require_names(names: Iterable[str], found: Sequence[Horizon], flag: str) -> None:
    known = [horizon.name for horizon in found]
    for name in names:
        require(
            name in known, f"There is no horizon {name}. Give {flag} one of {', '.join(known)}."
        )


def _follow(line: Line, times: Sequence[float] | None) -> None:
    with line.working("Following the horizons") as session:
        session.horizons = ()
        found = session.add_horizons(times)
    if times is None:
        listed = ", ".join(f"{round(one.time, 2):g}" for one in found)
        line.note(f"Horizons were found at {listed} s; --time gives others.")
    for one in found:
        if one.supergather != line.processing.supergather:
            line.note(
                f"{one.name} was picked on supergathers of {one.supergather}, because single CMPs "
                "scatter (--no-steady keeps them)."
            )


def _read(line: Line, path: Path) -> None:
    with line.working("Reading the horizons") as session:
        line.note_on(path, session.import_horizons(path, **table_choices(line.flags, path)))

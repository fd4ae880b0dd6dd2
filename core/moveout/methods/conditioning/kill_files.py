"""Killed traces as CSV: one row for each trace, shot or receiver."""

from collections.abc import Iterable
from pathlib import Path
from typing import get_args

import numpy as np

from moveout.base import MoveoutError, Quantity
from moveout.files import Columns, PathLike, Survey, csv_text, read_table, sort_traces, write_text
from moveout.methods.conditioning.killed import KilledTraces
from moveout.methods.conditioning.kills import KillKind, trace_numbers

KILL_HEADINGS = {"kind": ("kind", "kill", "type"), "at": ("at", "number", "trace")}


def write_kills(
    path: PathLike, survey: Survey, killed: KilledTraces, inputs: Iterable[PathLike] = ()
) -> None:
    """Write the number of each killed trace as CSV."""
    rows = [("trace", number) for number in killed.numbers]
    write_text(path, csv_text(("kind", "at"), rows), (*inputs, *survey.inputs))


def read_kills(
    path: PathLike, survey: Survey, *, columns: Columns = None
) -> tuple[KilledTraces, tuple[str, ...]]:
    """The traces that a file kills on this line, and notes on what was assumed."""
    path = Path(path)
    table = read_table(path, KILL_HEADINGS, ("at",), [("at",), ("kind", "at")], columns=columns)
    names, notes = table.numbers("at"), list(table.notes)
    if "kind" in table:
        kinds = np.array([kind.strip().lower() for kind in table.texts("kind")])
    else:
        kinds = np.full(names.size, "trace")
        notes.append("No column gives the kind, so every number was read as a trace's.")
    table.require(np.isin(kinds, get_args(KillKind)), "the kind is 'trace', 'shot' or 'receiver'.")
    killed = KilledTraces()
    for kind in get_args(KillKind):
        try:
            killed = killed.adding(named_traces(survey, kind, names[kinds == kind].tolist()))
        except MoveoutError as error:
            raise MoveoutError(f"{path.name}: {error}") from None
    return killed, tuple(notes)


def named_traces(survey: Survey, kind: KillKind, names: list[float]) -> list[int]:
    """As `trace_numbers`, with distances in the survey's unit, as files and flags give them."""
    is_distance = (
        kind != "trace" and names and sort_traces(survey, kind).keys.quantity is Quantity.LENGTH
    )
    scale = survey.unit.metres if is_distance else 1
    return list(trace_numbers(survey, kind, [scale * name for name in names]))

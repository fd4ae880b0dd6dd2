"""The flags that say how to read a text table, and from which datum to write times."""

from pathlib import Path
from typing import Any

from moveout.base import require
from moveout.files import holds_samples
from moveout.session import is_project
from moveout_app.cli.flags import Flag, Flags, choice, repeated, section

TABLES = section(
    "Text files",
    choice("--time-unit", ["s", "ms"], "The unit of times in text files that state none."),
    repeated(
        "--columns", str, "[FILE=]NAMES",
        "What a table's columns hold, as in cmp,-,velocity,time_ms, where - is not read.",
    ),
    Flag("--line line_name", str, "NAME", "The line or inline to take from a file of several."),
)  # fmt: skip
TIMES_FROM = choice(
    "--times-from", ["floating", "flat"], "The datum of the times written; by default floating."
)


def table_choices(flags: Flags, path: Path) -> dict[str, Any]:
    """What the flags say about one table, as the keywords of its reader."""
    columns = named_columns(flags).get(path)
    return {"time_unit": flags["time_unit"], "columns": columns, "line": flags["line_name"]}


def named_columns(flags: Flags) -> dict[Path, str]:
    """The names that --columns gives, by the table that they are for."""
    named = {}
    for text in flags.get("columns", ()):  # A command that reads no table has no such flag.
        tables = _tables(flags)
        require(tables, "--columns names the columns of a text table, and none is given.")
        file, _, names = text.rpartition("=")
        meant = [one for one in tables if not file or file in (one.name, str(one))]
        require(
            len(meant) == 1,
            f"Say which of {', '.join(map(str, tables))} the columns are in, as in --columns "
            f"{tables[0].name}={names}.",
        )
        named[meant[0]] = names
    return named


def _tables(flags: Flags) -> list[Path]:
    """The text files that a command is given to read. A geometry table has a flag of its own."""
    given = (
        Path(one)
        for key, flag in flags.declared.items()
        if flag.metavar in ("PICKS", "CSV", "MODEL", "WELL") and flags.get(key)
        if key != "table"
        for one in (flags[key] if flag.multiple else [flags[key]])
    )
    files = (path for path in dict.fromkeys(given) if path.is_file())
    return [path for path in files if not is_project(path) and not holds_samples(path)]

"""Remake the tables of ranges.md from the declarations: .venv/bin/python docs/ranges.py"""

from collections.abc import Iterator
from pathlib import Path

from moveout.base.ranges import NO_SIZES
from moveout.base.settings import declarations, settings_title
from moveout.base.units import Unit
from moveout_app import contents
from moveout_app.cli.program import command_named
from moveout_app.cli.setting_flags import plausible_range

PAGE = Path(__file__).with_name("ranges.md")
FIRST_HEADING = "\n## "
FLAGS = [flag for name in contents.commands() for flag in command_named(name).params]


def setting_rows(kind: type) -> Iterator[str]:
    owned = (flag for flag in FLAGS if getattr(flag, "owner", None) is kind)
    flags = {name: f"`{flag.opts[0]}`" for flag in owned for name in flag.fields}
    for name, one in declarations(kind).items():
        if one.is_numeric:
            allowed = one.plausible.describe(NO_SIZES, Unit.METRE) or "any"
            zero = f"; 0 is “{one.unset}”" * one.is_unset(0)
            yield f"| {one.label} | `{name}` | {flags.get(name, '')} | {allowed}{zero} |"


def flag_rows() -> Iterator[str]:
    for flag in FLAGS:
        if not getattr(flag, "owner", None) and (allowed := plausible_range(flag)):
            yield f"| `{flag.opts[0]}` | {allowed.describe(NO_SIZES, Unit.METRE)} |"


def tables() -> str:
    kinds = {flag.owner for flag in FLAGS if getattr(flag, "owner", None)}
    lines = []
    for kind in sorted(kinds, key=settings_title):
        if rows := list(setting_rows(kind)):
            heading = f"{FIRST_HEADING}{settings_title(kind)}: `{kind.__name__}`"
            lines += [heading, "", "| Setting | In Python | Flag | Range |", "|---|---|---|---|"]
            lines += rows
    lines += [f"{FIRST_HEADING}Flags that are not settings", "", "| Flag | Range |", "|---|---|"]
    return "\n".join([*lines, *sorted(set(flag_rows())), ""])


def page() -> str:
    introduction, _, _ = PAGE.read_text("utf-8").partition(FIRST_HEADING)
    return introduction + tables()


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")

"""Flags laid over the core's settings."""

from dataclasses import fields, replace
from typing import Any, TypeVar

from moveout import ImportOptions, InversionSettings, Processing, Scan, Spread, Unit
from moveout_app.cli.flags import Flags

_Settings = TypeVar("_Settings", Processing, Scan, InversionSettings)
_IN_SURVEY_UNIT = "offset_min", "offset_max", "vmin", "vmax", "cutoff", "examine_at"


def given(kind: type[Any], flags: Flags) -> Flags:
    """The flags that were given for the fields of a dataclass."""
    return {one.name: flags[one.name] for one in fields(kind) if flags.get(one.name) is not None}


def overridden(settings: _Settings, flags: Flags, unit: Unit) -> _Settings:
    changes = given(type(settings), flags)
    if "supergather" in changes:  # A width that was asked for is not widened unasked.
        changes.setdefault("steady", False)
    in_metres = {name: changes[name] * unit.metres for name in _IN_SURVEY_UNIT if name in changes}
    return replace(settings, **changes | in_metres)


def import_options(options: ImportOptions, flags: Flags) -> ImportOptions:
    changes = given(ImportOptions, flags)
    if "spread" in changes:
        changes["spread"] = Spread(*changes["spread"])
    if "table" in changes:
        changes["table"] = changes["table"].absolute()
    if changes.keys() & {"spread", "table"}:  # Either takes the place of a project's geometry.
        changes = {"spread": None, "table": None} | changes
    header_bytes = replace(options.header_bytes, **dict(flags.get("byte") or ()))
    return replace(options, header_bytes=header_bytes, **changes)

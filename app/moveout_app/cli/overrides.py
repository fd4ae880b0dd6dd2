"""Flags laid over the core's settings."""

import math
from collections.abc import Collection
from dataclasses import fields, replace
from enum import Enum
from typing import TYPE_CHECKING, Any, TypeVar

from moveout import ImportOptions, Spread, Unit
from moveout.methods.dip_filter.settings import DipFilter
from moveout_app.cli.flags import Flags

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

_Settings = TypeVar("_Settings", bound="DataclassInstance")


def given(kind: type[Any], flags: Flags, prefix: str = "") -> dict[str, Any]:
    """The flags that were given for the fields of a dataclass, as they were typed."""
    values = {one.name: flags.get(prefix + one.name) for one in fields(kind)}
    return {name: value for name, value in values.items() if value is not None}


def in_si(kind: type[Any], flags: Flags, unit: Unit, prefix: str = "") -> dict[str, Any]:
    """The same in SI units. A flag's placeholder says what it measures."""
    scales: dict[str | None, float] = {
        "LENGTH": unit.metres, "DISTANCE": unit.metres, "VELOCITY": unit.metres,
        "SLOPE": 1 / unit.metres, "DEGREES": math.pi / 180, "G/CM3": 1000.0,
    }  # fmt: skip
    values = given(kind, flags, prefix)
    for name in values:
        if scale := scales.get(flags.declared[prefix + name].metavar):
            values[name] *= scale
    return values


def overridden(
    settings: _Settings, flags: Flags, unit: Unit, but: Collection[str] = (), prefix: str = ""
) -> _Settings:
    """Each field takes the flag of its name, `but` for those whose flags are another's."""
    changes = {}
    for name, value in in_si(type(settings), flags, unit, prefix).items():
        if name not in but:
            present = getattr(settings, name)
            changes[name] = type(present)(value) if isinstance(present, Enum) else value
    return replace(settings, **changes)


def overridden_dip_filter(start: DipFilter, flags: Flags, unit: Unit) -> DipFilter:
    """A mute given by a flag is applied, even if the project only previews its own."""
    settings = overridden(start, flags, unit, but=["zone"], prefix="dip_")
    if (zone := flags["dip_zone"]) is not None:
        settings = replace(settings, zone=tuple((p / unit.metres, tau) for p, tau in zone))
    is_muted = flags["dip_low_cut"] or flags["dip_high_cut"] or zone
    return replace(settings, applied=True) if is_muted else settings


def import_options(options: ImportOptions, flags: Flags) -> ImportOptions:
    """These stay in the survey's unit."""
    changes = given(ImportOptions, flags)
    if "spread" in changes:
        changes["spread"] = Spread(*changes["spread"])
    if "table" in changes:
        changes["table"] = changes["table"].absolute()
    if changes.keys() & {"spread", "table"}:  # Either takes the place of a project's geometry.
        changes = {"spread": None, "table": None} | changes
    header_bytes = replace(options.header_bytes, **dict(flags.get("byte") or ()))
    return replace(options, header_bytes=header_bytes, **changes)

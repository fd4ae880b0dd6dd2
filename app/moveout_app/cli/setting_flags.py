"""Flags made from the core's settings, and their values laid over those settings."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any, TypeVar, get_args, get_origin

import click

from moveout.base import (
    AUTOMATIC,
    NO_SIZES,
    PLAUSIBLE_SIZES,
    REQUIRED,
    Declaration,
    LineSizes,
    MoveoutError,
    Quantity,
    Settings,
    Unit,
    ValueRange,
    declarations,
    flag_unit,
    require_plausible,
    settings_title,
)
from moveout.files import BinGrid, ImportOptions, Spread, Survey, line_sizes
from moveout.methods.dip_filter import DipFilter
from moveout_app.cli import values
from moveout_app.cli.flags import Flag, Flags, choice, repeated, section, toggle
from moveout_app.cli.values import FILE

_Settings = TypeVar("_Settings", bound=Settings)

_PLACEHOLDERS = {
    Quantity.FRACTION: "FRACTION", Quantity.TIME: "SECONDS", Quantity.DELAY: "SECONDS",
    Quantity.FREQUENCY: "HZ", Quantity.LENGTH: "LENGTH", Quantity.VELOCITY: "VELOCITY",
    Quantity.SLOWNESS: "SLOPE", Quantity.ANGLE: "DEGREES", Quantity.DENSITY: "G/CM3",
}  # fmt: skip
_QUANTITIES = {word: one for one, word in _PLACEHOLDERS.items()} | {"DISTANCE": Quantity.LENGTH}
_PLAIN = {int: "N", float: "NUMBER", str: "NAME", Path: "FILE"}


def flags_of(
    kind: type[Settings], *names: str, heading: str = "", **readers: Any
) -> tuple[Flag, ...]:
    """A flag for each setting of a class, or for those in `names`, under one heading.

    `readers` gives, by setting, what reads a flag's text if its type does not say. A setting that
    needs one and has none, such as a mute, gets no flag.
    """
    chosen = (one for one in declarations(kind).values() if one.name in names or not names)
    flags = []
    for name, sharing in groupby(chosen, lambda one: one.flag):
        settings = tuple(sharing)
        if name and (flag := _flag(f"--{name}", settings, readers.get(settings[0].name))):
            flag.owner, flag.fields = kind, tuple(one.name for one in settings)
            flags.append(flag)
    return section(heading or settings_title(kind), *flags)


def _flag(name: str, settings: tuple[Declaration, ...], reader: Any) -> Flag | None:
    one, text = settings[0], " ".join(each.help for each in settings)
    if settings[1:]:
        parts = ",".join(each.placeholder for each in settings)
        numbers = values.numbers(len(settings), f"{len(settings)} numbers, as {parts}")
        return Flag(name, reader or numbers, parts, text)
    is_repeated = get_origin(one.kind) is tuple and not reader
    kind = get_args(one.kind)[0] if is_repeated else one.kind
    if not (reader or one.options or kind is bool or kind in _PLAIN):
        return None
    text += _describe_default(one)
    if one.options:
        return choice(name, [getattr(each, "value", each) for each in one.options], text)
    if kind is bool:
        return toggle(name, text)
    placeholder = one.placeholder or _PLACEHOLDERS.get(one.quantity) or _PLAIN[kind]
    usual = values.slope if one.quantity is Quantity.SLOWNESS else FILE if kind is Path else kind
    return (repeated if is_repeated else Flag)(name, reader or usual, placeholder, text)


def _describe_default(one: Declaration) -> str:
    default = getattr(one.default, "value", one.default)
    if one.unset and not one.is_optional and one.unset != AUTOMATIC:
        return f" 0 means “{one.unset}”."
    if not default or default is REQUIRED or "default" in one.help:
        return ""
    if isinstance(default, bool | str):
        return f" By default {'on' if default is True else default}."
    scale = flag_unit(one.quantity, Unit.METRE)
    numbers = default if isinstance(default, tuple) else [default]
    is_in_metres = one.quantity in (Quantity.LENGTH, Quantity.VELOCITY)
    symbol = f" {Unit.METRE.symbol(one.quantity)}" * is_in_metres
    return f" By default {', '.join(f'{number / scale:g}' for number in numbers)}{symbol}."


def flag_names(kind: type[Settings], flags: Flags) -> list[str]:
    """The keys in `flags` of those that were made from this class."""
    return [key for key, flag in flags.declared.items() if getattr(flag, "owner", None) is kind]


def given(
    kind: type[Settings], flags: Flags, unit: Unit, sizes: LineSizes = NO_SIZES
) -> dict[str, Any]:
    """The settings of this class that flags gave, by name and in SI units. Each is plausible."""
    found = {}
    for key in flag_names(kind, flags):
        flag: Any = flags.declared[key]
        if flags[key] is None or (flag.multiple and not flags[key]):
            continue
        parts: Iterable[Any] = flags[key] if flag.fields[1:] else [flags[key]]
        for name, value in zip(flag.fields, parts, strict=True):
            if (scale := flag_unit(declarations(kind)[name].quantity, unit)) != 1:
                value = _scaled(value, scale)
            found[name] = value
    require_plausible(kind, found, sizes, unit)
    return found


def _scaled(value: Any, scale: float) -> Any:
    is_several = isinstance(value, tuple | list)
    return tuple(_scaled(one, scale) for one in value) if is_several else scale * value


def require_plausible_flags(flags: Flags, survey: Survey) -> None:
    """Refuse any flag's number that is absurd for the line."""
    sizes, unit = line_sizes(survey), survey.unit
    for key, flag in flags.declared.items():
        if kind := getattr(flag, "owner", None):
            given(kind, flags, unit, sizes)
        elif (allowed := plausible_range(flag)) and flags[key] is not None:
            for number in flags[key] if flag.multiple else [flags[key]]:
                value = number * flag_unit(allowed.quantity, unit)
                if not allowed.holds(value, sizes):
                    demand = allowed.explain(value, sizes, unit)
                    raise MoveoutError(f"{flag.opts[-1]} must be {demand}.")


def plausible_range(flag: click.Parameter) -> ValueRange | None:
    """For a number that is no setting, the range of the quantity that its placeholder names."""
    quantity = _QUANTITIES.get(flag.metavar or "")
    if quantity not in PLAUSIBLE_SIZES or flag.type is not click.FLOAT:
        return None
    _, most = PLAUSIBLE_SIZES[quantity]
    return ValueRange(quantity, -1 * most, most)


def laid_over(settings: _Settings, flags: Flags, unit: Unit) -> _Settings:
    """The settings, and any inside them, with the values of the flags made from their classes."""
    changes = given(type(settings), flags, unit)
    for name in declarations(type(settings)):
        if isinstance(inner := getattr(settings, name), Settings):
            changes.setdefault(name, laid_over(inner, flags, unit))
    if isinstance(settings, DipFilter):
        if zone := changes.get("zone"):
            changes["zone"] = tuple((slope / unit.metres, tau) for slope, tau in zone)
        if zone or changes.get("low_cut") or changes.get("high_cut"):
            changes["applied"] = True  # Even if the project only previews its own mute.
    return replace(settings, **changes)


def import_options(options: ImportOptions, flags: Flags) -> ImportOptions:
    """The options with the flags' values, which stay in the survey's unit."""
    changes = given(ImportOptions, flags, Unit.METRE)
    if "spread" in changes:
        changes["spread"] = Spread(*changes["spread"])
    if changes.keys() & {"rebin", "cmp_spacing", "inline_spacing"}:  # They ask for a new fit.
        options = replace(options, grid=None)
    if "grid" in changes:
        changes["grid"] = BinGrid(*changes["grid"])
    if changes.keys() & {"inline", "crossline"}:  # Either takes the place of a project's line.
        changes = {"inline": None, "crossline": None} | changes
    if "table" in changes:
        changes["table"] = changes["table"].absolute()
    if changes.keys() & {"spread", "table"}:  # Either takes the place of a project's geometry.
        changes = {"spread": None, "table": None} | changes
    header_bytes = replace(options.header_bytes, **dict(flags.get("byte") or ()))
    return replace(options, header_bytes=header_bytes, **changes)

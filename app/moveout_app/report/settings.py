"""Every setting, as it was declared."""

from collections.abc import Iterator, Mapping
from dataclasses import fields
from enum import Enum
from pathlib import Path
from typing import Any

from moveout.base import (
    AUTOMATIC,
    AlongLine,
    Quantity,
    Settings,
    Unit,
    counted,
    declarations,
    settings_title,
)
from moveout.earth import KeptModel, Knot, Layer, Statics
from moveout.files import Survey
from moveout_app.report.blocks import Block, Columns, Table
from moveout_app.report.draft import Draft


def every_setting(draft: Draft) -> Iterator[Block]:
    survey, work = draft.survey, draft.work
    resolved = {"options": _as_read(survey), **draft.resolved}
    groups = {"options": survey.options} | {
        one.name: getattr(work, one.name) for one in fields(work)
    }
    yield (
        "Where a setting was left to the data, the value that it took comes first, if this report "
        "used it. The project at the end holds each point of the mutes, statics and curves."
    )
    yield Columns(
        [
            table
            for path, group in groups.items()
            if isinstance(group, Settings)
            for table in _tables(path, group, resolved, survey.unit)
        ]
    )
    if work.catalogue:
        rows = [
            (name, one.kind, one.origin.describe_state(work), one.origin.description)
            for name, one in work.catalogue.items()
        ]
        yield Table(("Name", "Kind", "State", "Origin"), rows, "Catalogue")


def _as_read(survey: Survey) -> dict[str, Any]:
    traces, layout = survey.traces, survey.traces.layouts[0]
    return {
        "byte_order": "big" if layout.order == ">" else "little",
        "sample_format": layout.code,
        "samples": traces.samples,
        "interval": traces.interval,
        "start": traces.start,
        "unit": layout.unit,
    }


def _tables(
    path: str, group: Settings, resolved: Mapping[str, Mapping[str, Any]], unit: Unit
) -> Iterator[Table]:
    rows = []
    inner: list[Table] = []
    for name, one in declarations(type(group)).items():
        value = getattr(group, name)
        if isinstance(value, Settings):
            inner += _tables(f"{path}.{name}", value, resolved, unit)
            continue
        if path.startswith("options") and one.quantity is Quantity.LENGTH and value:
            value *= unit.metres  # Import options stand in for header values.
        if one.unset and one.is_unset(value):
            text = "from the data" if one.unset == AUTOMATIC else one.unset
            if (taken := resolved.get(path, {}).get(name)) is not None:
                # What the data gave has more digits than mean anything.
                text = f"{unit.show(taken, one.quantity) if one.quantity.value else taken}, {text}"
        else:
            text = _text(value, one.quantity, unit)
        rows.append((one.label, text))
    yield Table((), rows, settings_title(type(group)))
    yield from inner


def _text(value: Any, quantity: Quantity, unit: Unit) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case Enum():
            return str(value.value)
        case int() if quantity is Quantity.NUMBER:
            return str(value)
        case int() | float():
            gap = "" if quantity in (Quantity.FRACTION, Quantity.ANGLE) else " "
            return f"{value * unit.scale(quantity):.6g}{gap}{unit.symbol(quantity)}".rstrip()
        case _ if not value:
            return "none"
        case Path():
            return value.name
        case AlongLine():
            return f"given at {counted(len(value), 'CMP')}"
        case Statics(shots, receivers):
            return f"of {counted(len(shots), 'shot')} and {counted(len(receivers), 'receiver')}"
        case KeptModel(coefficients=rows):
            return f"{len(rows)} by {len(rows[0])} coefficients"
        case (first, *_) if hasattr(first, "cmp"):
            return f"{len(value)} picked"
        case tuple():
            return "; ".join(_item(one, unit) for one in value)
    return str(value)


def _item(value: Any, unit: Unit) -> str:
    match value:
        case Layer(velocity, density, gradient, top):
            parts = {
                _text(velocity, Quantity.VELOCITY, unit): True,
                f"gradient {gradient:g}/s": gradient,
                _text(density, Quantity.DENSITY, unit): density,
                f"under {_item(top, unit)}": top,
            }
            return ", ".join(part for part, is_given in parts.items() if is_given)
        case (Knot(), *_):
            depth = unit.show(sum(knot.z for knot in value) / len(value), Quantity.LENGTH)
            return f"{counted(len(value), 'point')} near {depth}"
        case (slope, tau):
            return f"{_text(slope, Quantity.SLOWNESS, unit)} at {tau:g} s"
    return str(value)

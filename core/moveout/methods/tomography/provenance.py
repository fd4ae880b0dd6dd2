"""Whether a kept model belongs to the settings that now stand beside it."""

import json
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import MISSING, Field, fields, is_dataclass, replace
from enum import Enum
from typing import TYPE_CHECKING, Any

from moveout.methods.tomography.settings import KeptModel

if TYPE_CHECKING:
    from moveout.session import Work


def settings_checksum(work: "Work") -> int:
    """Of the processing, the scan and the tomography's settings. Projects store it."""
    settings = work.processing, work.scan, replace(work.tomography, kept=None)
    return zlib.crc32(json.dumps(_plain(settings), sort_keys=True).encode())


def is_outdated(model: KeptModel, work: "Work") -> bool:
    return model.made_with is not None and model.made_with != settings_checksum(work)


def _default(field: Field[Any]) -> Any:
    return field.default if field.default_factory is MISSING else field.default_factory()


def _plain(value: Any) -> Any:
    """Fields at their defaults are left out, so that adding a setting changes no checksum."""
    if is_dataclass(value):
        given = ((one, getattr(value, one.name)) for one in fields(value))
        return {one.name: _plain(now) for one, now in given if now != _default(one)}
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, str):
        return value
    if isinstance(value, Mapping):
        return {int(cmp): _plain(one) for cmp, one in value.items()}
    return [_plain(one) for one in value] if isinstance(value, Iterable) else float(value)

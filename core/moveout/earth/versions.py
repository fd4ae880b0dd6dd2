"""A result that is kept, with its origin, and the one rule for when it is out of date."""

import json
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import MISSING, Field, dataclass, fields, is_dataclass, replace
from enum import Enum
from functools import lru_cache
from operator import attrgetter
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from moveout.base import MoveoutError, require, scaled_fields
from moveout.earth.horizon import Horizon
from moveout.earth.kept_model import KeptModel
from moveout.earth.velocity import Picks

if TYPE_CHECKING:
    from moveout.session import Work

GATHERS = "gathers"
"""As a part of the work: the processing, without any settings that leave the gathers alone."""
OWN_PICKS = "picks"
"""Stands for the line's own picks, wherever a velocity field is given by name."""


@dataclass(frozen=True)
class Origin:
    """The `method` that made a version, a `description` in plain words, and what went into it.

    `made_from` names parts of the work, such as "horizons" or "layers.layers". `checksum` is theirs
    as they were then, or None if that is not known.
    """

    method: str
    description: str
    made_from: tuple[str, ...] = ()
    checksum: int | None = None

    @classmethod
    def of(cls, work: "Work", method: str, description: str, *made_from: str) -> Self:
        """The origin of a result that is made from these parts of `work` as they are now."""
        return cls(method, description, made_from, checksum_of(work, *made_from))

    def is_outdated(self, work: "Work") -> bool:
        """Whether any part of the work that it was made from has changed since."""
        return self.checksum is not None and self.checksum != checksum_of(work, *self.made_from)

    def describe_state(self, work: "Work") -> str:
        if self.checksum is None:
            return "unknown"
        return "out of date" if self.is_outdated(work) else "up to date"


@dataclass(frozen=True)
class Version:
    """What the catalogue holds under one name. Each subclass is a `kind`, stored by its fields."""

    kind: ClassVar[str]
    origin: Origin

    def restored_in(self, work: "Work", name: str) -> "Work":
        """The work with this version, which it keeps as `name`, in use."""
        raise NotImplementedError

    def is_used_in(self, work: "Work", name: str) -> bool:
        return self.restored_in(work, name) == work

    def carried_over(self, before: "Work", after: "Work") -> Self:
        """The same after a change to the work that leaves it as good: up to date, if it was."""
        old = self.origin
        if old.checksum is None or old.is_outdated(before):
            return self
        return replace(self, origin=replace(old, checksum=checksum_of(after, *old.made_from)))

    def scaled(self, factor: float) -> Self:
        """The same on a line whose every length is `factor` times as long."""
        return replace(self, **scaled_fields(self, factor))


@dataclass(frozen=True, repr=False)
class PicksVersion(Version):
    """A velocity field: the stacking velocities picked along the line."""

    kind = "picks"
    picks: Picks

    def __post_init__(self) -> None:
        require(self.picks, "There are no picks to keep. Pick some first.")

    def restored_in(self, work: "Work", name: str) -> "Work":
        return replace(work, picks=self.picks)


@dataclass(frozen=True, repr=False)
class HorizonsVersion(Version):
    """A set of horizons, with the user's edits."""

    kind = "horizons"
    horizons: tuple[Horizon, ...]

    def __post_init__(self) -> None:
        require(self.horizons, "There are no horizons to keep. Follow some reflectors first.")

    def restored_in(self, work: "Work", name: str) -> "Work":
        return replace(work, horizons=self.horizons)


def picks_named(work: "Work", field: str | Picks) -> Picks:
    """A velocity field by its name in the catalogue, or "picks" for the line's own; or as given."""
    if not isinstance(field, str):
        picks = Picks(field)
    elif field.lower() == OWN_PICKS:
        picks = work.picks
    elif isinstance(version := work.catalogue[field], PicksVersion):
        picks = version.picks
    else:
        raise MoveoutError(f"“{field}” is not a velocity field: its kind is {version.kind}.")
    require(picks, "There are no velocity picks yet. Pick some first.")
    return picks


def field_title(field: str | Picks) -> str:
    """What a sentence calls a field that `picks_named` takes."""
    if not isinstance(field, str):
        return "the given picks"
    return "the line's picks" if field.lower() == OWN_PICKS else f"“{field}”"


def checksum_of(work: "Work", *names: str) -> int:
    """A checksum of these parts of the work. Projects store it, so its making must never change."""
    paths = ("processing._in_effect" if name == GATHERS else name for name in names)
    parts = ", ".join(_as_json(attrgetter(path)(work)) for path in paths)
    return zlib.crc32(f"[{parts}]".encode())


@lru_cache(16)
def _as_json(part: Any) -> str:
    return json.dumps(_plain(part), sort_keys=True)


def _plain(value: Any) -> Any:
    """Fields at their defaults are left out, so that adding a setting changes no checksum."""
    if type(value) is float:
        return value
    if type(value) is tuple:  # As below, but statics have thousands of these.
        return [_plain(one) for one in value]
    if is_dataclass(value):
        given = ((one, getattr(value, one.name)) for one in fields(value))
        return {one.name: _plain(now) for one, now in given if _counts(one, now)}
    if isinstance(value, np.ndarray):
        return zlib.crc32(value.astype("<f8").tobytes())
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, str | None):
        return value
    if isinstance(value, Mapping):
        return {int(cmp): _plain(one) for cmp, one in value.items()}
    return [_plain(one) for one in value] if isinstance(value, Iterable) else float(value)


def _counts(field: Field[Any], value: Any) -> bool:
    default = field.default if field.default_factory is MISSING else field.default_factory()
    is_result = isinstance(value, KeptModel)
    return not is_result and (default is MISSING or value != default)

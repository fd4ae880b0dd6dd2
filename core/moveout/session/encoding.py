"""Frozen types to JSON and back, by their declared fields. Nothing here knows a setting's name."""

import json
import math
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import MISSING, fields, is_dataclass
from enum import Enum
from functools import cache, lru_cache, partial
from types import NoneType
from typing import Any, Literal, get_args, get_origin, get_type_hints

import numpy as np

from moveout.base import MoveoutError, one_of, require
from moveout.earth import (
    HORIZON_COLUMNS,
    Horizon,
    Mute,
    MuteLine,
    Pick,
    Picks,
    VelocityFunction,
    Version,
)
from moveout.methods.conditioning import Processing
from moveout.session.catalogue import Catalogue

_Reader = Callable[[Any], Any]
_STORED_AS: dict[Any, Any] = {
    Picks: dict[int, tuple[Pick, ...]],
    Mute: dict[int, MuteLine],
    Catalogue: dict[str, Version],
}
_COLUMNS = {np.int64: tuple[int, ...], np.float64: tuple[float, ...], np.bool_: tuple[bool, ...]}
_WANTED = {bool: "true or false", int: "a whole number", float: "a finite number", str: "text"}


class Misfit(MoveoutError):
    """JSON that is not what its type says. `keys` lead to it from the top."""

    keys: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{'.'.join(self.keys)}: " * bool(self.keys) + self.args[0].rstrip(".")


class LooseText(str):
    """Text that may also stand for a number or a switch, as it could in format 1."""

    def read_as(self, kind: type) -> object:
        if kind is bool:
            return {"true": True, "false": False}.get(self.lower())
        with suppress(ValueError):
            return str(self) if kind is str else float(self)
        return None


def parsed(text: str) -> Any:
    return json.loads(text, object_pairs_hook=_without_repeats)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON lets a repeated key replace the first, which here would lose picks unseen."""
    for key, times in Counter(key for key, _ in pairs).items():
        if times > 1:
            raise ValueError(f"{key!r} is given twice")
    return dict(pairs)


def as_fields(holder: Any) -> dict[str, Any]:
    """A dataclass's fields by name. A number or a switch has the type that is declared."""
    kind: type = type(holder)
    values = {name: getattr(holder, name) for name in _hints(kind)}
    for name, hint in _hints(kind).items():
        if hint in (bool, int, float):
            if hint is int and values[name] % 1:
                raise ValueError(f"{name} must be a whole number")
            values[name] = hint(values[name])
    return values


def as_json(value: Any, indent: str = "") -> str:
    """JSON with each CMP's picks, and each column of a horizon, on a line of its own."""
    inner = indent + "  "
    if isinstance(value, Version):
        return _version_as_json(_Same(value), indent)
    if is_dataclass(value) and not isinstance(value, VelocityFunction):
        value = as_fields(value)
    if isinstance(value, Mapping):
        rows = [f"{_line(str(key))}: {as_json(item, inner)}" for key, item in value.items()]
        ends = "{}"
    elif isinstance(value, tuple | list) and value and is_dataclass(value[0]):
        rows, ends = [as_json(item, inner) for item in value], "[]"
    else:
        return _line(value)
    body = ",\n".join(inner + row for row in rows)
    return f"{ends[0]}\n{body}\n{indent}{ends[1]}" if rows else ends


class _Same:
    """A key that goes by identity, since hashing a version would cost as much as writing it."""

    def __init__(self, version: Version) -> None:
        self.version = version

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and self.version is other.version

    def __hash__(self) -> int:
        return id(self.version)


@lru_cache(32)
def _version_as_json(same: _Same, indent: str) -> str:
    """Cached, since autosave writes the same versions over and over."""
    return as_json({"kind": same.version.kind, **as_fields(same.version)}, indent)


def _as_builtin(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, VelocityFunction):
        return [[*pick, pick.eta] if pick.eta else pick for pick in value]
    return str(value)


_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False, default=_as_builtin).encode


@cache
def _hints(kind: type) -> dict[str, Any]:
    hints = get_type_hints(kind, localns={"Processing": Processing})
    if kind is Horizon:
        hints |= {name: _COLUMNS[dtype] for name, dtype in HORIZON_COLUMNS.items()}
    # A field that takes no part in comparisons is not part of the value, and is not stored.
    names = [one.name for one in fields(kind) if one.compare] if is_dataclass(kind) else hints
    return {name: hints[name] for name in names}


def restored(hint: Any, plain: Any, key: object = None) -> Any:
    """The value of the type `hint` that `plain` stands for. Absent keys take their defaults."""
    return _reader(hint)(plain) if key is None else _at(key, _reader(hint), plain)


def _at(key: object, read: _Reader, plain: Any) -> Any:
    try:
        return read(plain)
    except (MoveoutError, OverflowError) as error:
        misfit = error if isinstance(error, Misfit) else Misfit(str(error))
        misfit.keys = str(key), *misfit.keys
        raise misfit from None


@cache
def _reader(hint: Any) -> _Reader:
    origin, parts = get_origin(hint), get_args(hint)
    if hint in _WANTED:
        return partial(_scalar, hint)
    if hint in _STORED_AS:
        return lambda plain: hint(restored(_STORED_AS[hint], plain))
    if NoneType in parts:
        (other,) = set(parts) - {NoneType}
        return lambda plain: None if plain is None else restored(other, plain)
    if origin is Literal or (origin is None and issubclass(hint, Enum)):
        return partial(_choice, parts or hint)
    if origin is dict:
        return partial(_mapping, parts[0], _reader(parts[1]))
    if origin is tuple and parts[-1] is ...:
        return partial(_items, parts[0], _reader(parts[0]))
    if origin is tuple:
        return partial(_row, lambda *row: row, [*map(_reader, parts)], 0)
    if hint is Pick:
        return partial(_row, _pick, [*map(_reader, (float, float, bool, float))], 2)
    if issubclass(hint, tuple):
        spare = len(hint._field_defaults)
        return partial(_row, hint, [*map(_reader, _hints(hint).values())], spare)
    if hint is Version:
        return _version
    if is_dataclass(hint):
        return partial(_dataclass, hint)
    return lambda plain: hint(_scalar(str, plain))  # A path.


def _scalar(kind: type, plain: Any) -> Any:
    plain = plain.read_as(kind) if isinstance(plain, LooseText) else plain
    given = type(plain)
    if kind in (int, float) and given in (int, float):
        if math.isfinite(plain) and (kind is float or plain == int(plain)):
            return kind(plain)
    elif given is kind:
        return plain
    raise Misfit(f"it must be {_WANTED[kind]}")


def _choice(choices: Any, plain: Any) -> Any:
    return one_of(choices, _scalar(str, plain), "value")


def _items(hint: Any, read: _Reader, plain: Any) -> tuple[Any, ...]:
    require(isinstance(plain, list), "it must be a list")
    is_plain = hint in (bool, int, float) and set(map(type, plain)) == {hint}
    if is_plain and math.isfinite(sum(plain)):  # A horizon's columns are long.
        return tuple(plain)
    return tuple(_at(index, read, item) for index, item in enumerate(plain))


def _row(make: Callable[..., Any], readers: list[_Reader], spare: int, plain: Any) -> Any:
    if not (isinstance(plain, list) and 0 <= len(readers) - len(plain) <= spare):
        raise Misfit(f"it must be a list of {len(readers)} values")
    return make(*(read(item) for read, item in zip(readers, plain, strict=False)))


def _pick(time: float, velocity: float, automatic: bool = False, eta: float = 0.0) -> Pick:
    return Pick(time, velocity, automatic, eta=eta)


def _mapping(key_type: type, read: _Reader, plain: Any) -> dict[Any, Any]:
    require(isinstance(plain, dict), "it must hold keys and values")
    try:
        found = {key_type(key): _at(key, read, item) for key, item in plain.items()}
    except ValueError:
        raise Misfit("its keys must be CMP numbers") from None
    require(len(found) == len(plain), "a CMP is given twice")
    return found


def _dataclass(kind: Any, plain: Any) -> Any:
    require(isinstance(plain, dict), "it must hold keys and values")
    hints = _hints(kind)
    for key in plain:
        require(key in hints, f"the key {key!r} is misspelt, or is from a newer Moveout")
    for one in fields(kind):
        has_default = one.default is not MISSING or one.default_factory is not MISSING
        require(has_default or one.name in plain, f"the key {one.name!r} is missing")
    return kind(**{key: restored(hints[key], item, key) for key, item in plain.items()})


def _version(plain: Any) -> Any:
    require(isinstance(plain, dict), "it must hold keys and values")
    kinds, rest = {kind.kind: kind for kind in Version.__subclasses__()}, dict(plain)
    return _dataclass(kinds[_at("kind", partial(_choice, kinds), rest.pop("kind", None))], rest)

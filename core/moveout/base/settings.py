"""`setting()`: the one declaration behind a setting's check, flag, form row and report line."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import MISSING, Field, dataclass, field, fields, replace
from enum import Enum
from inspect import cleandoc, get_annotations
from textwrap import fill
from types import NoneType
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self, TypeVar, get_args, get_origin

import numpy as np

from moveout.base.errors import MoveoutError, one_of, require
from moveout.base.ranges import NO_SIZES, PLAUSIBLE_SIZES, End, Extent, LineSizes, ValueRange
from moveout.base.units import Quantity, Unit

_Value = TypeVar("_Value")

AUTOMATIC = "automatic"
"""The `unset` word of a setting that is left to the data."""
REQUIRED: Any = MISSING
"""In place of the default of a setting that has none."""

_SI_SYMBOLS = {
    Quantity.FRACTION: "fraction",
    Quantity.DELAY: "s",
    Quantity.SLOWNESS: "s/m",
    Quantity.ANGLE: "radians",
    Quantity.DENSITY: "kg/m³",
}
_NAME = re.compile(r"`([\w.]+)(?:=([^`\s]+))?`")
_ASIDE = re.compile(rf" \((?:{_NAME.pattern}(?:, )?)+\)")


@dataclass(frozen=True)
class Declaration:
    """All that is known of one setting: what `setting` was given, its `name` and its `kind`.

    `kind` is its type without any `| None`, which sets `is_optional`.
    """

    default: Any
    label: str
    help: str
    quantity: Quantity = Quantity.NUMBER
    unset: str = ""
    within: tuple[float, float] = (0, math.inf)
    above: float | None = None
    below: float | None = None
    choices: Mapping[Any, str] = field(default_factory=dict)
    section: str = ""
    flag: str | None = ""
    placeholder: str = ""
    step: float = 0
    form_max: float = math.inf
    at_least: End | None = None
    at_most: End | None = None
    name: str = ""
    kind: Any = float
    is_optional: bool = False

    @property
    def options(self) -> list[Any]:
        """The values of an enumeration or a `Literal`. Any other kind has none."""
        if isinstance(self.kind, type) and issubclass(self.kind, Enum):
            return list(self.kind)
        return list(get_args(self.kind)) if get_origin(self.kind) is Literal else []

    @property
    def limits(self) -> tuple[float, float]:
        """The ends of its range, in SI units. `above` and `below` are themselves refused."""
        low, high = self.within
        return low if self.above is None else self.above, high if self.below is None else self.below

    def is_unset(self, value: Any) -> bool:
        """Whether the `unset` word stands for this value. Where None can be given, 0 is just 0."""
        is_zero = self.kind in (int, float) and not self.is_optional and value == 0
        return value is None or (is_zero and bool(self.unset))

    @property
    def possible(self) -> ValueRange:
        """The values that its class can hold. A stored project may have any of them."""
        return ValueRange(self.quantity, *self.limits, (self.above, self.below))

    @property
    def plausible(self) -> ValueRange:
        """The values that it may be given: the possible ones, less those of an absurd size."""
        low, high = self.limits
        least, most = PLAUSIBLE_SIZES.get(self.quantity, (low, high))
        if low == -math.inf:
            least = -1 * most
        elif low or not (self.above == 0 or self.is_unset(0)):
            least = low
        if high < math.inf:
            least, most = low if isinstance(least, Extent) else least, high
        return replace(
            self.possible,
            low=least if self.at_least is None else self.at_least,
            high=most if self.at_most is None else self.at_most,
        )

    @property
    def is_numeric(self) -> bool:
        return self.kind in (int, float, tuple[float, ...])

    def checked(self, value: Any, owner: str) -> Any:
        """The value as it is kept. Raises if it is not `possible`, or is none of the options."""
        if options := self.options:
            name = f"{self.label.lower()} (`{owner}.{self.name}`)"
            return one_of([None] * self.is_optional + options, value, name)
        if self.kind not in (int, float) or (value is None and self.is_optional):
            return value
        if self.is_unset(value) or self.possible.holds(value, NO_SIZES):
            return value
        raise MoveoutError(self._refusal(value, owner, NO_SIZES, None))

    def objections(self, value: Any, owner: str, sizes: LineSizes, unit: Unit) -> Iterator[str]:
        """Why a number, or any in a tuple, is not `plausible` on a line of these sizes.

        The default is never objected to, since the user may have no use for the setting.
        """
        if not self.is_numeric or np.array_equal(value, self.default):
            return
        for number in np.ravel(value).tolist():
            if not (self.is_unset(number) or self.plausible.holds(number, sizes)):
                yield self._refusal(number, owner, sizes, unit)

    def _refusal(self, value: float, owner: str, sizes: LineSizes, unit: Unit | None) -> str:
        demand = self.plausible.explain(value, sizes, unit)
        demand += f"; 0 means “{self.unset}”" * self.is_unset(0)
        return f"{self.label} (`{owner}.{self.name}`) must be {demand}. {self.help}"

    def describe(self, length_unit: str = "m") -> str:
        """Its entry in `help()`: the name, the unit and the meaning."""
        symbols = _SI_SYMBOLS | {Quantity.LENGTH: length_unit}
        unit = symbols.get(self.quantity) or Unit.METRE.symbol(self.quantity)
        options = ", ".join(repr(getattr(one, "value", one)) for one in self.options)
        unset = f"{None if self.is_optional else 0} means “{self.unset}”." * bool(self.unset)
        parts = self.help, f"One of {options}." * bool(options), unset
        return f"{self.name}{f' ({unit})' * bool(unit)}: {' '.join(filter(None, parts))}"


def setting(
    default: _Value,
    label: str,
    help: str,
    quantity: Quantity = Quantity.NUMBER,
    unset: str = "",
    *,
    within: tuple[float, float] = (0, math.inf),
    above: float | None = None,
    below: float | None = None,
    at_least: End | None = None,
    at_most: End | None = None,
    choices: Mapping[Any, str] | None = None,
    section: str = "",
    flag: str | None = "",
    placeholder: str = "",
    step: float = 0,
    form_max: float = math.inf,
) -> _Value:
    """A field of a `Settings` dataclass. Numbers are in SI units.

    label, help: its name in forms and reports, and what it means, in whole sentences.
    unset: the word for 0, or for None if its type allows that. Either passes the range check.
    within, above, below: the range that its class can hold, which must never narrow, since projects
        store it. `above` and `below` replace an end with one that is refused.
    at_least, at_most: the ends of what it may be given, if not those above or else its quantity's
        `PLAUSIBLE_SIZES`. Either may depend on the line, as in `at_most=2 * RECORD`.
    choices: the titles of an enumeration's or a `Literal`'s values, in a form's order.
    section: the heading of its group in a form, which also takes the settings that follow.
    flag, placeholder: its flag without the dashes, if not its own name, and the word for the
        value in a command's help. Settings that share a flag are given together; None is no flag.
    step, form_max: a form's arrow step and largest value, in the unit shown, if not the usual.
    """
    declared = Declaration(
        default, label, help, quantity, unset, within, above, below, choices or {}, section, flag,
        placeholder, step, form_max, at_least, at_most,
    )  # fmt: skip
    return field(default=default, metadata={"setting": declared})


_DECLARED: dict[type, dict[str, Declaration]] = {}
_TITLES: dict[type, str] = {}


class Settings:
    """The base of a frozen dataclass whose fields are made by `setting`.

    It checks each field's range and takes an enumeration's member by its value, so a class's own
    `__post_init__` calls this one and then checks only what relates one field to another.
    """

    if TYPE_CHECKING:
        __dataclass_fields__: ClassVar[dict[str, Field[Any]]]

    def __init_subclass__(cls, title: str = "", length_unit: str = "m") -> None:
        """`title` heads the class's table in a report, and its first section.

        `length_unit` is what its help says of lengths.
        """
        declared, section = dict(_DECLARED.get(cls.__mro__[1], {})), title
        for name, hint in get_annotations(cls, eval_str=True).items():
            if one := getattr(vars(cls).get(name), "metadata", {}).get("setting"):
                kinds = get_args(hint) if NoneType in get_args(hint) else (hint,)
                section = one.section or section
                flag = name.replace("_", "-") if one.flag == "" else one.flag
                known = {"name": name, "kind": kinds[0], "is_optional": NoneType in kinds}
                declared[name] = replace(one, section=section, flag=flag, **known)
        _DECLARED[cls], _TITLES[cls] = declared, title
        described = (one.describe(length_unit) for one in declared.values())
        entries = (fill(text, 96, subsequent_indent="    ") for text in described)
        cls.__doc__ = "\n".join([cleandoc(cls.__doc__ or title), "", *entries])

    def __post_init__(self) -> None:
        for name, one in _DECLARED[type(self)].items():
            object.__setattr__(self, name, one.checked(getattr(self, name), type(self).__name__))

    def scaled(self, factor: float) -> Self:
        """The same settings on a line whose every length is `factor` times as long."""
        return replace(self, **scaled_fields(self, factor))


def declarations(kind: type) -> Mapping[str, Declaration]:
    """The settings of a class by name, in order."""
    return _DECLARED.get(kind, {})


def objections(
    kind: type, values: Mapping[str, Any], sizes: LineSizes, unit: Unit = Unit.METRE
) -> Iterator[str]:
    """A message for each implausible value among these fields of a class, or in their settings."""
    for name, value in values.items():
        if isinstance(value, Settings):
            yield from objections(type(value), vars(value), sizes, unit)
        elif one := declarations(kind).get(name):
            yield from one.objections(value, kind.__name__, sizes, unit)


def require_plausible(
    kind: type, values: Mapping[str, Any], sizes: LineSizes, unit: Unit = Unit.METRE
) -> None:
    """Raise the first of the `objections`."""
    for objection in objections(kind, values, sizes, unit):
        raise MoveoutError(objection)


def settings_title(kind: type) -> str:
    return _TITLES[kind]


def scaled_fields(holder: Any, factor: float) -> dict[str, Any]:
    """A dataclass's fields, by name, on a line whose every length is `factor` times as long.

    A setting is scaled as its quantity says, and held in its range. Any other value is scaled if
    it, or each item of it, has a `scaled` method.
    """

    def scaled(value: Any, one: Declaration | None) -> Any:
        if hasattr(value, "scaled"):
            return value.scaled(factor)
        if type(value) is tuple:
            return tuple(scaled(item, one) for item in value)
        if one and value and one.quantity in (Quantity.LENGTH, Quantity.VELOCITY):
            return min(max(value * factor, one.within[0]), one.within[1])
        if one and value and one.quantity in (Quantity.SLOWNESS, Quantity.WAVENUMBER):
            return min(max(value / factor, one.within[0]), one.within[1])
        return value

    declared, names = declarations(type(holder)), [one.name for one in fields(holder) if one.init]
    return {name: scaled(getattr(holder, name), declared.get(name)) for name in names}


def respell(message: str, spell: Callable[[str, Declaration | None, str], str]) -> str:
    """A message of the core's, with each setting in it named as a front end names it.

    The core writes `name`, `Class.name` or `name=value`, in backticks. `spell` gets the name, its
    declaration and any value. In a parenthesis of its own a name may also be a function's
    argument, which has no declaration; elsewhere such a name is left as it is.
    """
    asides = [range(*aside.span()) for aside in _ASIDE.finditer(message)]

    def spelt(found: re.Match[str]) -> str:
        owner, _, name = found[1].rpartition(".")
        # The reader's messages, which are most of those that name a setting, give no class.
        kinds = sorted(_DECLARED, key=lambda kind: kind.__name__ != (owner or "ImportOptions"))
        one = next((_DECLARED[kind][name] for kind in kinds if name in _DECLARED[kind]), None)
        is_aside = any(found.start() in aside for aside in asides)
        return spell(name, one, found[2] or "") if one or is_aside else found[0]

    return _NAME.sub(spelt, message)


def with_labels(message: str) -> str:
    """A message of the core's for a window or a report, where a setting goes by its label."""
    return respell(_ASIDE.sub("", message), lambda name, one, _: f"“{one.label if one else name}”")


def require_rising(name: str, low: float, high: float) -> None:
    require(
        not high or low < high,
        f"The {name} must run from a lower value to a higher one; 0 leaves an end open.",
    )


def require_centred(supergather: int) -> None:
    require(
        supergather % 2,
        f"A supergather is centred, so give an odd number of CMPs, not {supergather}.",
    )

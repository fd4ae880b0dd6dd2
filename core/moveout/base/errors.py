"""The one family of errors that bad input raises."""

from collections.abc import Collection, Iterable
from typing import SupportsInt, TypeVar

_Choice = TypeVar("_Choice")


class MoveoutError(Exception):
    """Bad input. The message names the file, the cause and the way out."""


class NeedsInput(MoveoutError):
    """The input lacks something that only the user can give, such as a unit or a geometry.

    `option` names the setting that gives it, so that a front end can ask for just that.
    """

    def __init__(self, message: str, option: str = "") -> None:
        super().__init__(message)
        self.option = option


class Cancelled(MoveoutError):
    """Raised by a progress callback to stop the work that called it."""


def require(condition: object, message: str) -> None:
    """Raise a `MoveoutError` with `message` unless `condition` holds."""
    if not condition:
        raise MoveoutError(message)


def one_of(choices: Iterable[_Choice], given: object, name: str) -> _Choice:
    """The choice that is `given`. A member of an enumeration may be given by its value."""
    by_value = {getattr(choice, "value", choice): choice for choice in choices}
    for value, choice in by_value.items():
        if given in (value, choice):
            return choice
    listed = ", ".join(repr(value) for value in by_value if value is not None)
    raise MoveoutError(f"The {name} is one of {listed}, not {given!r}.")


def counted(count: SupportsInt, noun: str) -> str:
    """'1 trace' or '3 traces', for messages."""
    return f"{int(count):,} {noun}{'' if int(count) == 1 else 's'}"


def describe_range(values: Collection[float], unit: str = "") -> str:
    """'0.4 to 0.7 s', or '0.4 s' if all of the values are the same."""
    ends = dict.fromkeys(f"{end:.12g}" for end in (min(values), max(values)))
    return f"{' to '.join(ends)} {unit}".rstrip()

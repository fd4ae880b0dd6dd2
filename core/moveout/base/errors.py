"""The one family of errors that bad input raises."""

from collections.abc import Iterable
from typing import SupportsInt, TypeVar

_Choice = TypeVar("_Choice")


class MoveoutError(Exception):
    """Bad input. The message names the file, the cause and the way out."""


class NeedsInput(MoveoutError):
    """The input leaves something open that only the user can settle.

    `option` names the setting that settles it, so that a front end can ask for just that.
    """

    def __init__(self, message: str, option: str = "") -> None:
        super().__init__(message)
        self.option = option


class Cancelled(MoveoutError):
    """Raised by a progress callback to stop the work that called it."""


def require(condition: object, message: str) -> None:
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

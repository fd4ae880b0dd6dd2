"""The one family of errors that bad input raises."""

from typing import SupportsInt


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


def counted(count: SupportsInt, noun: str) -> str:
    """'1 trace' or '3 traces', for messages."""
    return f"{int(count):,} {noun}{'' if int(count) == 1 else 's'}"

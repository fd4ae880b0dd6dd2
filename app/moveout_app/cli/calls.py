"""A command line that reproduces a result, written for the user's shell."""

import os
import re
import shlex
from dataclasses import dataclass, replace
from enum import Enum
from numbers import Real
from pathlib import Path

from moveout.base import GridLine, bin_lines, is_bin

_DIGITS = 10


@dataclass(frozen=True)
class Call:
    """`flags` are words, in the survey's unit. One that is not `on_line` needs no project."""

    name: str
    flags: tuple[str, ...] = ()
    suffix: str = ".npz"
    on_line: bool = True

    def along(self, line: GridLine | None) -> "Call":
        """The same on one line of a 3-D survey, if any is chosen."""
        if not (line and self.on_line):
            return self
        return replace(self, flags=(f"--{line.kind}={line.number}", *self.flags))

    def words(self, project: Path | None, output: str = "") -> list[str]:
        stem = f"{project.stem}-{self.name}" if project and self.on_line else self.name
        files = [_not_a_flag(str(project))] if self.on_line else []
        output = _not_a_flag(output or stem + self.suffix)
        return ["moveout", self.name, *files, *self.flags, "-o", output]

    def text(self, project: Path | None, output: str = "") -> str:
        return shell_line(self.words(project, output))


def call(name: str, suffix: str = ".npz", /, **flags: object) -> Call:
    """True is a switch; None, False and "" are left out. A tuple is joined by commas.

    A list repeats its flag.
    """
    words: list[str] = []
    for keyword, given in flags.items():
        flag = "--" + keyword.replace("_", "-")
        for value in given if isinstance(given, list) else [given]:
            if value is True:
                words.append(flag)
            elif value is not None and value is not False and value != "":
                is_place = keyword == "cmp" and isinstance(value, Real) and is_bin(float(value))
                word = _word(bin_lines(value) if is_place else value)
                words += [f"{flag}={word}"] if word.startswith("-") else [flag, word]
    return Call(name, tuple(words), suffix)


def shell_line(words: list[str], system: str = os.name) -> str:
    """For a POSIX shell, or on Windows for PowerShell."""
    return " ".join(map(_for_powershell, words)) if system == "nt" else shlex.join(words)


def _for_powershell(word: str) -> str:
    if re.fullmatch(r"--?[a-z-]+|\w[\w.:/\\-]*", word):
        return word
    return "'" + re.sub("['\u2018-\u201b]", r"\g<0>\g<0>", word) + "'"  # It takes curly quotes too.


def _word(value: object) -> str:
    if isinstance(value, tuple):
        return ",".join(map(_word, value))
    if isinstance(value, float):
        return f"{value:z.{_DIGITS}g}"
    return str(value.value if isinstance(value, Enum) else value)


def _not_a_flag(path: str) -> str:
    return f".{os.sep}{path}" if path.startswith("-") else path

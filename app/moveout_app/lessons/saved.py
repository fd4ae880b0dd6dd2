"""A saved lesson: a small JSON file with the lesson's name and the value of each control."""

import json
from collections.abc import Collection
from pathlib import Path
from typing import Any, NamedTuple

from moveout.base import require
from moveout.files import read_text

SUFFIX = ".lesson"
_FORMAT, _VERSION = "moveout-lesson", 1


class SavedLesson(NamedTuple):
    name: str
    values: dict[str, Any]

    def text(self) -> str:
        content = {
            "format": _FORMAT,
            "version": _VERSION,
            "lesson": self.name,
            "values": self.values,
        }
        return json.dumps(content, indent=2, ensure_ascii=False) + "\n"


def read_lesson(path: Path, names: Collection[str]) -> tuple[Path, SavedLesson]:
    """The path, and what it holds: one of the lessons in `names`. Its values are not checked."""
    try:
        content = json.loads(read_text(path))
    except (ValueError, RecursionError):
        content = None
    require(
        isinstance(content, dict) and content.get("format") == _FORMAT,
        f"{path.name} is not a saved lesson, or is damaged. Choose a file that Save lesson wrote.",
    )
    version, name, values = (content.get(key) for key in ("version", "lesson", "values"))
    require(
        version == _VERSION,
        f"{path.name} is in lesson format {version}, and this Moveout reads format {_VERSION}. "
        "Open it with the Moveout that saved it.",
    )
    require(
        name in [*names],
        f"{path.name} is of the lesson {name!r}, which is not one of: {', '.join(names)}.",
    )
    require(isinstance(values, dict), f"{path.name} has lost its values. Save the lesson again.")
    return path, SavedLesson(name, values)

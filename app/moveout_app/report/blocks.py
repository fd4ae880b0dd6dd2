"""What a report is made of. All of it is plain text, which only `markup` turns into HTML."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class Figure(NamedTuple):
    png: bytes
    caption: str
    is_target: bool = False


class Table(NamedTuple):
    """With no `headings`, each row is a name and its value."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""


class Columns(NamedTuple):
    """Narrow tables, set side by side."""

    tables: Sequence[Table]


class Doubts(NamedTuple):
    texts: Sequence[str]


class Verdict(NamedTuple):
    """Its `level` gives its colour. Each reason is a link to the figure that is `is_target`."""

    level: str
    headline: str
    reasons: Sequence[str]


class Check(NamedTuple):
    """Who checked the work, and their remarks, as typed. What is empty is left to write in."""

    name: str = ""
    remarks: str = ""


class Commands(NamedTuple):
    lines: Sequence[str]


class Attachment(NamedTuple):
    name: str
    content: bytes


Block = str | Figure | Table | Columns | Doubts | Verdict | Check | Commands | Attachment
"""A string is a paragraph."""


@dataclass
class Section:
    title: str
    blocks: list[Block] = field(default_factory=list)

"""Rich text, and colours that read from the back of a room on both themes."""

import html
import re

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QSizePolicy

SLOW, FAST = "#e5484d", "#3584e4"
RESULT, CABLE, THEORY = "#e59100", "#18a368", "#a064e0"
GREY = "#8a8f98"


def typeset(text: str) -> str:
    """The text with true minus signs."""
    return re.sub(r"-(?=\d)", "−", text)


def plain(rich: str) -> str:
    """Rich text without its markup, on one line."""
    return " ".join(html.unescape(re.sub("<[^>]*>", "", typeset(rich))).split())


def inked(text: str, colour: str) -> str:
    """The text as rich text, bold and in colour."""
    return f'<span style="color:{colour}"><b>{text}</b></span>'


def rich_label(text: str = "", wrap: bool = False) -> QLabel:
    return QLabel(typeset(text), wordWrap=wrap, textFormat=Qt.TextFormat.RichText)


def heading(wrap: bool = False) -> QLabel:
    """Rich text over a plot, which never makes the window wider."""
    label = rich_label()
    label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    label.setWordWrap(wrap)
    label.setIndent(8)
    return label


def percent(fraction: float) -> str:
    """The fraction as a signed percentage, and never −0.00."""
    return f"{fraction:+z.2%}"

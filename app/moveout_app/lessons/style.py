"""Font sizes and colours that read from the back of a room, on both themes."""

import re
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget

SLOW, FAST = "#e5484d", "#3584e4"
RESULT, CABLE, THEORY = "#e59100", "#18a368", "#a064e0"
GREY = "#8a8f98"
TEXT_PIXELS, VERDICT_PIXELS, TICK_PIXELS = 15, 19, 14
SIDE_PIXELS = 16

_Widget = TypeVar("_Widget", bound=QWidget)


def sized(widget: _Widget, pixels: int = TEXT_PIXELS) -> _Widget:
    font = widget.font()
    font.setPixelSize(pixels)
    widget.setFont(font)
    return widget


def typeset(text: str) -> str:
    """The rich text with true subscripts and minus signs."""
    return re.sub(r"-(?=\d)", "−", re.sub(r"_(s|in)\b", r"<sub>\1</sub>", text))


def inked(text: str, colour: str) -> str:
    """The text as rich text, bold and in colour."""
    return f'<span style="color:{colour}"><b>{text}</b></span>'


def rich_label(text: str = "", pixels: int = TEXT_PIXELS, wrap: bool = False) -> QLabel:
    return sized(QLabel(typeset(text), wordWrap=wrap, textFormat=Qt.TextFormat.RichText), pixels)


def percent(fraction: float) -> str:
    """The fraction as a signed percentage, and never −0.00."""
    return f"{round(100 * fraction, 2) + 0.0:+.2f}%"

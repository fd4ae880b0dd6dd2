"""Text as the window shows it. A user's words are never read as markup."""

import re

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel


def plain_label(text: str = "", wrap: bool = False) -> QLabel:
    return QLabel(text, wordWrap=wrap, textFormat=Qt.TextFormat.PlainText)


def without_mnemonics(text: str) -> str:
    """For a menu or a button, where & marks a shortcut."""
    return text.replace("&", "&&")


def without_flags(message: str) -> str:
    """The core's messages name a flag beside each setting, which only the commands have."""
    return re.sub(r" \(--[a-z][^()]*\)", "", message)

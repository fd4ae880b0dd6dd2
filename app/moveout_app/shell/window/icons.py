"""The icons of tools, from the Phosphor set. A word has the same icon on every page."""

import qtawesome  # type: ignore[import-untyped]
from PySide6.QtGui import QIcon

_BLUE = "#3486c9"  # It shows on both themes.
_BY_WORD = {
    "Auto": "magic-wand", "Back": "arrow-left", "Best": "crosshair", "Bottom": "arrow-line-down",
    "Clear": "eraser", "Close": "x", "Continue": "fast-forward", "Copy": "copy", "Delete": "trash",
    "Exclude": "minus-circle", "Export": "export", "Files": "folder", "Find": "magnifying-glass",
    "Fit": "arrows-out", "Follow": "path", "Forward": "arrow-right", "Hyperbola": "hand-pointing",
    "Import": "download-simple", "Include": "plus-circle", "Keep": "bookmark-simple",
    "Make": "stack", "Migrate": "play", "New": "plus", "Next": "caret-right", "Open": "folder-open",
    "Present": "presentation-chart", "Previous": "caret-left", "Redraw": "pencil-simple",
    "Reset": "arrow-counter-clockwise", "Run": "play", "Save": "floppy-disk", "Shoot": "broadcast",
    "Stop": "stop", "Top": "arrow-line-up", "Undo": "arrow-counter-clockwise",
    "Unselect": "selection-slash", "Update": "arrows-clockwise", "Use": "check",
}  # fmt: skip


def icon(name: str, colour: str = _BLUE) -> QIcon:
    return qtawesome.icon(f"ph.{name}", color=colour)


def first_word(text: str) -> str:
    return text.replace("-", " ").partition(" ")[0].rstrip("…,")


def icon_for(text: str) -> QIcon | None:
    """That of a tool's first word, if it has one."""
    name = _BY_WORD.get(first_word(text))
    return icon(name) if name else None


def tick_box() -> QIcon:
    """Ticked while its action is."""
    return qtawesome.icon("ph.square", on="ph.check-square-fill", color=_BLUE)

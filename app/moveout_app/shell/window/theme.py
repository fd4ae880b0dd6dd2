"""Light and dark themes. Plots take their colours from the palette."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

_Role = QPalette.ColorRole
_THEMES = {
    # window, base, text, faint text
    "light": ("#f1f2f4", "#ffffff", "#1c1f24", "#80858d"),
    "dark": ("#363a41", "#191b1f", "#e4e6ea", "#959ba5"),
}
_ACCENT = "#2b7fc4"
TAB_STYLE = """
QTabBar::tab { border: none; border-bottom: 3px solid transparent; padding: 5px 9px 3px }
QTabBar::tab:hover { background: #22808080 }
QTabBar::tab:selected { background: #302b7fc4; border-bottom-color: #2b7fc4 }
"""
"""For the widget that holds the tabs. Set on them, it would stop that following the theme."""


def is_dark(name: str) -> bool:
    """Until the user chooses, the system's scheme holds."""
    system = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    return name == "dark" if name else system


def apply_theme(dark: bool) -> None:
    window, base, text, faint = map(QColor, _THEMES["dark" if dark else "light"])
    palette = QPalette(window, window)
    palette.setColor(_Role.Base, base)
    palette.setColor(_Role.PlaceholderText, faint)
    palette.setColor(_Role.Highlight, QColor(_ACCENT))
    palette.setColor(_Role.HighlightedText, QColor("white"))
    for role in (_Role.Text, _Role.WindowText, _Role.ButtonText):
        palette.setColor(role, text)
        palette.setColor(QPalette.ColorGroup.Disabled, role, faint)
    # A style sheet holds on to the colours that it was set under.
    sheets = {one: one.styleSheet() for one in QApplication.allWidgets() if one.styleSheet()}
    for widget in sheets:
        widget.setStyleSheet("")
    QApplication.setPalette(palette)
    for widget, sheet in sheets.items():
        widget.setStyleSheet(sheet)

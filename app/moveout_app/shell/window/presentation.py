"""The window for an audience: the panes alone, on the whole screen, in large type."""

from PySide6.QtWidgets import QToolTip, QWidget

from moveout_app.render.text import magnify
from moveout_app.shell.window.pages import Pages

_MAGNIFICATION = 1.4


class Presentation:
    """Plots thicken their lines with their type."""

    def __init__(self, window: QWidget, pages: Pages, *chrome: QWidget) -> None:
        self._window, self._pages, self._chrome = window, pages, chrome
        self.is_on = False
        pages.switched.connect(self._follow_page)

    def switch(self) -> None:
        self.is_on = not self.is_on
        if self.is_on:
            self._start()
        else:
            self._end()

    def _follow_page(self) -> None:
        if self.is_on:
            self._magnify(_MAGNIFICATION)

    def _magnify(self, scale: float) -> None:
        """A widget with a style sheet does not inherit its type."""
        styled = (one for one in self._pages.findChildren(QWidget) if one.styleSheet())
        for widget in (self._window, *styled):
            magnify(widget, scale)

    def _start(self) -> None:
        window = self._window
        self._before = window.windowState(), self._pages.is_folded
        self._heights = [(part.minimumHeight(), part.maximumHeight()) for part in self._chrome]
        for part in self._chrome:
            part.setFixedHeight(0)  # Hidden, its keys would stop working.
        self._pages.fold_sidebars(True)
        self._magnify(_MAGNIFICATION)
        window.showFullScreen()
        hint = "F5 ends the presentation, F9 shows the settings, and F1 finds any command."
        QToolTip.showText(window.mapToGlobal(window.rect().topLeft()), hint)

    def _end(self) -> None:
        window_state, was_folded = self._before
        self._magnify(1)
        self._pages.fold_sidebars(was_folded)
        for part, (least, most) in zip(self._chrome, self._heights, strict=True):
            part.setMaximumHeight(most)
            part.setMinimumHeight(least)
        self._window.setWindowState(window_state)

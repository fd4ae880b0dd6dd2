"""A pane's place on a page."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QDockWidget, QMainWindow, QVBoxLayout, QWidget

from moveout_app.render.text import plain_label, without_mnemonics
from moveout_app.shell.panes.fields import Button
from moveout_app.shell.panes.pane import Pane

GUEST_SHARES = 0.5, 1.0
"""Of the width and the height. Those of the panes in a row add up to 1."""


class PaneDock(QDockWidget):
    """Several pages may have a dock for one pane, which moves to whichever comes into view.

    It stays in a floating one, and the others then offer to fetch it. `width_share` and
    `height_share` weigh the dock against those beside it, and those over and under it.
    """

    def __init__(self, pane: Pane, name: str, page: QMainWindow) -> None:
        super().__init__(without_mnemonics(name), page)
        self.pane = pane
        self.width_share, self.height_share = GUEST_SHARES
        self._stand_in: QWidget | None = None
        self.setObjectName(name)
        self.setAttribute(Qt.WidgetAttribute.WA_WindowPropagation)  # The type of a presentation.
        self.visibilityChanged.connect(self._follow_visibility)
        for table in pane.findChildren(QAbstractItemView):
            table.setTabKeyNavigation(False)  # Or Tab could never leave it.
        if pane.parentWidget():
            self._stand_in_for_pane()
        else:
            self._take_pane()

    @property
    def has_pane(self) -> bool:
        return self.pane.parentWidget() is self

    @property
    def is_on_page(self) -> bool:
        """Open, docked and not behind a tab, where Qt moves a dock out of sight."""
        return not (self.isHidden() or self.isFloating()) and self.geometry().right() >= 0

    def bring_forward(self) -> None:
        self.show()
        self.raise_()

    def _follow_visibility(self, is_in_front: bool) -> None:
        if is_in_front and not self.has_pane and not dock_of(self.pane).isVisible():
            self._take_pane()
        if self.has_pane:
            self.pane.set_in_front(is_in_front)

    def _fetch_pane(self) -> None:
        dock_of(self.pane).setFloating(False)
        self._take_pane()
        self.pane.set_in_front(True)

    def _take_pane(self) -> None:
        if self.pane.parentWidget():
            dock_of(self.pane)._stand_in_for_pane()
        self.setWidget(self.pane)
        self.setTitleBarWidget(self.pane.header)
        for part in (self.pane, self.pane.header):
            part.show()

    def _stand_in_for_pane(self) -> None:
        if not self._stand_in:
            self._stand_in = QWidget()
            column = QVBoxLayout(self._stand_in)
            column.setAlignment(Qt.AlignmentFlag.AlignCenter)
            column.addWidget(plain_label("This pane is floating."))
            column.addWidget(Button("Bring it here", self._fetch_pane, "Dock it on this page."))
        self.setWidget(self._stand_in)
        self.setTitleBarWidget(None)  # type: ignore[arg-type]


def dock_of(pane: Pane) -> PaneDock:
    """The one that holds it now."""
    dock = pane.parentWidget()
    assert isinstance(dock, PaneDock)
    return dock

"""The bar of a page's tools, on which each kind of tool has a look of its own."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton, QWidget

from moveout_app.shell.panes.segments import SEGMENT_STYLE, make_segment
from moveout_app.shell.window.actions import refill
from moveout_app.shell.window.icons import first_word, icon, icon_for, tick_box
from moveout_app.shell.window.theme import TAB_STYLE

_FILE_WORDS = "Export", "Import", "Open", "Save"
_STYLE = "QToolBar { spacing: 0 } QToolButton[tick] { border: none; padding: 2px }"


class Toolbar(QToolBar):
    """Tools that exclude each other are segments of one switch, and other switches are tick boxes.

    A command has an icon. Those that read and write files share one button.
    """

    def __init__(self, settings: QAction, tabs: QWidget) -> None:
        super().__init__(movable=False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setIconSize(QSize(16, 16))
        self.addAction(settings)
        self._button(settings).setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        self._tabs = self.addWidget(tabs), self.addSeparator()
        self._kept = len(self.actions())
        self.files = QMenu("Files", self, toolTipsVisible=True)
        self.files.menuAction().setToolTip("This page's imports and exports")
        self.setStyleSheet(_STYLE + SEGMENT_STYLE + TAB_STYLE)

    def fill(self, tools: Sequence[QAction | None], has_tabs: bool) -> None:
        for action in self._tabs:
            action.setVisible(has_tabs)
        files = [one for one in tools if one and first_word(one.iconText()) in _FILE_WORDS]
        refill(self.files, files)
        shown = list(tools)
        if len(files) > 1:
            shown = [*(one for one in tools if one not in files), None, self.files.menuAction()]
        shown = [one for at, one in enumerate(shown) if one or (at and shown[at - 1])]
        refill(self, shown, self._kept)
        for before, tool, after in zip([None, *shown], shown, [*shown[1:], None], strict=False):
            if tool:
                self._dress(tool, before, after)

    def _dress(self, tool: QAction, before: QAction | None, after: QAction | None) -> None:
        button, group = self._button(tool), tool.actionGroup()
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        keys = tool.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        if keys and f"({keys})" not in tool.toolTip():
            tool.setToolTip(f"{tool.toolTip()} ({keys})")
        if group:
            ends = (not one or one.actionGroup() is not group for one in (before, after))
            make_segment(button, *ends)
        elif tool.isCheckable():
            button.setProperty("tick", True)
            tool.setIcon(tick_box())
            tool.setIconVisibleInMenu(False)
        elif tool.icon().isNull():
            tool.setIcon(icon_for(tool.iconText()) or icon("caret-circle-right"))
        button.style().polish(button)

    def _button(self, tool: QAction) -> QToolButton:
        button = self.widgetForAction(tool)
        assert isinstance(button, QToolButton)
        return button

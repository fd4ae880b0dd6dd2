"""Buttons that exclude each other, joined so that they look like one switch."""

from collections.abc import Sequence

from PySide6.QtWidgets import QButtonGroup, QHBoxLayout, QToolButton, QWidget

SEGMENT_STYLE = """
QToolButton[segment] {
    background: #18808080; border: 1px solid #80858d; border-left: none; padding: 1px 3px;
    margin: 2px 0
}
QToolButton[first="true"] {
    border-left: 1px solid #80858d; border-top-left-radius: 4px; border-bottom-left-radius: 4px;
    margin-left: 4px
}
QToolButton[last="true"] {
    border-top-right-radius: 4px; border-bottom-right-radius: 4px; margin-right: 4px
}
QToolButton[segment]:checked { background: #772b7fc4 }
QToolButton[segment]:focus { border-bottom: 2px solid #2b7fc4 }
"""


def make_segment(button: QToolButton, is_first: bool, is_last: bool) -> None:
    """For a button within a widget that has the `SEGMENT_STYLE`."""
    for name, value in (("segment", True), ("first", is_first), ("last", is_last)):
        button.setProperty(name, value)


class Segments(QWidget):
    def __init__(self, buttons: Sequence[QToolButton]) -> None:
        super().__init__()
        row, group = QHBoxLayout(self), QButtonGroup(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        for button in buttons:
            button.setCheckable(True)
            make_segment(button, button is buttons[0], button is buttons[-1])
            group.addButton(button)
            row.addWidget(button)
        self.setStyleSheet(SEGMENT_STYLE)

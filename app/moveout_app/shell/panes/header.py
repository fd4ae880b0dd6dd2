"""The bar over a pane: its caption, tags, controls and menu."""

from PySide6.QtCore import QEvent, QRect, QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QToolButton, QWidget

from moveout_app.render.text import Caption, brief, plain_label

_TAG_STYLE = "QLabel {{ background: {}; color: black; border-radius: 3px; padding: 0 5px }}"
_MARGIN, _GAP = 6, 4
_REPLACING = QEvent.Type.Resize, QEvent.Type.LayoutRequest, QEvent.Type.Show, QEvent.Type.FontChange


def _strip(parent: QWidget) -> tuple[QWidget, QHBoxLayout]:
    strip = QWidget(parent)
    layout = QHBoxLayout(strip)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(_GAP)
    return strip, layout


class Header(QWidget):
    """The `controls` stand beside the caption, or on a second row if either would be cut."""

    reshaped = Signal()

    def __init__(self, title: str) -> None:
        super().__init__()
        self._rows, self._is_lit = 1, False
        self._title, self._tags = _strip(self)
        self._tray, self.controls = _strip(self)
        self.caption = Caption(title)
        self.caption.setMinimumWidth(1)
        self._tags.addWidget(self.caption, 1)
        self.menu_button = QToolButton(self, autoRaise=True)
        self.menu_button.setText("⋯")
        self.menu_button.setToolTip("Export, copy, move or close this pane (Shift+F10)")
        self.menu_button.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def add_tag(self, text: str, colour: str) -> QLabel:
        """It starts hidden."""
        tag = plain_label(text)
        tag.setStyleSheet(_TAG_STYLE.format(colour))
        self._tags.addWidget(tag, alignment=Qt.AlignmentFlag.AlignVCenter)
        tag.hide()
        return tag

    def light(self, is_lit: bool) -> None:
        """Show that the keys have come to this pane."""
        self._is_lit = is_lit
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._is_lit:
            with QPainter(self) as painter:
                painter.fillRect(0, 0, 4, self.height(), self.palette().highlight())
                painter.fillRect(0, self.height() - 2, self.width(), 2, self.palette().highlight())

    @property
    def rows_needed(self) -> int:
        controls = self._tray.minimumSizeHint().width()
        return 2 if controls and controls > self._room_beside_title else 1

    def set_rows(self, rows: int) -> None:
        """Panes side by side are given the same number, so that their plots line up."""
        if rows != self._rows:
            self._rows = rows
            self.updateGeometry()
            self._place()

    def sizeHint(self) -> QSize:
        return QSize(self._tray.minimumSizeHint().width() + 2 * _MARGIN, self._rows * self._row)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def event(self, event: QEvent) -> bool:
        if event.type() in _REPLACING:
            self._place()
            if self.rows_needed != self._rows:
                self.reshaped.emit()
        return super().event(event)

    @property
    def _row(self) -> int:
        return self.fontMetrics().height() + 12

    @property
    def _room_beside_title(self) -> int:
        """With only as much of the caption as it never gives up."""
        name = brief(self.caption.text())
        title = self._title.minimumSizeHint().width() + self.fontMetrics().horizontalAdvance(name)
        return self.width() - _MARGIN - title - 2 * _GAP - self._row

    def _place(self) -> None:
        row, end = self._row, self.width() - self._row
        self.menu_button.setGeometry(end, 1, row, row - 2)
        is_elastic = any(self.controls.stretch(at) for at in range(self.controls.count()))
        if self._rows == 1:
            wanted = max(self._tray.sizeHint().width(), is_elastic * self.width() // 2)
            width = max(min(wanted, self._room_beside_title), 0)
            tray = QRect(end - width - _GAP, 1, width, row - 2)
        else:
            room = self.width() - 2 * _MARGIN
            width = room if is_elastic else min(self._tray.sizeHint().width(), room)
            tray = QRect(_MARGIN, row, width, row - 2)
        self._tray.setGeometry(tray)
        title_end = tray.left() if self._rows == 1 else end
        self._title.setGeometry(_MARGIN, 1, title_end - _GAP - _MARGIN, row - 2)

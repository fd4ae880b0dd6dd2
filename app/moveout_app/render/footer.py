"""The strip under a plot: a colour bar with its numbers on it, and a key to the curves."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from PySide6.QtCore import QEvent, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from moveout.base.plots import colours
from moveout_app.render.colour_choice import chosen_map
from moveout_app.render.text import fitted
from moveout_app.render.ticks import Ruler, Tick
from moveout_app.render.view import PlotView, colour_maps

_MARGIN, _MOST_LINES = 8, 2
_SHORTEST_BAR, _USUAL_BAR, _LONGEST_BAR, _TALL_PLOT = 6, 11, 22, 20  # In heights of a line.
_MORE = "…"
_RESHAPING = QEvent.Type.Resize, QEvent.Type.FontChange


class _Entry(NamedTuple):
    text: str
    colour: str
    left: int
    line: int


class Footer(QWidget):
    """It follows what its views draw: the first colour bar, and every key.

    It is one line high, or two if the key needs them. What still does not fit is in its tooltip.
    Under a plot that shares its upright axis, the plot's height decides and not the key, so that
    neighbours line up, and nothing moves under the pointer when a pick adds to the key.
    """

    has_bar = has_key = True

    def __init__(self, *views: PlotView) -> None:
        super().__init__()
        self._views: list[PlotView] = []
        self.title = self._colour_map = ""
        self.levels = 0.0, 1.0
        self.key: Sequence[tuple[str, str]] = ()
        self.setFixedHeight(self._line + 2)
        colour_maps.changed.connect(self.update)
        for view in views:
            self.follow(view)

    def follow(self, view: PlotView) -> None:
        self._views.append(view)
        view.drawn.connect(self._refresh)
        view.box.sigResized.connect(self._take_room)

    @property
    def cut_labels(self) -> list[str]:
        """The colour bar's name, if it is cut short or the bar has too few numbers for a scale."""
        if not self._colour_map:
            return []
        title, bar = self._bar()
        return [self.title] if _MORE in title or len(self._bar_ticks(bar)) < 2 else []

    @property
    def whole_key(self) -> str:
        """As rich text."""
        lines = [escape(self.title)] if self._colour_map else []
        for text, colour in self.key:
            lines.append(f'<font color="{colour[:7]}">━</font> ' * bool(colour) + escape(text))
        return "".join(f"<div>{line}</div>" for line in lines)

    def event(self, event: QEvent) -> bool:
        if event.type() in _RESHAPING and "key" in vars(self):
            self._take_room()
        elif isinstance(event, QHelpEvent) and not self.toolTip():
            QToolTip.showText(event.globalPos(), self.whole_key, self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().base())
            for entry in self._entries(self.height() // self._line):
                self._paint_entry(painter, entry)
            if self._colour_map:
                self._paint_bar(painter)

    @property
    def _line(self) -> int:
        return self.fontMetrics().height() + 2

    def _refresh(self) -> None:
        before = self.title, self.levels, self._colour_map, self.key
        entries = [one for view in self._views for one in (*view.description.key, *view.hints)]
        self.key = sorted(dict.fromkeys(entries * self.has_key), key=lambda entry: not entry[1])
        self._colour_map = ""
        for view in reversed(self._views):
            if self.has_bar and (bar := view.description.colour_bar):
                scale = view.unit.scale(bar.quantity)
                self.title = view.unit.label(bar.name, bar.quantity)
                self.levels = bar.levels[0] * scale, bar.levels[1] * scale
                self._colour_map = bar.colour_map
        if before != (self.title, self.levels, self._colour_map, self.key):
            self._take_room()
            self.update()

    def _take_room(self) -> None:
        if linked := next((view for view in self._views if view.shares_down), None):
            is_tall = linked.height() + self.height() >= _TALL_PLOT * self._line
            lines = _MOST_LINES if is_tall and self.has_key else 1
        else:
            lines = 1 + max((entry.line for entry in self._entries(_MOST_LINES)), default=0)
        self.setFixedHeight(lines * self._line + 2)

    def _entries(self, lines: int) -> list[_Entry]:
        """The key, flowed after the colour bar. It ends in an ellipsis if these lines are full."""
        metrics, entries, line = self.fontMetrics(), list[_Entry](), 0
        left = self._bar()[1].right() + 2 * _MARGIN if self._colour_map else _MARGIN
        for text, colour in self.key:
            width = self._line * bool(colour) + metrics.horizontalAdvance(text)
            if left > _MARGIN and left + width > self.width() and line + 1 < lines:
                left, line = _MARGIN, line + 1
            if left + width > self.width():
                room = self.width() - left
                rest = metrics.elidedText(text, Qt.TextElideMode.ElideRight, room)
                return [*entries, _Entry(_MORE if colour else rest, "", left, line)]
            entries.append(_Entry(text, colour, left, line))
            left += width + _MARGIN + 2
        return entries

    def _bar(self) -> tuple[str, QRect]:
        """As much of its name as there is room for, and its place."""
        metrics, line, room = self.fontMetrics(), self._line, self.width() - 3 * _MARGIN
        title = fitted(self.title, metrics, room - _SHORTEST_BAR * line)
        width = metrics.horizontalAdvance(title)
        longest = (_USUAL_BAR if self.key else _LONGEST_BAR) * line
        return title, QRect(2 * _MARGIN + width, 1, min(room - width, longest), line - 2)

    def _bar_ticks(self, bar: QRect) -> list[Tick]:
        ends, measure = (bar.left(), bar.right()), self.fontMetrics().horizontalAdvance
        within = ends[0] + 2, ends[1] - 2
        return Ruler(self.levels, ends, within, measure, 1.3 * self._line).round_ticks()

    def _paint_bar(self, painter: QPainter) -> None:
        (title, bar), table = self._bar(), colours.lookup_table(chosen_map(self._colour_map))
        painter.drawText(_MARGIN, self.fontMetrics().ascent() + 1, title)
        painter.drawImage(bar, QImage(table.data, 256, 1, QImage.Format.Format_RGBA8888).copy())
        for at, text, start, stop in self._bar_ticks(bar):
            share = ((start + stop) / 2 - bar.left()) / bar.width()
            red, green, blue = table[min(max(round(255 * share), 0), 255), :3].tolist()
            is_pale = 0.3 * red + 0.59 * green + 0.11 * blue > 130
            painter.setPen(QColor("black" if is_pale else "white"))
            box = QRectF(start, bar.top(), stop - start, bar.height())
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)
            painter.fillRect(round(at), bar.bottom(), 1, 3, self.palette().text())

    def _paint_entry(self, painter: QPainter, entry: _Entry) -> None:
        left, top, line = entry.left, entry.line * self._line, self._line
        if entry.colour:
            swatch = QRect(left, top + line // 2 - 1, line - 4, line // 5)
            if entry.colour == colours.ON_SPECTRUM:
                painter.fillRect(swatch.adjusted(-1, -1, 1, 1), QColor(colours.NEUTRAL))
            painter.fillRect(swatch, QColor(entry.colour[:7]))
            left += line
        painter.drawText(left, top + self.fontMetrics().ascent() + 1, entry.text)

"""The pane that holds the lessons. Each is built when it is first shown."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QBoxLayout, QStackedWidget

from moveout_app.lessons.style import sized
from moveout_app.panes.context import Context
from moveout_app.panes.pane import Pane
from moveout_app.plots.plot import Plot

if TYPE_CHECKING:
    from moveout_app.lessons.lesson import Lesson

_SIDE_WIDTH = 304


class Entry(NamedTuple):
    short: str
    title: str


SYLLABUS = (
    Entry("Late trace", "One late trace"),
    Entry("Fan", "A point in the fan"),
    Entry("Resonance", "Resonance"),
    Entry("Model", "The model study"),
    Entry("Dip", "A dipping reflector"),
)


def _builders() -> tuple[Callable[[Pane], "Lesson"], ...]:
    """In the order of the syllabus. They are imported late, so that the window starts no slower."""
    from moveout_app.lessons.dip import DipLesson
    from moveout_app.lessons.late_trace import LateTraceLesson
    from moveout_app.lessons.model_study import ModelStudyLesson
    from moveout_app.lessons.point_anomaly import PointAnomalyLesson
    from moveout_app.lessons.resonance import ResonanceLesson

    return LateTraceLesson, PointAnomalyLesson, ResonanceLesson, ModelStudyLesson, DipLesson


class CoursePane(Pane):
    """Its body, which is what gets exported, holds the figure without the words and controls."""

    turned = Signal(int)

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Lessons")
        self.index = 0
        self.built: dict[int, Lesson] = {}
        self._sides, self._figures = QStackedWidget(), QStackedWidget()
        self._sides.setFixedWidth(_SIDE_WIDTH)
        self.column.addWidget(self._figures)
        outer = self.layout()
        assert isinstance(outer, QBoxLayout)
        outer.setDirection(QBoxLayout.Direction.LeftToRight)
        outer.insertWidget(0, self._sides)
        outer.setStretchFactor(self.body, 1)
        sized(self.caption)

    def turn_to(self, index: int) -> None:
        self._rest()
        self.index = min(max(index, 0), len(SYLLABUS) - 1)
        self.turned.emit(self.index)
        self.refresh()

    def refresh(self) -> None:
        if not self.is_showing:
            self._rest()
            return
        lesson = self.built.get(self.index) or self._build()
        self.title = SYLLABUS[self.index].title
        self.caption.setText(f"Lesson {self.index + 1} of {len(SYLLABUS)}: {self.title}")
        self._sides.setCurrentWidget(lesson.side)
        self._figures.setCurrentWidget(lesson)
        lesson.ask()

    def hideEvent(self, event: QHideEvent) -> None:
        self._rest()

    def _rest(self) -> None:
        if lesson := self.built.get(self.index):
            lesson.rest()

    def _build(self) -> "Lesson":
        lesson = self.built[self.index] = _builders()[self.index](self)
        for plot in lesson.findChildren(Plot):
            self.watch(plot)
        lesson.changed.connect(self.refresh)
        self._sides.addWidget(lesson.side)
        self._figures.addWidget(lesson)
        return lesson

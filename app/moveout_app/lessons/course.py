"""The pane that holds the lessons. Each is built when it is first shown."""

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent, QTextDocumentFragment
from PySide6.QtWidgets import QBoxLayout, QStackedWidget

from moveout.base.plots import Figure
from moveout_app.lessons.style import sized
from moveout_app.render.export import figure_of
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane

if TYPE_CHECKING:
    from moveout_app.lessons.lesson import Lesson

_SIDE_WIDTH = 304


class LessonEntry(NamedTuple):
    """`source` is the lesson's module and class, which are imported when it is first shown."""

    short: str
    title: str
    source: str


SYLLABUS = (
    LessonEntry("Late trace", "One late trace", "late_trace:LateTraceLesson"),
    LessonEntry("Fan", "A point in the fan", "point_anomaly:PointAnomalyLesson"),
    LessonEntry("Resonance", "Resonance", "resonance:ResonanceLesson"),
    LessonEntry("Model", "The model study", "model_study:ModelStudyLesson"),
    LessonEntry("Dip", "A dipping reflector", "dip:DipLesson"),
    LessonEntry("Continuation", "Downward continuation", "continuation:ContinuationLesson"),
    LessonEntry("Beams", "Slant against beam", "beams:BeamLesson"),
    LessonEntry("Lens", "Rays past a lens", "lens:LensLesson"),
)


class CoursePane(Pane):
    """One lesson at a time: its words and controls at the side, and its plots as the body."""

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
        self._stop()
        self.index = min(max(index, 0), len(SYLLABUS) - 1)
        self.turned.emit(self.index)
        self.refresh()

    def refresh(self) -> None:
        if not self.is_showing:
            self._stop()
            return
        lesson = self.built.get(self.index) or self._build()
        self.title = SYLLABUS[self.index].title
        self.caption.setText(f"Lesson {self.index + 1} of {len(SYLLABUS)}: {self.title}")
        self._sides.setCurrentWidget(lesson.side)
        self._figures.setCurrentWidget(lesson)
        lesson.ask()

    def figure(self) -> Figure:
        """The lesson's plots, under its verdict."""
        rich = self.built[self.index].verdict.text().replace("<sub>", "_")
        verdict = QTextDocumentFragment.fromHtml(rich)
        return figure_of(self.body, f"{self.title}. {' '.join(verdict.toPlainText().split())}")

    def hideEvent(self, event: QHideEvent) -> None:
        self._stop()

    def _stop(self) -> None:
        if lesson := self.built.get(self.index):
            lesson.stop()

    def _build(self) -> "Lesson":
        module, name = SYLLABUS[self.index].source.split(":")
        kind = getattr(import_module(f"moveout_app.lessons.{module}"), name)
        lesson = self.built[self.index] = kind(self)
        for plot in lesson.findChildren(PlotView):
            self.watch(plot)
        lesson.changed.connect(self.refresh)
        self._sides.addWidget(lesson.side)
        self._figures.addWidget(lesson)
        return lesson

"""The pane that holds the lessons. Each is built when it is first shown."""

from importlib import import_module
from typing import NamedTuple

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QHideEvent, QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QStackedWidget

from moveout.base.plots import Figure
from moveout_app.lessons.lesson import Lesson
from moveout_app.render.export import figure_of
from moveout_app.render.text import magnification
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane

_LEAST_PIXELS = 15
_SIDE_LETTERS, _PAGE_LETTERS, _PAGE_LINES = 21.5, 72, 40
"""The room that the text needs across, and that a lesson needs across and down, in type sizes."""


class LessonEntry(NamedTuple):
    """`name` is that of its module, of its text and in a saved lesson. `kind` is its class."""

    number: str
    short: str
    title: str
    name: str
    kind: str


# Each uses only those before it. Teachers cite the numbers, so a lesson never changes its own.
SYLLABUS = (
    LessonEntry("0", "NMO", "NMO and semblance", "nmo", "NmoLesson"),
    LessonEntry("1", "Late trace", "One late trace", "late_trace", "LateTraceLesson"),
    LessonEntry("2", "Fan", "A point in the fan", "point_anomaly", "PointAnomalyLesson"),
    LessonEntry("3", "Resonance", "Resonance", "resonance", "ResonanceLesson"),
    LessonEntry("3a", "SVD", "What an SVD is", "svd", "SvdLesson"),
    LessonEntry("4", "Model", "The model study", "model_study", "ModelStudyLesson"),
    LessonEntry("5", "Dip", "A dipping reflector", "dip", "DipLesson"),
    LessonEntry("5a", "Fold", "A fold fools Dix", "fold", "FoldLesson"),
    LessonEntry("6", "Continuation", "Downward continuation", "continuation", "ContinuationLesson"),
    LessonEntry("7", "Beams", "Slant against beam", "beams", "BeamLesson"),
    LessonEntry("8", "Lens", "Rays past a lens", "lens", "LensLesson"),
)
NAMES = tuple(entry.name for entry in SYLLABUS)


class CoursePane(Pane):
    """One lesson at a time: its words and controls at the side, and its plots as the body."""

    turned = Signal(int)

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Lessons")
        self.index = 0
        self.built: dict[int, Lesson] = {}
        self._sides, self._figures = QStackedWidget(), QStackedWidget()
        self.column.addWidget(self._figures)
        outer = self.layout()
        assert isinstance(outer, QBoxLayout)
        outer.setDirection(QBoxLayout.Direction.LeftToRight)
        outer.insertWidget(0, self._sides)
        outer.setStretchFactor(self.body, 1)

    @property
    def lesson(self) -> Lesson:
        return self.lesson_at(self.index)

    def lesson_at(self, index: int) -> Lesson:
        return self.built.get(index) or self._build(index)

    def turn_to(self, index: int) -> None:
        self._stop()
        self.index = min(max(index, 0), len(SYLLABUS) - 1)
        self.turned.emit(self.index)
        self.refresh()

    def refresh(self) -> None:
        if not self.is_showing:
            self._stop()
            return
        lesson, entry = self.lesson, SYLLABUS[self.index]
        self.title = entry.title
        self.caption.setText(f"Lesson {entry.number}: {entry.title}")
        self._sides.setCurrentWidget(lesson.side)
        self._figures.setCurrentWidget(lesson)
        lesson.ask()

    def figure(self) -> Figure:
        """The lesson's plots, under its verdict."""
        return figure_of(self.body, f"{self.title}. {self.lesson.said}")

    def hideEvent(self, event: QHideEvent) -> None:
        self._stop()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange and "_figures" in vars(self):
            self._enlarge_type()
        super().changeEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._enlarge_type()
        super().resizeEvent(event)

    def _enlarge_type(self) -> None:
        """It reads from the back of a room. In a presentation it grows with the screen."""
        font, pixels = self.font(), max(_LEAST_PIXELS, self.fontInfo().pixelSize())
        if magnification(self) > 1:
            fitting = min(self.width() // _PAGE_LETTERS, self.height() // _PAGE_LINES)
            pixels = max(_LEAST_PIXELS, fitting)
        font.setPixelSize(pixels)
        for lesson in self.built.values():
            lesson.setFont(font)
            lesson.side.setFont(font)
        self._sides.setFixedWidth(round(_SIDE_LETTERS * font.pixelSize()))

    def _stop(self) -> None:
        if lesson := self.built.get(self.index):
            lesson.stop()

    def _build(self, index: int) -> Lesson:
        entry = SYLLABUS[index]
        kind = getattr(import_module(f"moveout_app.lessons.{entry.name}"), entry.kind)
        lesson: Lesson = kind(self)
        self.built[index] = lesson
        for plot in lesson.findChildren(PlotView):
            self.watch(plot)
        lesson.changed.connect(self.refresh)
        self._sides.addWidget(lesson.side)
        self._figures.addWidget(lesson)
        self._enlarge_type()
        return lesson

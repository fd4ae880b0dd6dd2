"""The lessons, which need no file."""

from functools import partial
from typing import TYPE_CHECKING, cast

from PySide6.QtGui import QAction, QActionGroup

from moveout_app.lessons.course import SYLLABUS, CoursePane
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.workspace import Workspace

if TYPE_CHECKING:
    from moveout_app.lessons.resonance import ResonanceLesson


class LearnWorkspace(Workspace):
    has_navigator = False

    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.course = CoursePane(context)
        self.arrange([], [(self.course, 1)])
        group = QActionGroup(self)
        for index, entry in enumerate(SYLLABUS):
            action = QAction(f"{index + 1} {entry.short}", group, checkable=True, checked=not index)
            action.setToolTip(f"{entry.title} (← and → step between lessons)")
            action.triggered.connect(partial(self._open, index))
            self.tools.append(action)
        self.course.turned.connect(lambda index: group.actions()[index].setChecked(True))

    def step(self, direction: int) -> None:
        self._open(self.course.index + direction)

    def demonstrate(self) -> None:
        """Play the resonance sweep."""
        self._open([entry.short for entry in SYLLABUS].index("Resonance"))
        cast("ResonanceLesson", self.course.built[self.course.index]).play.click()

    def _open(self, index: int, *_: object) -> None:
        self.course.turn_to(index)
        self.docks[self.course].show()

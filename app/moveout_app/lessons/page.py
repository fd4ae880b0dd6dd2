"""The lessons, which need no file."""

from functools import partial
from pathlib import Path
from typing import cast

from PySide6.QtGui import QAction, QActionGroup

from moveout.base import MoveoutError
from moveout.files import write_text
from moveout_app.lessons.course import NAMES, SYLLABUS, CoursePane
from moveout_app.lessons.saved import SUFFIX, SavedLesson, read_lesson
from moveout_app.lessons.scene import FRAME_MS, SceneLesson
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.workspace import Workspace


class LearnWorkspace(Workspace):
    has_navigator = False

    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.course = CoursePane(context)
        self.arrange([], [(self.course, 1)])
        group = QActionGroup(self)
        for index, entry in enumerate(SYLLABUS):
            text = f"{entry.number} {entry.short}"
            action = QAction(text, group, checkable=True, checked=not index)
            action.setToolTip(f"{entry.title} (← and → step between lessons)")
            action.triggered.connect(partial(self._turn_to, index))
            self.tools.append(action)
        self.course.turned.connect(lambda index: group.actions()[index].setChecked(True))
        self.tools.append(None)
        self.tool("Open lesson…", self._open, "Open a lesson as it was saved", None)
        self.tool("Save lesson…", self._save, "Save this lesson with its controls as set", None)
        self.tool("Export GIF…", self._export_gif, "Export this lesson's sweep as a GIF", None)

    def step(self, direction: int) -> None:
        self._turn_to(self.course.index + direction)

    def demonstrate(self) -> None:
        """Play the resonance sweep."""
        self._turn_to(NAMES.index("resonance"))
        cast(SceneLesson, self.course.lesson).player.click()

    def _turn_to(self, index: int, *_: object) -> None:
        self.course.turn_to(index)
        self.docks[self.course].show()

    def _save(self) -> None:
        saved = SavedLesson(NAMES[self.course.index], self.course.lesson.values)
        self.files.write(self.course.title, {"Lesson": SUFFIX}, write_text, saved.text())

    def _open(self) -> None:
        self.files.read("Open lesson", self._restore, read_lesson, NAMES)

    def _restore(self, path: Path, saved: SavedLesson) -> None:
        index = NAMES.index(saved.name)
        try:
            self.course.lesson_at(index).restore(saved.values)
        except MoveoutError as error:
            cure = "Correct the file, or save the lesson again."
            self.store.refused.emit(f"{path.name} was not opened. {error} {cure}")
            return
        self._turn_to(index)
        self.store.said.emit(f"Opened {path.name}.")

    def _export_gif(self) -> None:
        from moveout_app.lessons.gif import write_gif

        try:
            frames = self.course.lesson.frames()
        except MoveoutError as error:
            self.store.refused.emit(str(error))
            return
        self.files.write(self.course.title, {"Animated GIF": ".gif"}, write_gif, frames, FRAME_MS)

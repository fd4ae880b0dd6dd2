"""The lessons, which need no file."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction, QActionGroup

from moveout.data.errors import MoveoutError
from moveout_app.dialogs.questions import choose_output
from moveout_app.lessons.course import SYLLABUS, CoursePane
from moveout_app.panes.context import Context
from moveout_app.panes.pane import Pane
from moveout_app.plots.figure import SUFFIXES, save_figure
from moveout_app.window.workspaces.workspace import Export, Workspace


class LearnWorkspace(Workspace):
    needs_line = False
    has_navigator = False

    def __init__(self, context: Context, export: Export) -> None:
        self.course, self._export_beside_line = CoursePane(context), export
        super().__init__("Learn", context, self._export, [], [(self.course, 1)])
        group = QActionGroup(self)
        for index, entry in enumerate(SYLLABUS):
            action = QAction(f"{index + 1} {entry.short}", group, checkable=True, checked=not index)
            action.setToolTip(f"{entry.title} (← and → step between lessons)")
            action.triggered.connect(partial(self._open, index))
            self.tools.append(action)
        self.course.turned.connect(lambda index: group.actions()[index].setChecked(True))

    def step(self, direction: int) -> None:
        self._open(self.course.index + direction)

    def _open(self, index: int, *_: object) -> None:
        self.course.turn_to(index)
        self.docks[self.course].show()

    def _export(self, pane: Pane) -> None:
        """With no line open, a figure has no line to be named after."""
        store = self.context.store
        if store.has_line:
            self._export_beside_line(pane)
            return
        stem = Path.cwd() / pane.title.lower().replace(" ", "-")
        kinds = {suffix[1:].upper(): suffix for suffix in SUFFIXES}
        if path := choose_output(self, f"Export {pane.title}", stem, kinds):
            try:
                save_figure(pane.body, path)
            except MoveoutError as error:
                store.refused.emit(str(error))
            else:
                store.said.emit(f"Wrote {path}.")

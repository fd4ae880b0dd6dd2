"""The one holder of the state. Every change to the work goes through its undo stack."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from moveout.files import Survey
from moveout.methods.picking import spaced_cmps
from moveout.session import Session, Work
from moveout_app.shell.state.state import State, View


class Store(QObject):
    changed = Signal()
    opened = Signal()
    """The state is on another survey, or another line of it. Nothing that was shown still holds."""
    started = Signal()
    """It follows `opened` if that was for a file; and `moved` does if it was for a line."""
    moved = Signal()
    closed = Signal()
    refused = Signal(str)
    """An edit or a task failed, with the message to show."""
    warned = Signal(str)
    """A task was done, but not wholly as asked."""
    said = Signal(str)
    asked = Signal(str)
    """The import option that some work cannot do without."""

    def __init__(self, parent: QObject | None = None, view: View | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self._state: State | None = None
        self.view = view or View()

    @property
    def has_line(self) -> bool:
        return self._state is not None

    @property
    def has_cmps(self) -> bool:
        return self._state is not None and self._state.survey.problem is None

    @property
    def state(self) -> State:
        assert self._state is not None, "No line is open."
        return self._state

    def open(self, survey: Survey, work: Work, cmp: int | None = None) -> None:
        if not survey.problem:
            cmp = survey.nearest_cmp(_first_cmp(survey, work) if cmp is None else cmp)
        self._state = State(survey, work, cmp or 0, self.view)
        self.history.clear()
        self.opened.emit()
        self.started.emit()
        self.changed.emit()

    def close(self) -> None:
        self._state = None
        self.history.clear()
        self.closed.emit()

    def move_to(self, state: State) -> None:
        """Go over to a state on another line of the survey. The undo history goes along."""
        self._state = replace(state, view=self.view, region=None, preview=None)
        self.opened.emit()
        self.moved.emit()
        self.changed.emit()

    def update(self, **changes: Any) -> None:
        """Change what undo does not cover: the CMP, the selection, the view."""
        before, self._state = self.state, replace(self.state, **changes)
        if self._state != before:
            self.view = self._state.view
            self.changed.emit()

    def set_view(self, **changes: Any) -> None:
        self.update(view=replace(self.state.view, **changes))

    def go_to(self, cmp: float) -> None:
        self.update(cmp=self.state.survey.nearest_cmp(cmp))

    def go_across(self, place: float) -> None:
        """Go to the CMP at a place across a section."""
        self.update(cmp=self.state.cmp_across(place))

    def go_to_distance(self, distance: float) -> None:
        survey = self.state.survey
        self.go_to(survey.cmps[abs(survey.positions - distance).argmin()])

    def edit(self, text: str, work: Work, gesture: object = None, **changes: Any) -> None:
        """Make one undo step. Consecutive edits of one `gesture` share a step."""
        if work == self.state.work:
            self.update(**changes)
        else:
            after = replace(self.state, work=work, **changes)
            self.history.push(_Edit(self, text, after, gesture))

    @contextmanager
    def editing(self, text: str, gesture: object = None, **changes: Any) -> Iterator[Session]:
        """A session whose changes become one undo step, unless the block raises."""
        line = self.state.session
        yield line
        self.edit(text, line.work, gesture, **changes)


def _first_cmp(survey: Survey, work: Work) -> int:
    """Few lines of a 3-D survey have picks, so it starts at a place that has or is to have them."""
    if not survey.grid.is_area:
        return survey.middle_cmp
    cmps = [*work.picks] if work.picks.is_on_area else spaced_cmps(survey, work.processing)
    return cmps[survey.grid.distance(cmps, survey.middle_cmp).argmin()]


class _Edit(QUndoCommand):
    """Undo and redo also return to the line and CMP of the edit, so that nothing changes unseen."""

    def __init__(self, store: Store, text: str, after: State, gesture: object) -> None:
        super().__init__(text)
        self._store, self._before, self._after, self._gesture = store, store.state, after, gesture

    def id(self) -> int:
        return -1 if self._gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._gesture != self._gesture:
            return False
        self._after = other._after
        self.setObsolete(self._after.work == self._before.work)
        return True

    def redo(self) -> None:
        self._restore(self._after)

    def undo(self) -> None:
        self._restore(self._before)

    def _restore(self, state: State) -> None:
        if state.survey is not self._store.state.survey:
            self._store.move_to(state)
            return
        self._store.update(
            work=state.work, cmp=state.cmp, selected=state.selected, horizon_name=state.horizon_name
        )

"""What is on the laboratory's bench: the experiment with its undo history, and the tool in hand."""

from collections.abc import Callable
from dataclasses import replace
from enum import Enum
from pathlib import Path
from typing import Any

from PySide6.QtGui import QUndoCommand, QUndoStack

from moveout.base import MoveoutError, Unit, declarations
from moveout.earth import Knot
from moveout.laboratory.experiment import Brush, Experiment
from moveout.laboratory.files import EXAMPLES, example
from moveout.methods.depth_model import ModelSettings, ModelSource
from moveout_app.methods.depth_model.selection import Selection
from moveout_app.shell.state.store import Store


class Tool(Enum):
    """What a drag on the earth does."""

    SLOW = "Slow"
    FAST = "Fast"
    ERASE = "Erase"
    REFLECTORS = "Reflectors"


class Bench(Selection):
    """It belongs to no line, and so outlasts them. It began as an `example`, or has a `path`.

    While it `is_in_hand`, the mouse is down on the earth.
    """

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._store, self.history = store, QUndoStack(self)
        self.example: str = EXAMPLES[0]
        self.path: Path | None = None
        self.experiment = self.saved = example(self.example)
        self.brush, self.tool = Brush(), Tool.SLOW
        self.is_in_hand = self.shows_velocity = self.is_linear = False
        self._held: Knot | None = None

    @property
    def drawn(self) -> ModelSettings:
        return ModelSettings(ModelSource.LAYERS, layers=self.experiment.layers)

    @property
    def held(self) -> Knot | None:
        return self._held

    def commit(
        self, text: str, drawn: ModelSettings, gesture: object = None, held: Knot | None = None
    ) -> None:
        self._held = held
        self.edit(text, gesture, layers=drawn.layers)

    def edit(self, text: str, gesture: object = None, **changes: Any) -> None:
        """Change the experiment's fields, as `commit` changes its layers."""
        try:
            after = replace(self.experiment, **changes)
        except MoveoutError as error:
            # A drag merely stops at a limit.
            (self._store.said if gesture else self._store.refused).emit(str(error))
            return
        if after == self.experiment:
            self.changed.emit()  # Another point may be held.
        else:
            self.history.push(_Edit(self, text, after, gesture))

    def update(self, **changes: Any) -> None:
        """Change its attributes, with no undo step."""
        vars(self).update(changes)
        self.changed.emit()

    def begin(self, experiment: Experiment, example: str = "", path: Path | None = None) -> None:
        self.history.clear()
        self.update(experiment=experiment, saved=experiment, example=example, path=path)

    def settings(self) -> list["BenchSetting"]:
        """Those of the brush and of the recording, for a form."""

        def set_brush(name: str, value: Any) -> None:
            self.update(brush=replace(self.brush, **{name: value}))

        def set_recording(name: str, value: Any) -> None:
            self.edit(f"Set {name}", recording=replace(self.experiment.recording, **{name: value}))

        groups = (lambda: self.brush, set_brush), (lambda: self.experiment.recording, set_recording)
        return [
            BenchSetting(self, name, group, change)
            for group, change in groups
            for name in declarations(type(group()))
        ]


class BenchSetting:
    """One setting in a `group` of the bench's, as a form's control edits it."""

    unit = Unit.METRE

    def __init__(
        self, bench: Bench, name: str, group: Callable[[], Any], change: Callable[[str, Any], None]
    ) -> None:
        self._bench, self._group, self._change = bench, group, change
        self.declared = declarations(type(group()))[name]

    @property
    def value(self) -> Any:
        return getattr(self._group(), self.declared.name)

    def set(self, value: Any) -> None:
        self._change(self.declared.name, value)

    def follow(self, show: Callable[[], None]) -> None:
        self._bench.changed.connect(show)
        show()


class _Edit(QUndoCommand):
    def __init__(self, bench: Bench, text: str, after: Experiment, gesture: object) -> None:
        super().__init__(text)
        self._bench, self._gesture = bench, gesture
        self._before, self._after = bench.experiment, after

    def id(self) -> int:
        return -1 if self._gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._gesture != self._gesture:
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._bench.update(experiment=self._after)

    def undo(self) -> None:
        self._bench.update(experiment=self._before)

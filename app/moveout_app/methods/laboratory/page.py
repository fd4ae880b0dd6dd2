"""The laboratory's page: its tools, and the files of its earths and exercises."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtGui import QActionGroup

from moveout.base import MoveoutError
from moveout.laboratory.files import (
    EARTH_SUFFIX,
    EXERCISE_SUFFIX,
    example,
    read_experiment,
    truth_beside,
    write_experiment,
)
from moveout.laboratory.lines import is_shot_from
from moveout_app.methods.laboratory.bench import Bench, Tool
from moveout_app.methods.laboratory.panes import CurvesPane, EarthPane, FoundPane, VerdictPane
from moveout_app.methods.laboratory.score import ScorePane
from moveout_app.methods.laboratory.settings import BenchSettingsPane
from moveout_app.shell.dialogs.questions import CANCEL, ask, choose_output
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.workspace import Workspace

_TIPS = {
    Tool.SLOW: "Paint a slow body, in red",
    Tool.FAST: "Paint a fast body, in blue",
    Tool.ERASE: "Take paint away",
    Tool.REFLECTORS: "Move and shape the reflectors",
}


class LaboratoryWorkspace(Workspace):
    has_navigator = False

    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.bench = bench = Bench(self.store)
        self.history = bench.history
        self.settings = BenchSettingsPane(context, bench, self._open_example)
        self.earth = EarthPane(context, bench)
        self.curves = CurvesPane(context, bench, self.earth.plot.across)
        self.found = FoundPane(context, bench, self.earth.plot)
        self.verdict, self.score = VerdictPane(context, bench), ScorePane(context, files)
        self.arrange(
            [self.settings],
            [(self.earth, 50), (self.found, 50), (self.score, -100)],
            [(self.curves, 50), (self.verdict, 50)],
            heights=(0.53, 0.47),
        )
        on_bench = self.earth, self.found, self.curves, self.verdict, self.settings
        self.views = {
            "Earth": self.view("Earth", "Draw and paint an earth", *on_bench),
            "Score": self.view("Score", "Score your work on a line that was shot here", self.score),
        }
        self.tools.append(None)
        self._add_drawing_tools()
        self.tools.append(None)
        self.shoot = self.tool(
            "Shoot", self._shoot, "Shoot the earth as a line, and open that", None
        )
        for action in (*self.hands.values(), self.new_reflector, self.clear_paint, self.shoot):
            self.views["Score"].toggled.connect(action.setDisabled)
        self.open = self.tool("Open…", self._open, "Open an earth, or an exercise as a line", None)
        self.save = self.tool("Save…", self._save, "Save the earth", None)
        self.set_exercise = self.tool(
            "Save exercise…", partial(self._save, is_hidden=True),
            "Save the earth with its truth hidden, for a student to find", None,
        )  # fmt: skip

    def suit_line(self) -> None:
        """Show a student the score, or the earth on the bench would pass for the exercise's."""
        survey = self.store.state.survey if self.store.has_line else None
        is_exercise = (
            survey and truth_beside(survey) and not is_shot_from(survey, self.bench.experiment)
        )
        if bool(is_exercise) != self.views["Score"].isChecked():
            self.views["Score" if is_exercise else "Earth"].trigger()

    def delete(self) -> None:
        if self.bench.tool is Tool.REFLECTORS:
            self.bench.delete_point()

    def may_close(self) -> bool:
        if self.bench.experiment == self.bench.saved:
            return True
        question = "The earth in the laboratory is not saved."
        answer = ask(self.files.window, "Unsaved earth", question, "Save", "Discard", CANCEL)
        return answer == "Discard" or (answer == "Save" and self._save())

    def _add_drawing_tools(self) -> None:
        bench, group = self.bench, QActionGroup(self)
        self.hands = {
            tool: self.tool(
                tool.value, partial(bench.update, tool=tool, is_starting=False), tip, None
            )
            for tool, tip in _TIPS.items()
        }
        for action in self.hands.values():
            group.addAction(action).setCheckable(True)
        self.hands[bench.tool].setChecked(True)
        bench.changed.connect(lambda: self.hands[bench.tool].setChecked(True))
        self.tools.append(None)
        self.new_reflector = self.tool(
            "New reflector", partial(bench.update, tool=Tool.REFLECTORS, is_starting=True),
            "The next click on the earth starts a reflector", None,
        )  # fmt: skip
        self.clear_paint = self.tool(
            "Clear paint",
            partial(bench.edit, "Clear paint", strokes=()),
            "Take all paint away",
            None,
        )

    @property
    def _stem(self) -> Path:
        """Where files made from the earth go by default, without a suffix."""
        return self.bench.path.with_suffix("") if self.bench.path else Path.cwd() / "laboratory"

    def _shoot(self) -> None:
        self.context.links.shot_asked.emit(self.bench.experiment, self._stem.name)

    def _open_example(self, name: str) -> None:
        if self.may_close():
            self.bench.begin(example(name), example=name)
        self.settings.refresh()

    def _open(self) -> None:
        if not (path := self.files.choose("Open an earth or an exercise")):
            return
        try:
            experiment = read_experiment(path)
        except MoveoutError as error:
            self.store.refused.emit(str(error))
            return
        if experiment.is_hidden:
            self.context.links.shot_asked.emit(experiment, path.stem)
        elif self.may_close():
            self.bench.begin(experiment, path=path)
            self.views["Earth"].trigger()

    def _save(self, is_hidden: bool = False) -> bool:
        """False if the user gives up, or the file cannot be written."""
        bench, kind = self.bench, "exercise" if is_hidden else "earth"
        suffix = EXERCISE_SUFFIX if is_hidden else EARTH_SUFFIX
        kinds = {f"Moveout {kind}": suffix}
        if not (path := choose_output(self.files.window, f"Save {kind}", self._stem, kinds)):
            return False
        # An exercise cannot be edited, so it must not take the place of its earth.
        kept = (*self.files.inputs, bench.path) if is_hidden and bench.path else self.files.inputs
        try:
            write_experiment(path, replace(bench.experiment, is_hidden=is_hidden), kept)
        except MoveoutError as error:
            self.store.refused.emit(str(error))
            return False
        if not is_hidden:
            bench.update(saved=bench.experiment, path=path)
        self.store.said.emit(f"Saved {path.name}.")
        return True

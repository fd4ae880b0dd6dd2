"""The score of the work on the open line, against the exercise that it was shot from."""

from pathlib import Path

from moveout.base import MoveoutError, Unit
from moveout.laboratory.experiment import Experiment
from moveout.laboratory.files import read_experiment, truth_beside
from moveout.laboratory.plots import score_plot
from moveout.laboratory.scores import Score, score_line
from moveout_app.cli.calls import Call, call
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.forms import Summary
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State
from moveout_app.shell.window.files import Files

_NO_LINE = "Open an exercise, or shoot the earth. Pick its line, and come back here for a score."
_NO_TRUTH = "A score needs the exercise, or the earth, that this line was shot from."


class ScorePane(Pane):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, "Score")
        self._files = files
        self._path: Path | None = None
        self._truth: Experiment | None = None
        self.summary = Summary()
        self.column.addWidget(self.summary, 1)
        self.plot = self.add_plot(PlotView(runs_down=False))
        self._scores = self.subscribe(context.workers.line, "Scoring", self._receive)

    def command(self) -> Call:
        return call("score", ".png", against=self._path)

    def forget(self) -> None:
        self._path = self._truth = None

    def refresh(self) -> None:
        if not self.store.has_line:
            self.show_empty(_NO_LINE)
        super().refresh()

    def draw(self, state: State) -> None:
        try:
            if not (path := self._path or truth_beside(state.survey)):
                raise MoveoutError(_NO_TRUTH)
            truth = self._truth or read_experiment(path)
            scoring = score_line(state.session, truth)
        except MoveoutError as error:
            self.show_empty(str(error), "Choose it…", self._choose)
            return
        self._path, self._truth = path, truth
        if not (self._scores.wanted and self._scores.wanted.job == scoring):
            self.show_empty("Scoring…")
        self._scores.request(scoring)

    def _choose(self) -> None:
        self._path, self._truth = self._files.choose("Choose the exercise"), None
        self.refresh()

    def _receive(self, score: Score, _subject: None) -> None:
        self.summary.say(*score.describe())
        self.plot.draw(score_plot(score), Unit.METRE)

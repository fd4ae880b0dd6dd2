"""A report in the making: what its chapters draw on, and what they leave for its two ends."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

from moveout.base import Cache, Job, Progress, Quantity, part, silent
from moveout.base.plots import Figure as PlotFigure
from moveout.base.plots import Plot
from moveout.methods.inversion import describe_verdict
from moveout.session import Session
from moveout_app.cli.calls import Call
from moveout_app.report.blocks import Check, Figure, Verdict

_Value = TypeVar("_Value")
_WIDTH = 7.4
_STEP = 0.2
"""A chapter does not know how many steps it has, so each takes this share of what is left."""


class Draft(Session):
    """The session that the chapters ask. It shares `line`'s results, or the window's `results`.

    `cmp` is the CMP to show. `findings` and the `check` head the report, and `calls` end it.
    `resolved` has what the data made of settings, by group. `remaining` reports on what is left of
    a chapter.
    """

    def __init__(self, line: Session, cmp: int, results: Cache | None = None) -> None:
        super().__init__(line.survey, line.work)
        self.cmp, self.unit, self._results = cmp, line.survey.unit, results or line._results
        self.remaining: Progress = silent
        self.findings: dict[str, str] = {}
        self.resolved: dict[str, Mapping[str, Any]] = {}
        self.check = Check()
        self.calls: list[Call] = []
        self._has_inverted = False

    def run(self, task: Job[_Value]) -> _Value:
        self.progress = self._next_step()
        found = super().run(task)
        self._has_inverted = self._has_inverted or task.needs(self.invert.job())
        return found

    def verdict(self) -> list[Verdict]:
        """That on the inversion, if any chapter has used it."""
        if not self._has_inverted:
            return []
        headline, *reasons = describe_verdict(found := self.invert())
        return [Verdict(getattr(found, "verdict", ""), headline, reasons)]

    def plot(
        self, caption: str, height: float, drawn: Plot | PlotFigure, width: float = _WIDTH
    ) -> Figure:
        """A plot, or a figure less its title, in inches. A wider one is shrunk to fit the page."""
        self._next_step()(1.0)
        page = PlotFigure("", self.unit, [[drawn]]) if isinstance(drawn, Plot) else drawn
        return Figure(replace(page, title="", size=(width, height), dpi=180).png(), caption)

    def show(self, value: float, quantity: Quantity = Quantity.LENGTH) -> str:
        return self.unit.show(value, quantity)

    def number(self, value: float, quantity: Quantity = Quantity.LENGTH) -> str:
        """For a table whose heading has the unit. What is not known is a dash."""
        return self.show(value, quantity).split()[0].replace("nan", "–")

    def _next_step(self) -> Progress:
        step, self.remaining = part(self.remaining, 0, _STEP), part(self.remaining, _STEP, 1)
        step(0.0)
        return step

"""A report in the making: what its chapters draw on, and what they leave for its two ends."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from moveout.base import Cache, Job, Progress, Quantity, part, run_job
from moveout.base.plots import Figure as PlotFigure
from moveout.base.plots import Plot
from moveout_app.cli.calls import Call
from moveout_app.render.canvas import Inset
from moveout_app.report.blocks import Figure
from moveout_app.shell.state.state import State

_WIDTH = 7.4
_STEP = 0.2
"""A chapter does not know how many steps it has, so each takes this share of what is left."""


@dataclass
class Draft:
    """`findings` head the report. `resolved` has what the data made of settings, by group."""

    state: State
    results: Cache
    progress: Progress
    findings: dict[str, str] = field(default_factory=dict)
    resolved: dict[str, Mapping[str, Any]] = field(default_factory=dict)
    calls: list[Call] = field(default_factory=list)

    def get(self, wanted: Job) -> Any:
        """The window's own result, if it has one."""
        step = self._next_step()
        return run_job(wanted, self.results, lambda _: step, keep=True)

    def figure(
        self,
        caption: str,
        height: float,
        draw: Callable[..., None],
        *given: Any,
        width: float = _WIDTH,
    ) -> Figure:
        """`draw(target, *given)`, in inches. A wider figure is shrunk to fit the page."""
        self._next_step()(1.0)
        draw(inset := Inset(width, height), *given)
        return Figure(inset.png, caption)

    def plot(
        self, caption: str, height: float, drawn: Plot | PlotFigure, width: float = _WIDTH
    ) -> Figure:
        """A plot, or a figure less its title, in inches. A wider one is shrunk to fit the page."""
        self._next_step()(1.0)
        page = PlotFigure("", self.state.unit, [[drawn]]) if isinstance(drawn, Plot) else drawn
        return Figure(replace(page, title="", size=(width, height), dpi=180).png(), caption)

    def show(self, value: float, quantity: Quantity = Quantity.LENGTH) -> str:
        return self.state.unit.show(value, quantity)

    def number(self, value: float, quantity: Quantity = Quantity.LENGTH) -> str:
        """For a table whose heading has the unit. What is not known is a dash."""
        return self.show(value, quantity).split()[0].replace("nan", "–")

    def _next_step(self) -> Progress:
        step, self.progress = part(self.progress, 0, _STEP), part(self.progress, _STEP, 1)
        step(0.0)
        return step

"""Foci at several p₀: expected against observed places (figure 4.1), and ε for each interval."""

from collections.abc import Sequence

import numpy as np

from moveout.base import Array, Quantity
from moveout.base.plots import colours, joined
from moveout.methods.lmo import Comparison, Focus, compare
from moveout_app.methods.lmo.marks import EXPECTED
from moveout_app.methods.lmo.table import Numbers
from moveout_app.render.footer import Footer
from moveout_app.render.marks import pen
from moveout_app.render.span import Span
from moveout_app.render.text import plain_label
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_COLUMNS = (
    ("From", Quantity.TIME, "The vertical time of the interval's top."),
    ("To", Quantity.TIME, "The vertical time of its base."),
    ("p₁", Quantity.SLOWNESS, "The lesser p₀."),
    ("p₂", Quantity.SLOWNESS, "The greater p₀."),
    ("v₁", Quantity.VELOCITY, "The interval velocity at p₁."),
    ("v₂", Quantity.VELOCITY, "The interval velocity at p₂."),
    ("ε", Quantity.FRACTION, "1 − v₂²/v₁², which is zero if the interval has one velocity."),
    ("±", Quantity.FRACTION, "The uncertainty of ε: two standard errors."),
)
_VARIES = "ε exceeds its uncertainty: velocity varies in this interval, or a focus is mispicked."
_NEXT_STEP = "Pick the same foci at two or more values of p₀, or press Find at three p₀."


def _comparison(state: State) -> Comparison | None:
    foci = state.work.lmo.foci_at(state.cmp)
    return compare(foci) if len(foci) > 1 else None


def _places(foci: Sequence[Focus]) -> tuple[Array, Array]:
    return np.array([one.half_offset for one in foci]), np.array([one.tau for one in foci])


class CoursesPane(Pane):
    def __init__(self, context: Context, across: Span) -> None:
        super().__init__(context, "Expected and observed")
        self.plot, self.footer = self.watch(PlotView(across, self.links.time, wheel="y")), Footer()
        self._courses = self.plot.curve(pen(colours.NEUTRAL, 1.2))
        self._errors = self.plot.curve(pen(colours.FOCUS, 1.5), 15)
        self.expected = self.plot.points(size=13, pen=pen(EXPECTED, 1.6), brush=None)
        self.observed = self.plot.points(size=7, pen=colours.OUTLINE, brush=colours.FOCUS)
        self.column.addWidget(self.plot)
        self.column.addWidget(self.footer)

    def draw(self, state: State) -> None:
        if not (found := _comparison(state)):
            self.show_empty(_NEXT_STEP)
            return
        self.reveal()
        self.plot.label(
            state.unit, ("Half-offset", Quantity.LENGTH), ("Slant time τ", Quantity.TIME)
        )
        self._courses.setData(*joined(zip(found.courses[0].T, found.courses[1].T, strict=True)))
        self.expected.setData(*_places(found.expected))
        self.observed.setData(*_places(found.observed))
        bars = (
            (one.half_offset + 2 * one.half_offset_error * np.array([-1, 1]), np.full(2, one.tau))
            for one in found.observed
        )
        self._errors.setData(*joined(bars))
        reference = state.unit.show(found.reference, Quantity.SLOWNESS)
        self.footer.show_key(
            ("Observed", colours.FOCUS),
            ("As p₀ grows", colours.NEUTRAL),
            (f"Expected from {reference}", EXPECTED),
        )


class ChangesPane(Pane):
    has_figure = False

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Change with angle, ε")
        self.verdict, self.table = plain_label(wrap=True), Numbers(_COLUMNS)
        self.verdict.setMargin(6)
        self.column.addWidget(self.verdict)
        self.column.addWidget(self.table, 1)

    def draw(self, state: State) -> None:
        if not (found := _comparison(state)):
            self.show_empty(_NEXT_STEP)
            return
        self.reveal()
        self.verdict.setText(found.verdict)
        self.table.fill(state.unit, [(one, _VARIES * one.is_significant) for one in found.changes])

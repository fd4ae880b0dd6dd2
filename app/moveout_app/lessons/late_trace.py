"""Lesson 1: one late trace tilts the t²–x² line."""

import numpy as np

from moveout.base import Quantity, job
from moveout.base.plots import joined
from moveout.synthetic.late_trace import OFFSETS, TIME, LateTrace, late_trace
from moveout.synthetic.uniform import VELOCITY
from moveout_app.lessons.controls import Slider
from moveout_app.lessons.lesson import Lesson
from moveout_app.lessons.style import CABLE, GREY, RESULT, SLOW, THEORY, inked, percent
from moveout_app.lessons.view import CHANGE, OFFSET, OFFSET_SQUARED, SQUARE_KILOMETRE, View
from moveout_app.render.view import Pointer
from moveout_app.shell.panes.pane import Pane

_MOST_DELAY = 0.12


class LateTraceLesson(Lesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "late_trace")
        self.result: LateTrace | None = None
        self._subscription = self.subscribe(self._show)
        self.offset = Slider("Late trace", (OFFSETS.first, OFFSETS.last), 200, OFFSETS.step)
        self.delay = Slider(
            "Delay", (-_MOST_DELAY, _MOST_DELAY), 0.1, 0.002, lambda t: f"{1000 * t:.0f} ms"
        )
        self.add(self.offset, self.delay)

        self.gather = view = View("The gather", OFFSET, ("Time", Quantity.TIME), runs_down=True)
        view.frame((0, OFFSETS.last + 1.2 * OFFSETS.step), (TIME.first, TIME.last))
        self._traces, self.late_wiggle = view.line(GREY, 2.5), view.line(SLOW, 4, 12)
        self._hyperbola = view.line(RESULT, 3, 8)
        view.on_drag(self._drag_time)

        title = f"t²–x²: {inked('- - before', GREY)}, {inked('━ the fit', RESULT)}"
        self.squares = view = View(title, OFFSET_SQUARED, ("t² (s²)", Quantity.NUMBER))
        view.frame((-0.08, 2.7), (0.43, 1.35))
        self.before, self.fit = view.line(GREY, 3, dashed=True), view.line(RESULT, 4, 12)
        self._points, self._late_point = view.dots(GREY), view.dots(SLOW, 20, 21)
        view.on_drag(self._drag_square)

        title = f"Each trace in turn: {inked('● the fit', RESULT)}, {inked('━ linear', THEORY)}"
        self.weights = view = View(title, ("Offset of the late trace", Quantity.LENGTH), CHANGE)
        view.frame((0, OFFSETS.last + OFFSETS.step / 2), (-0.26, 0.26))
        view.rule()
        self._linear, self._fitted = view.line(THEORY, 3), view.dots(RESULT)
        self.chosen, self._pivot = view.dots(SLOW, 20, 21), view.rule(90, CABLE, 2)
        self._pivot_note = view.note("pivot", CABLE, (1, 0))
        view.on_drag(lambda pointer: self.offset.set(pointer.x))

        self.grid.addWidget(self.gather, 0, 0, 2, 1)
        self.grid.addWidget(self.squares, 0, 1)
        self.grid.addWidget(self.weights, 1, 1)
        for index, (height, width) in enumerate(((3, 2), (2, 3))):
            self.grid.setRowStretch(index, height)
            self.grid.setColumnStretch(index, width)

    def ask(self) -> None:
        self._subscription.request(job(late_trace, self.offset.value, self.delay.value))

    def _drag_time(self, pointer: Pointer) -> None:
        self.offset.set(pointer.x)
        if self.result:
            self.delay.set(pointer.y - self.result.gather.times[OFFSETS.nearest(pointer.x)])

    def _drag_square(self, pointer: Pointer) -> None:
        self._drag_time(Pointer((max(pointer.x, 0) * SQUARE_KILOMETRE) ** 0.5, pointer.y**0.5))

    def _show(self, result: LateTrace) -> None:
        self.result, gather, late = result, result.gather, [result.late]
        wiggles = gather.offsets[:, None] + 0.8 * OFFSETS.step * result.traces
        self._traces.setData(*joined((one, TIME.values) for one in np.delete(wiggles, late, 0)))
        self.late_wiggle.setData(wiggles[result.late], TIME.values)
        self._hyperbola.setData(gather.offsets, np.sqrt(gather.fitted_squares))
        across = gather.offsets**2 / SQUARE_KILOMETRE
        self.before.setData(across, gather.times**2)
        self.fit.setData(across, gather.fitted_squares)
        self._points.setData(across, gather.squares)
        self._late_point.setData(across[late], gather.squares[late])
        self._linear.setData(gather.offsets, result.linear)
        self._fitted.setData(gather.offsets, result.fitted)
        self.chosen.setData(gather.offsets[late], result.fitted[late])
        self._pivot.setPos(result.pivot)
        self._pivot_note.setPos(result.pivot, self.weights.plot.down.extent[1])
        self.say(
            _headline(result),
            f"Δw_s = {inked(percent(gather.change), RESULT)}: the stacking velocity goes from "
            f"{VELOCITY:.0f} to {1 / gather.slowness:.0f} m/s.",
        )


def _headline(result: LateTrace) -> str:
    offset, delay = result.gather.offsets[result.late], result.gather.delays[result.late]
    if not delay:
        return "Every trace is on time."
    when = "A late" if delay > 0 else "An early"
    if abs(offset - result.pivot) < OFFSETS.step / 2:
        return f"{when} trace at the pivot hardly tilts the line."
    where = "far" if offset > result.pivot else "near"
    return (
        f"{when} {where} trace {'steepens' if result.gather.change > 0 else 'flattens'} the line."
    )

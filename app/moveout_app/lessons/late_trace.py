"""Lesson 1: one late trace tilts the t²–x² line."""

import numpy as np

from moveout import synthetic
from moveout.base import Job, Quantity, job
from moveout.base.plots import Curve, Plot, PlotAxis, Points, joined, vertical_lines
from moveout_app.lessons.controls import Slider
from moveout_app.lessons.scene import Scene, SceneLesson
from moveout_app.lessons.style import CABLE, GREY, RESULT, SLOW, THEORY, inked, percent
from moveout_app.lessons.view import (
    OFFSET,
    SQUARE_KILOMETRE,
    ZERO_ACROSS,
    LessonView,
    big_dot,
    change_axis,
    note,
    squared_offset_axis,
)
from moveout_app.render.gestures import Pointer
from moveout_app.shell.panes.pane import Pane

_MOST_DELAY = 0.12
_OFFSETS, _TIME = synthetic.LATE_TRACE_OFFSETS, synthetic.LATE_TRACE_TIME


class LateTraceLesson(SceneLesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "late_trace", _scene, swept="offset")
        self.offset = Slider("Late trace", (_OFFSETS.first, _OFFSETS.last), 200, _OFFSETS.step)
        self.delay = Slider(
            "Delay", (-_MOST_DELAY, _MOST_DELAY), 0.1, 0.002, lambda t: f"{1000 * t:.0f} ms"
        )
        self.add(offset=self.offset, delay=self.delay)

        self.gather, self.squares, self.weights = LessonView(True), LessonView(), LessonView()
        self.gather.on_drag(self._drag_time)
        self.squares.on_drag(self._drag_square)
        self.weights.on_drag(lambda pointer: self.offset.set(pointer.x))
        self.arrange(
            [self.gather, self.squares], [self.gather, self.weights], heights=(3, 2), widths=(2, 3)
        )

    def _drag_time(self, pointer: Pointer) -> None:
        self.offset.set(pointer.x)
        if self.result:
            self.delay.set(pointer.y - self.result.gather.times[_OFFSETS.nearest(pointer.x)])

    def _drag_square(self, pointer: Pointer) -> None:
        self._drag_time(Pointer((max(pointer.x, 0) * SQUARE_KILOMETRE) ** 0.5, pointer.y**0.5))


def _scene(offset: float, delay: float) -> Job[Scene]:
    return job(_describe, job(synthetic.delay_one_trace, offset, delay))


def _describe(result: synthetic.LateTrace) -> Scene:
    figures = (
        f"Δwₛ = {inked(percent(result.gather.change), RESULT)}: the stacking velocity goes from "
        f"{synthetic.UNIFORM_VELOCITY:.0f} to {1 / result.gather.slowness:.0f} m/s."
    )
    plots = _gather_plot(result), _squares_plot(result), _weights_plot(result)
    return Scene(_headline(result), figures, plots, result)


def _gather_plot(result: synthetic.LateTrace) -> Plot:
    gather, times = result.gather, _TIME.values
    wiggles = gather.offsets[:, None] + 0.8 * _OFFSETS.step * result.traces
    return Plot(
        PlotAxis(*OFFSET, (0, _OFFSETS.last + 1.2 * _OFFSETS.step)),
        PlotAxis("Time", Quantity.TIME, (_TIME.first, _TIME.last)),
        [
            Curve(gather.offsets, np.sqrt(gather.fitted_squares), RESULT, 3),
            Curve(*joined((one, times) for one in np.delete(wiggles, result.late, 0)), GREY, 2.5),
            Curve(wiggles[result.late], times, SLOW, 4, name="late"),
        ],
        "The gather",
    )


def _squares_plot(result: synthetic.LateTrace) -> Plot:
    gather, across = result.gather, result.gather.offsets**2 / SQUARE_KILOMETRE
    layers = (
        Curve(across, gather.times**2, GREY, 3, is_dashed=True, label="before"),
        Curve(across, gather.fitted_squares, RESULT, 4, label="fit"),
        Points(across, gather.squares, GREY, 11),
        big_dot(across[result.late], gather.squares[result.late], SLOW),
    )
    down = PlotAxis("t² (s²)", extent=(0.43, 1.35))
    return Plot(squared_offset_axis(-0.08, 2.7), down, layers, "t²–x²", runs_down=False)


def _weights_plot(result: synthetic.LateTrace) -> Plot:
    offsets, last = result.gather.offsets, _OFFSETS.last + _OFFSETS.step / 2
    layers = (
        ZERO_ACROSS,
        vertical_lines(result.pivot, CABLE, 2),
        Curve(offsets, result.linear, THEORY, 3, label="linear"),
        Points(offsets, result.fitted, RESULT, 11, label="fit"),
        big_dot(offsets[result.late], result.fitted[result.late], SLOW),
        note(result.pivot, np.inf, "pivot", CABLE, (1.1, 0)),
    )
    across = PlotAxis("Offset of the late trace", Quantity.LENGTH, (0, last))
    return Plot(across, change_axis(-0.26, 0.26), layers, "Each trace in turn", runs_down=False)


def _headline(result: synthetic.LateTrace) -> str:
    offset, delay = result.gather.offsets[result.late], result.gather.delays[result.late]
    if not delay:
        return "Every trace is on time."
    when = "A late" if delay > 0 else "An early"
    if abs(offset - result.pivot) < _OFFSETS.step / 2:
        return f"{when} trace at the pivot hardly tilts the line."
    where = "far" if offset > result.pivot else "near"
    return (
        f"{when} {where} trace {'steepens' if result.gather.change > 0 else 'flattens'} the line."
    )

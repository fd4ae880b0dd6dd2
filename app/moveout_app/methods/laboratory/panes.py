"""The laboratory's earth, and what follows from it: stacking slownesses, inversion and verdict."""

from dataclasses import replace
from typing import Any

import numpy as np

from moveout.base import Job, Unit, job, together
from moveout.base.plots import Curve, Plot, colours
from moveout.earth import Horizon
from moveout.laboratory.experiment import Experiment, Stroke
from moveout.laboratory.lines import invert_picks
from moveout.laboratory.picks import FINE, LIVE, noisy_horizons, stacking_curves
from moveout.laboratory.plots import curves_plot, describe_found, found_plot, truth_plot
from moveout.methods.inversion import AnyInversion
from moveout_app.methods.depth_model.drawing import LayerDrawing
from moveout_app.methods.inversion.verdict import show_verdict, verdict_colour
from moveout_app.methods.laboratory.bench import Bench, Tool
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.span import Span
from moveout_app.render.text import plain_label
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Tick
from moveout_app.shell.panes.forms import Summary
from moveout_app.shell.panes.pane import Pane

_SIGNS = {Tool.SLOW: 1, Tool.FAST: -1, Tool.ERASE: 0}
_CIRCLE = np.exp(1j * np.linspace(0, 2 * np.pi, 41))


class BenchPane(Pane):
    """A pane that draws the bench, whether or not a line is open."""

    def __init__(self, context: Context, title: str, bench: Bench) -> None:
        super().__init__(context, title)
        self.bench = bench
        bench.changed.connect(self.refresh)

    def refresh(self) -> None:
        if self.is_showing:
            self.draw_bench()

    def draw_bench(self) -> None:
        raise NotImplementedError

    def add_tick(self, text: str, tip: str, switch: str) -> Tick:
        """Put one of the bench's switches in the header."""
        tick = Tick(text, tip)
        tick.toggled.connect(lambda is_on: self.bench.update(**{switch: is_on}))
        self.controls.addWidget(tick)
        return tick


class EarthPane(BenchPane):
    def __init__(self, context: Context, bench: Bench) -> None:
        super().__init__(context, "True earth", bench)
        self.plot = self.add_plot(PlotView(Span(), Span()))
        self.read_out_values(self.plot)
        self.velocity = self.add_tick(
            "Velocity", "Show the whole velocity, in place of the paint.", "shows_velocity"
        )
        self._drawing = LayerDrawing(self.plot, bench)
        self._plots = self.subscribe(context.workers.gather, "Painting", self._receive)
        self.plot.on_press = self._press
        self.plot.released.connect(lambda: bench.update(is_in_hand=False))
        self.plot.hovered.connect(self._show_brush)

    def draw_bench(self) -> None:
        bench = self.bench
        self._plots.request(job(truth_plot, bench.experiment, bench.shows_velocity))
        self._drawing.show_handles(bench.tool is Tool.REFLECTORS)
        if bench.tool is Tool.REFLECTORS:
            self._show_brush(None)
        prompt = ": click to start a reflector" * bench.is_starting
        self.caption.setText(self.title + prompt)

    def _receive(self, plot: Plot, _subject: None) -> None:
        self.plot.draw(plot, Unit.METRE)

    def _show_brush(self, pointer: Pointer | None) -> None:
        ring = None
        if pointer and self.bench.tool in _SIGNS:
            points = complex(pointer.x, pointer.y) + self.bench.brush.radius * _CIRCLE
            ring = Curve(points.real, points.imag, colours.NEUTRAL)
        self.plot.set_handle("brush", ring)

    def _press(self, pointer: Pointer) -> Gesture | None:
        bench = self.bench
        bench.is_in_hand = True
        if bench.is_starting:
            return self._drawing.start(pointer, bench.experiment.earth.velocity(0, 0))
        if bench.tool is Tool.REFLECTORS:
            return self._drawing.press(pointer)
        return self._paint(pointer, Tool.ERASE if pointer.is_right else bench.tool)

    def _paint(self, start: Pointer, tool: Tool) -> Gesture:
        brush, before, gesture = self.bench.brush, self.bench.experiment.strokes, object()
        stroke = Stroke((_point(start),), brush.radius, _SIGNS[tool] * brush.strength)
        text = "Erase" if tool is Tool.ERASE else "Paint"

        def drag(to: Pointer) -> None:
            nonlocal stroke
            if (longer := stroke.reaching(_point(to))) is not stroke:
                stroke = longer
                self.bench.edit(text, gesture, strokes=(*before, stroke))

        self.bench.edit(text, gesture, strokes=(*before, stroke))
        return Gesture(drag)


class CurvesPane(BenchPane):
    def __init__(self, context: Context, bench: Bench, along: Span) -> None:
        super().__init__(context, "Stacking slowness", bench)
        self.plot = self.add_plot(PlotView(along, runs_down=False))
        # At rest they share the inversion's rays. Under the mouse they must not wait behind it.
        self._live, self._resting = (
            self.subscribe(worker, "Tracing rays", self._receive)
            for worker in (context.workers.gather, context.workers.line)
        )

    def draw_bench(self) -> None:
        experiment, is_live = self.bench.experiment, self.bench.is_in_hand
        curves = (
            job(stacking_curves, one, LIVE if is_live else FINE)
            for one in (experiment, replace(experiment, strokes=()))
        )
        if is_live:
            self._resting.reset()
            self._live.request(job(curves_plot, *curves))
        else:
            self._live.reset()
            self._resting.request(job(curves_plot, *curves, _picks(experiment)))

    def _receive(self, plot: Plot, _subject: None) -> None:
        self.caption.setText(plot.title)
        self.plot.draw(replace(plot, title=""), Unit.METRE)


class _InvertingPane(BenchPane):
    """It waits while the mouse is down, and is marked as outdated until its result is in."""

    def __init__(self, context: Context, title: str, bench: Bench) -> None:
        super().__init__(context, title, bench)
        self._results = self.subscribe(context.workers.line, "Inverting", self._receive)
        self._shown: Job | None = None
        self.show_empty("Inverting…")

    def describe(self, inversion: Job[AnyInversion]) -> Job:
        raise NotImplementedError

    def show_result(self, result: Any) -> None:
        raise NotImplementedError

    def draw_bench(self) -> None:
        experiment = self.bench.experiment
        given = _picks(experiment), experiment.recording.offsets, self.bench.is_linear
        wanted = self.describe(job(invert_picks, *given))
        self.mark_outdated(self._shown not in (None, wanted), "It follows when you let go.")
        if self.bench.is_in_hand:
            self._results.reset()
        else:
            self._results.request(wanted, wanted)

    def _receive(self, result: Any, shown: Job) -> None:
        self._shown = shown
        self.mark_outdated(False)
        self.show_result(result)


class FoundPane(_InvertingPane):
    def __init__(self, context: Context, bench: Bench, earth: PlotView) -> None:
        super().__init__(context, "Inverted earth", bench)
        self.plot = self.add_plot(PlotView(earth.across, earth.down))
        self.read_out_values(self.plot)
        self.linear = self.add_tick(
            "Linear",
            "Toldi's single step about flat layers, in place of the iteration.",
            "is_linear",
        )

    def describe(self, inversion: Job[AnyInversion]) -> Job[Plot]:
        return job(found_plot, self.bench.experiment, inversion, self.bench.shows_velocity)

    def show_result(self, plot: Plot) -> None:
        self.plot.draw(plot, Unit.METRE)


class VerdictPane(_InvertingPane):
    has_figure = False

    def __init__(self, context: Context, bench: Bench) -> None:
        super().__init__(context, "Verdict and score", bench)
        self.headline, self.summary = plain_label(wrap=True), Summary()
        self.column.addWidget(self.headline)
        self.column.addWidget(self.summary, 1)

    def describe(self, inversion: Job[AnyInversion]) -> Job:
        return together(inversion, job(describe_found, self.bench.experiment, inversion))

    def show_result(self, result: tuple[AnyInversion, list[str]]) -> None:
        inversion, (headline, *paragraphs) = result
        show_verdict(self.headline, headline, verdict_colour(inversion))
        self.summary.say(*paragraphs)


def _picks(experiment: Experiment) -> Job[tuple[Horizon, ...]]:
    return job(noisy_horizons, job(stacking_curves, experiment, FINE), experiment.recording.noise)


def _point(pointer: Pointer) -> tuple[float, float]:
    """To the metre, which keeps an earth's file short."""
    return float(round(pointer.x)), float(round(pointer.y))

"""Lesson 4: how far the linear theory holds, and what two cables can recover."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal

from moveout import synthetic
from moveout.base import Job, Panel, counted, job, require, together
from moveout.base.plots import Picture, vertical_lines
from moveout_app.lessons.controls import Options, Slider, per_cent
from moveout_app.lessons.lesson import Lesson
from moveout_app.lessons.study_plots import (
    CABLE_COLOURS,
    curves_plot,
    depth_cut_plot,
    growth_plot,
    model_picture,
    model_plot,
)
from moveout_app.lessons.style import GREY, THEORY, inked
from moveout_app.lessons.view import LessonView
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.span import Span
from moveout_app.shell.panes.pane import Pane

MOST_ZONES = 8
_GRAB_PIXELS, _SIZES = 12, (25, 2000)


class _Zones(QObject):
    """The zones, as a control that is set by dragging. In a file each is a list of its fields."""

    changed = Signal()

    def __init__(self, first: tuple[synthetic.Zone, ...]) -> None:
        super().__init__()
        self.value = self.first = first

    def set(self, value: tuple[synthetic.Zone, ...]) -> None:
        self.value = value
        self.changed.emit()

    def parsed(self, stored: Any) -> tuple[synthetic.Zone, ...]:
        require(
            isinstance(stored, list) and len(stored) <= MOST_ZONES and all(map(_is_zone, stored)),
            f"must be up to {MOST_ZONES} lists of a distance and a depth within the model, a width "
            f"and a height from {_SIZES[0]} to {_SIZES[1]} m, and 1 for slow or -1 for fast",
        )
        return tuple(synthetic.Zone(*one) for one in stored)


def _is_zone(stored: object) -> bool:
    match stored:
        case [int() | float() as y, int() | float() as z, int() | float() as width,
              int() | float() as height, 1 | -1]:  # fmt: skip
            sizes = all(_SIZES[0] <= one <= _SIZES[1] for one in (width, height))
            return sizes and (y, z) == _within_model(y, z)
    return False


def _within_model(y: float, z: float) -> tuple[float, float]:
    deepest = synthetic.toldi_study().depths[-1]
    return max(0.0, min(y, synthetic.STUDY_LINE.last)), max(0.0, min(z, deepest))


class ModelStudyLesson(Lesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "model_study")
        self._store, self._first = pane.store, synthetic.toldi_study()
        self._zones, self._chosen = _Zones(self._first.zones), 0
        self.comparison: synthetic.LinearComparison | None = None
        self._series: Sequence[synthetic.LinearComparison] = ()
        self.models: tuple[Panel, ...] = ()
        self._model_subscription, self._forward_subscription = (
            self.subscribe(self._show_model),
            self.subscribe(self._compare),
        )
        self._inverse_subscription = self.subscribe(self._show_inversions)
        self.stage = Options(("Forward", "Inversion"))
        limits = synthetic.STUDY_STRENGTHS[0], synthetic.STUDY_STRENGTHS[-1]
        self.strength = Slider("Peak Δwᵢₙ / w", limits, self._first.strength, 0.01, per_cent)
        self.damping = Slider("Damping", (0.01, 0.2), synthetic.STUDY_DAMPING, 0.01, per_cent)
        self.add(stage=self.stage, strength=self.strength, damping=self.damping, zones=self._zones)
        self._lay_out()
        self._growth_subscription = self.subscribe(self._show_growth, self.workers.line)
        self.stage.changed.connect(self._change_stage)
        self._change_stage()

    @property
    def zones(self) -> tuple[synthetic.Zone, ...]:
        return self._zones.value

    @property
    def _is_inverse(self) -> bool:
        return self.stage.value == "Inversion"

    @property
    def study(self) -> synthetic.Study:
        return replace(self._first, zones=self.zones, strength=self.strength.value)

    def ask(self) -> None:
        study = self.study
        truth = job(synthetic.true_model, study)
        self._show_model(self.model.plot.picture)
        self._model_subscription.request(job(model_picture, truth, study.strength))
        if self._is_inverse:
            inversions = (self._inversion(cable) for cable in synthetic.STUDY_CABLES)
            self._inverse_subscription.request(together(truth, *inversions), self._chosen)
        else:
            self._forward_subscription.request(job(synthetic.compare_with_rays, study))
            if not self.model.plot.is_pressed:
                self._growth_subscription.request(
                    job(synthetic.comparisons_by_strength, study.background, study.zones)
                )

    def restore(self, stored: Mapping[str, Any]) -> None:
        self._chosen = 0
        super().restore(stored)

    def _lay_out(self) -> None:
        along = Span()
        self.model, *self.inverted = (LessonView(True, along, has_bar=True) for _ in range(3))
        self.curves, self.growth, self.depth_cut = (LessonView() for _ in range(3))
        self.model.on_press(self._press)
        self.model.plot.released.connect(self.changed)
        self.grid.addWidget(self.model, 0, 0)
        self.grid.addWidget(self.curves, 0, 1, 2, 1)
        for view in (self.growth, self.depth_cut):
            self.grid.addWidget(view, 1, 0)
        for index, section in enumerate(self.inverted):
            self.grid.addWidget(section, index, 1)
            self.grid.setRowStretch(index, 1)
            self.grid.setColumnStretch(index, 1)

    def _change_stage(self) -> None:
        self.stop()
        for view in (self.curves, self.growth):
            view.setVisible(not self._is_inverse)
        for item in (self.depth_cut, *self.inverted, self.damping):
            item.setVisible(self._is_inverse)
        self.say("Working…", "")
        self.changed.emit()

    def _inversion(self, cable: float) -> Job:
        decomposition = job(synthetic.study_decomposition, self._first.background, cable)
        changes = job(synthetic.traced_changes, self.study, cable)
        return job(synthetic.invert_changes, decomposition, changes, self.damping.value)

    @property
    def _cut_zone(self) -> synthetic.Zone:
        return (self.zones or self._first.zones)[self._chosen]

    def _zone_at(self, pointer: Pointer) -> int | None:
        across, down = (_GRAB_PIXELS * size for size in self.model.plot.pixel)
        gaps = [
            np.hypot(
                (pointer.x - one.y) / max(1.2 * one.width, across),
                (pointer.y - one.z) / max(1.2 * one.height, down),
            )
            for one in self.zones
        ]
        return int(np.argmin(gaps)) if gaps and min(gaps) <= 1 else None

    def _press(self, pointer: Pointer) -> Gesture | None:
        index = self._zone_at(pointer)
        if pointer.is_right:
            if index is not None:
                self._chosen = 0
                self._zones.set(self.zones[:index] + self.zones[index + 1 :])
            return None
        if index is None:
            if len(self.zones) == MOST_ZONES:
                self._store.said.emit(f"The model holds {MOST_ZONES} zones. Remove one first.")
                return None
            index = len(self.zones)
            place, sign = _within_model(pointer.x, pointer.y), -1 if pointer.shift else 1
            self._zones.set((*self.zones, synthetic.Zone(*place, sign=sign)))
        self._chosen = index
        self.changed.emit()
        return Gesture(drag=self._move)

    def _move(self, pointer: Pointer) -> None:
        zones, (y, z) = list(self.zones), _within_model(pointer.x, pointer.y)
        zones[self._chosen] = zones[self._chosen]._replace(y=y, z=z)
        self._zones.set(tuple(zones))

    def _show_model(self, picture: Picture | None) -> None:
        """The outlines follow a drag at once, and the picture when it is ready."""
        if picture:
            plot = model_plot("The model, and its six reflectors", picture, self.study)
            cut = [self._cut_zone.y] * self._is_inverse
            self.model.draw(plot.adding(vertical_lines(cut, GREY, 2)))

    def _show_growth(self, series: Sequence[synthetic.LinearComparison]) -> None:
        self._series = series
        if self.comparison:
            self.growth.draw(growth_plot(series, self.comparison))

    def _compare(self, found: synthetic.LinearComparison) -> None:
        self.comparison = found
        depths = self._first.depths
        self.curves.draw(curves_plot(found, depths))
        self._show_growth(self._series)
        gradient, constant = (
            per_cent(found.misfit(one)) for one in (found.gradient, found.constant)
        )
        self.say(
            f"The traveltime anomaly reaches {found.delay:.1%}."
            + f" No wₛ fits {counted(found.falling, 'gather')}." * bool(found.falling)
            if self.zones
            else "The model is empty. Click in it to add a zone.",
            f"Linear Δwₛ errs by {inked(gradient, THEORY)} in v(z), and {inked(constant, GREY)} "
            "in a constant background.",
        )

    def _show_inversions(self, models: tuple[Panel, ...]) -> None:
        self.models, zone = models, self._cut_zone
        for view, model, cable in zip(
            self.inverted, models[1:], synthetic.STUDY_CABLES, strict=True
        ):
            picture = model_picture(model, self.strength.value / 2)
            view.draw(model_plot(f"Inverted with a {cable:.0f} m cable", picture, self.study))
        self.depth_cut.draw(depth_cut_plot(models, zone))
        true, *found = (
            one.values[one.across.nearest(zone.y), one.down.nearest(zone.z)] for one in models
        )
        short, long = (
            inked(f"{value:.1%}", ink) for value, ink in zip(found, CABLE_COLOURS, strict=True)
        )
        self.say(
            f"At {zone.y:.0f} m along and {zone.z:.0f} m down, Δwᵢₙ is {true:.1%}.",
            f"The short cable recovers {short}, and the long one {long}.",
        )

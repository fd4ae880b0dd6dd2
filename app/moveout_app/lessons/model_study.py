"""Lesson 4: how far the linear theory holds, and what two cables can recover."""

from dataclasses import replace

import numpy as np

from moveout.base import Job, Panel, counted, job
from moveout.synthetic import model_study as core
from moveout.synthetic.model_study import CABLES, STRENGTHS, Comparison, Study, Zone
from moveout_app.lessons.controls import Options, Slider
from moveout_app.lessons.lesson import Lesson
from moveout_app.lessons.study_views import CABLE_INKS, CurvesView, DepthView, GrowthView, ModelView
from moveout_app.lessons.style import GREY, THEORY, inked
from moveout_app.render.span import Span
from moveout_app.render.view import Gesture, Pointer
from moveout_app.shell.panes.pane import Pane

MOST_ZONES = 8
_GRAB_PIXELS = 12


def _per_cent(fraction: float) -> str:
    return f"{fraction:.0%}"


def _together(*results: object) -> tuple[object, ...]:
    return results


class ModelStudyLesson(Lesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "model_study")
        self._store, self._first = pane.store, core.toldi_study()
        self.zones, self._chosen = self._first.zones, 0
        self.comparison: Comparison | None = None
        self.models: tuple[Panel, ...] = ()
        self._model_subscription, self._forward_subscription = (
            self.subscribe(self._show_model),
            self.subscribe(self._compare),
        )
        self._inverse_subscription = self.subscribe(self._show_inversions)
        self.stage = Options(("Forward", "Inversion"))
        limits = STRENGTHS[0], STRENGTHS[-1]
        self.strength = Slider("Peak Δw_in / w", limits, self._first.strength, 0.01, _per_cent)
        self.damping = Slider("Damping", (0.01, 0.2), core.DAMPING, 0.01, _per_cent)
        self.add(self.stage.row, self.strength, self.damping)
        self._lay_out()
        self._growth_subscription = self.subscribe(self.growth.show_growth, self.workers.line)
        self.stage.idClicked.connect(self._change_stage)
        self._change_stage()

    @property
    def study(self) -> Study:
        return replace(self._first, zones=self.zones, strength=self.strength.value)

    def ask(self) -> None:
        study = self.study
        truth = job(core.true_model, study)
        self.model.outline(study)
        self._cut_line.setPos(self._cut_zone.y)
        self._model_subscription.request(truth)
        if self.stage.checkedId():
            inversions = (self._inversion(cable) for cable in CABLES)
            self._inverse_subscription.request(job(_together, truth, *inversions), self._chosen)
        else:
            self._forward_subscription.request(job(core.compare, study))
            if not self.model.plot.is_pressed:
                self._growth_subscription.request(job(core.growth, study.background, study.zones))

    def reset(self) -> None:
        self.zones, self._chosen = self._first.zones, 0
        super().reset()
        self.changed.emit()

    def _lay_out(self) -> None:
        along = Span()
        self.model = ModelView("The model, and its six reflectors", along)
        self.curves, self.growth, self.depth_cut = CurvesView(), GrowthView(), DepthView()
        self.inverted = [
            ModelView(f"Inverted with a {inked(f'{cable:.0f} m', ink)} cable", along)
            for cable, ink in zip(CABLES, CABLE_INKS, strict=True)
        ]
        self._cut_line = self.model.rule(90, GREY, 2)
        self.model.on_drag(self._move)
        self.model.plot.on_press = self._press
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
        self.rest()
        is_inverse = bool(self.stage.checkedId())
        for view in (self.curves, self.growth):
            view.setVisible(not is_inverse)
        for item in (self.depth_cut, *self.inverted, self.damping, self._cut_line):
            item.setVisible(is_inverse)
        self.say("Working…", "")
        self.changed.emit()

    def _inversion(self, cable: float) -> Job:
        decomposition = job(core.study_decomposition, self._first.background, cable)
        changes = job(core.traced_changes, self.study, cable)
        return job(core.recover, decomposition, changes, self.damping.value)

    @property
    def _cut_zone(self) -> Zone:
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
                self.zones, self._chosen = self.zones[:index] + self.zones[index + 1 :], 0
            return None
        if index is None:
            if len(self.zones) == MOST_ZONES:
                self._store.said.emit(f"The model holds {MOST_ZONES} zones. Remove one first.")
                return None
            index = len(self.zones)
            self.zones += (Zone(pointer.x, pointer.y, sign=-1 if pointer.shift else 1),)
        self._chosen = index
        self.changed.emit()
        return Gesture(drag=self._move)

    def _move(self, pointer: Pointer) -> None:
        zones = list(self.zones)
        zones[self._chosen] = zones[self._chosen]._replace(y=pointer.x, z=pointer.y)
        self.zones = tuple(zones)
        self.changed.emit()

    def _show_model(self, model: Panel) -> None:
        self.model.show_model(model, self.strength.value)

    def _compare(self, found: Comparison) -> None:
        self.comparison = found
        self.curves.show_comparison(found, [one.depth for one in self._first.background.reflectors])
        self.growth.mark(found)
        gradient, constant = (
            _per_cent(found.misfit(one)) for one in (found.gradient, found.constant)
        )
        self.say(
            f"The traveltime anomaly reaches {found.delay:.1%}."
            + f" No w_s fits {counted(found.falling, 'gather')}." * bool(found.falling)
            if self.zones
            else "The model is empty. Click in it to add a zone.",
            f"Linear Δw_s errs by {inked(gradient, THEORY)} in v(z), and {inked(constant, GREY)} "
            "in a constant background.",
        )

    def _show_inversions(self, models: tuple[Panel, ...]) -> None:
        self.models, zone = models, self._cut_zone
        for view, model in zip(self.inverted, models[1:], strict=True):
            view.outline(self.study)
            view.show_model(model, self.strength.value / 2)
        self.depth_cut.show_cuts(models, zone)
        true, *found = (
            one.values[one.across.nearest(zone.y), one.down.nearest(zone.z)] for one in models
        )
        short, long = (
            inked(f"{value:.1%}", ink) for value, ink in zip(found, CABLE_INKS, strict=True)
        )
        self.say(
            f"At {zone.y:.0f} m along and {zone.z:.0f} m down, Δw_in is {true:.1%}.",
            f"The short cable recovers {short}, and the long one {long}.",
        )

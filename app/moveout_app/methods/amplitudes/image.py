"""One shot's β, on which reflectors are picked."""

from functools import partial

from moveout.base import Job, Quantity, job, together
from moveout.base.plots import Picture, colours
from moveout.earth import Knot
from moveout.methods.amplitudes import (
    PickingImage,
    amplitude_plan,
    pick_reflector,
    picking_image,
    picking_picture,
    reflector_outline,
    reflectors_plot,
)
from moveout.methods.migration import MigrationPlan
from moveout_app.methods.amplitudes.base import AmplitudePane, ChosenReflector
from moveout_app.render import knots
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.model_choice import SourceChoice
from moveout_app.shell.state.state import State


class ReflectorsPane(AmplitudePane):
    shows_estimates = False  # The picks must stay in reach when their measuring fails.

    def __init__(self, context: Context, selection: ChosenReflector) -> None:
        super().__init__(context, selection, "One shot's β")
        self.plot = self.add_plot(PlotView())
        self.controls.addWidget(SourceChoice(self.store))
        self.shot: PickingImage | None = None
        self._picture: Picture | None = None
        self._shown: tuple[Job[MigrationPlan], Job[PickingImage]] | None = None
        self._inverting = self.subscribe(
            context.workers.line, "Inverting the shot", self._take_shot
        )
        self.plot.on_press = self._press

    def forget(self) -> None:
        super().forget()
        self.shot = self._shown = None

    def draw_shot(self, state: State) -> None:
        line = state.session
        shot = picking_image(line, at=self.source)
        picture = job(picking_picture, shot.part("image"))
        self._inverting.request(together(shot, picture), (amplitude_plan(line), shot))
        self.measure()
        self._draw(state)

    def _take_shot(self, found: tuple[PickingImage, Picture], jobs: tuple[Job, Job]) -> None:
        (self.shot, self._picture), self._shown = found, jobs
        place = self.store.state.unit.show(self.shot.source, Quantity.LENGTH)
        self.caption.setText(f"β of the shot at {place}")
        self.refresh()

    def _draw(self, state: State) -> None:
        if not (self.shot and self._picture):
            return
        reflectors = state.work.amplitudes.reflectors
        estimates = self.analysis.estimates if self.analysis else ()
        plot = reflectors_plot(self._picture, self.shot.source, reflectors, estimates)
        self.plot.draw(plot, state.unit)
        chosen = reflectors[self.selection.index] if reflectors else ()
        self.plot.set_handle("points", knots.handles(chosen, colours.PICK, 10, state.selected))

    def _press(self, pointer: Pointer) -> Gesture | None:
        state, chosen = self.store.state, self.selection.index
        reflectors = state.work.amplitudes.reflectors
        for index in sorted(range(len(reflectors)), key=lambda index: index != chosen):
            curve, commit = reflectors[index], partial(self.selection.edit, index)
            gesture = knots.grab_point(self.plot, pointer, curve, commit)
            outline = reflector_outline(curve, self.plot.across.extent)
            if not gesture and self.plot.grabbed(pointer, *outline) is not None:
                drag = knots.shifting(pointer, curve, commit)
                gesture = (
                    Gesture(click=self.selection.delete) if pointer.is_right else Gesture(drag)
                )
            if gesture:
                self.selection.choose(index)
                return gesture
        if pointer.is_right:
            return None
        if state.view.snap != pointer.shift:
            return Gesture(click=partial(self._follow, pointer))
        point = Knot(pointer.x, max(pointer.y, 0))
        longer = knots.with_point(reflectors[chosen] if reflectors else (), point)
        return Gesture(click=partial(self.selection.edit, chosen, "Add point", longer, None, point))

    def _follow(self, pointer: Pointer) -> None:
        def adopt(curve: knots.Curve) -> None:
            reflectors = self.store.state.work.amplitudes.reflectors
            index = reflectors.index(curve) if curve in reflectors else len(reflectors)
            self.selection.edit(index, "Pick reflector", curve)
            self.selection.choose(index)

        if self._shown:
            picking = job(pick_reflector, *self._shown, pointer.x, max(pointer.y, 0))
            self.context.tasks.start("Following the reflector", lambda: picking, adopt)

"""One shot's β, on which reflectors are picked."""

from functools import partial

import numpy as np

from moveout.base import Job, Quantity, job
from moveout.base.plots import Picture, colours, joined
from moveout.earth import Knot, curve_outline
from moveout.methods.amplitudes import Record, pick_reflector, top_down
from moveout_app.methods.amplitudes import jobs as amplitude_recipes
from moveout_app.methods.amplitudes.base import AmplitudePane, Selection, set_amplitudes
from moveout_app.render import knots
from moveout_app.render.curves import LabelItems
from moveout_app.render.footer import Footer
from moveout_app.render.images import PictureItem
from moveout_app.render.marks import pen
from moveout_app.render.view import Gesture, PlotView, Pointer
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.model_choice import SourceChoice
from moveout_app.shell.state.state import State


class ShotImagePane(AmplitudePane):
    shows_estimates = False  # The picks must stay in reach when their measuring fails.

    def __init__(self, context: Context, selection: Selection) -> None:
        super().__init__(context, selection, "One shot's β")
        self.plot, self.footer = self.watch(PlotView()), Footer()
        self.plot.down_axis.setWidth(66)  # Room for five digits beside the name.
        self.image = PictureItem(self.plot)
        self.reflectors = self.plot.curve(pen(colours.AUTOMATIC, 1.5, dashed=True))
        self.lit = self.plot.curve(pen(colours.MUTE, 2.5), 11)
        self._names = LabelItems(self.plot, "#000000a0", (1.6, 0.5))
        self._source = self.plot.marker()
        self.column.addWidget(self.plot)
        self.column.addWidget(self.footer)
        self.controls.addWidget(SourceChoice(self.store))
        self.record: Record | None = None
        self._inverted: Job | None = None
        self._inverting = self.subscribe(
            context.workers.line, "Inverting the shot", self._take_record
        )
        self.plot.on_press = self._press

    def forget(self) -> None:
        super().forget()
        self.record = None

    def draw_shot(self, state: State, planned: Job) -> None:
        inverted = amplitude_recipes.record(planned, self.shot, state.work.amplitudes)
        self._inverting.request(amplitude_recipes.record_picture(inverted), inverted)
        self.measure()
        self._draw_reflectors(state)

    def _take_record(self, found: tuple[Record, Picture], inverted: Job) -> None:
        (self.record, picture), self._inverted, unit = found, inverted, self.store.state.unit
        self.plot.across.set_extent(*picture.across)
        self.plot.down.set_extent(*picture.down)
        self.image.show(picture, unit, colours.GREYS)
        self.footer.show_scale(picture, unit, colours.GREYS)
        self._source.setPos(self.record.source)
        self.caption.setText(f"β of the shot at {unit.show(self.record.source, Quantity.LENGTH)}")
        self.refresh()

    def _draw_reflectors(self, state: State) -> None:
        reflectors = state.work.amplitudes.reflectors
        self.reflectors.setData(*joined(map(self._outline, reflectors)))
        chosen = reflectors[self.selection.index] if reflectors else ()
        self.plot.set_handle("points", knots.handles(chosen, colours.PICK, 10, state.selected))
        ordered = enumerate((reflectors[index] for index in top_down(reflectors)), 1)
        self._names.show((curve[0].y, curve[0].z, str(number)) for number, curve in ordered)
        lit = []
        for one in self.analysis.estimates if self.analysis and self.record else ():
            own = one.peaks.sources == self._source.value()
            lit.append((one.peaks.y[own], np.where(one.illuminated, one.peaks.z, np.nan)[own]))
        self.lit.setData(*joined(lit))

    def _outline(self, curve: knots.Curve) -> tuple[np.ndarray, np.ndarray]:
        ends = (curve[0].y, curve[-1].y) if curve[1:] else self.plot.across.extent
        return curve_outline(curve, *ends)

    def _press(self, pointer: Pointer) -> Gesture | None:
        state, chosen = self.store.state, self.selection.index
        reflectors = state.work.amplitudes.reflectors
        for index in sorted(range(len(reflectors)), key=lambda index: index != chosen):
            curve, commit = reflectors[index], partial(self._commit, index)
            gesture = knots.grab_point(self.plot, pointer, curve, commit)
            if not gesture and self.plot.grabbed(pointer, *self._outline(curve)) is not None:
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
        return Gesture(click=partial(self._commit, chosen, "Add point", longer, None, point))

    def _commit(
        self, index: int, text: str, curve: knots.Curve, gesture: object, held: Knot | None
    ) -> None:
        changed = self.store.state.work.amplitudes.changing(index, curve)
        set_amplitudes(self.store, text, changed, gesture, held)

    def _follow(self, pointer: Pointer) -> None:
        def adopt(curve: knots.Curve) -> None:
            reflectors = self.store.state.work.amplitudes.reflectors
            index = reflectors.index(curve) if curve in reflectors else len(reflectors)
            self._commit(index, "Pick reflector", curve, None, None)
            self.selection.choose(index)

        if self._inverted:
            planned = self._inverted.arguments[0]
            picking = job(pick_reflector, planned, self._inverted, pointer.x, max(pointer.y, 0))
            self.context.tasks.start("Following the reflector", lambda: picking, adopt)

"""The inverted model, with the horizons over it and cross-sections at the cursor."""

from dataclasses import replace

import numpy as np
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout

from moveout.base import Quantity
from moveout.base.plots import Figure, Picture
from moveout.earth import Horizon, Well
from moveout.methods.horizons import followed_horizons, unused_horizon_name
from moveout.methods.inversion import (
    AnyInversion,
    Inversion,
    IteratedInversion,
    Reason,
    depth_profile_plot,
    error_picture,
    inversion_plot,
    layer_profile_plot,
    model_picture,
    reason_curve,
    under_verdict,
)
from moveout.methods.wells import wells_on_section
from moveout_app.cli.calls import Call, call
from moveout_app.methods.inversion.iterations import Iterations, is_final
from moveout_app.render.footer import Footer
from moveout_app.render.gestures import Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo, Tick
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import State

_FORMS = {"Slowness": "anomaly", "Per cent": "relative", "Total velocity": "velocity"}
_ERROR = "Velocity error"
FIND = "Find horizons and invert"


def find_horizons(context: Context) -> None:
    """Add the strong, continuous reflectors that are not horizons yet, as one undo step."""
    store = context.store

    def add(found: tuple[Horizon, ...]) -> None:
        horizons = [*store.state.work.horizons]  # The user may have added some meanwhile.
        for one in found:
            horizons.append(replace(one, name=unused_horizon_name(h.name for h in horizons)))
        edits.set_horizons(store, "Find horizons", horizons)
        times = ", ".join(f"{one.time:.2f}" for one in found)
        store.said.emit(
            f"Found horizons at {times} s." if found else "No more horizons were found."
        )

    context.tasks.start("Finding horizons", lambda: followed_horizons(store.state.session), add)


class InversionPane(Pane):
    """A view of the current inversion. All of them share one job, and so one solution."""

    is_by_distance = True
    shows_iterations = False
    next_step = "This appears once there are horizons."

    def __init__(self, context: Context, title: str) -> None:
        super().__init__(context, title)
        self.inversion: AnyInversion | None = None
        self._iterations = Iterations(context.workers, self.subscribe, self._receive)

    def command(self) -> Call:
        return call("invert")

    def show_inversion(self, inversion: AnyInversion) -> None:
        raise NotImplementedError

    def forget(self) -> None:
        self.inversion = None
        self._iterations.forget()

    def draw(self, state: State) -> None:
        if not state.work.horizons:
            self.forget()
            self.show_next_step()
            return
        if self.notice == self.next_step:
            self.show_empty("Inverting…")
        self.show_waiting("Inverting…")
        self._iterations.follow(state)

    def show_next_step(self) -> None:
        self.show_empty(self.next_step)

    def show_again(self) -> None:
        if self.inversion:
            self.show_inversion(self.inversion)
            self.refresh()

    def _receive(self, inversion: AnyInversion) -> None:
        if not (self.shows_iterations or is_final(inversion)):
            return
        self.inversion, y, bottom = inversion, inversion.anomaly.across.values, inversion.edges[-1]
        self.links.distance.set_extent(y[0], y[-1])
        if isinstance(inversion, Inversion):
            self.links.depth.set_extent(0, bottom)
        elif not 1 <= self.links.depth.extent[1] / bottom < 1.1:  # The zoom outlasts small moves.
            self.links.depth.set_extent(0, 1.03 * bottom)
        self.show_again()


class ModelPane(InversionPane):
    shows_iterations = True
    next_step = (
        "Moveout can find the strong, continuous reflectors and invert them. Or follow your own on "
        "the Horizons page."
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Anomaly Δwᵢₙ")
        distance, depth = self.links.distance, self.links.depth
        self.plot = self.watch(PlotView(distance, depth))
        self.vertical = self.watch(PlotView(down=depth, wheel="y"))
        self.lateral = self.watch(PlotView(distance, runs_down=False, wheel="x"))
        self.lateral.frame.set_margins(0, 8, 8, 6)
        self.vertical.frame.set_margins(16, 2, 16, 6)
        self.footer = Footer(self.plot)
        self.body.setBackgroundRole(QPalette.ColorRole.Base)
        self.body.setAutoFillBackground(True)
        grid = QGridLayout()
        grid.addWidget(self.plot, 0, 0)
        grid.addWidget(self.vertical, 0, 1)
        grid.addWidget(self.lateral, 1, 0)
        for index, stretch in enumerate((5, 2)):
            grid.setRowStretch(index, stretch)
            grid.setColumnStretch(index, 2 * stretch - index)
        self.column.addLayout(grid)
        self.column.addWidget(self.footer)
        self.give_way(self.vertical, self.lateral, below=(420, 420))
        self.form = Combo(
            _FORMS, "The anomaly, the whole velocity, or one standard deviation of it."
        )
        self.form.activated.connect(self.show_again)
        tip = "Veil where the picks say too little to read the model."
        self.veil_switch = Tick("Veil", tip, True)
        tip = "Show it through the model. It fits the horizons only if it was made in this model."
        self.image_switch = Tick("Last migration", tip, True)
        for switch in (self.image_switch, self.veil_switch):
            switch.toggled.connect(self.show_again)
            self.controls.addWidget(switch)
        self.controls.addWidget(self.form)
        self.image_switch.hide()
        self._image: Picture | None = None
        self._wells: tuple[Well, ...] = ()
        self.mark_cmp(self.plot, self.lateral)
        self.plot.hovered.connect(self._cut)

    def figure(self) -> Figure:
        shown, figure = self.inversion, super().figure()
        return under_verdict(figure, shown) if isinstance(shown, IteratedInversion) else figure

    def show_next_step(self) -> None:
        self.show_empty(self.next_step, FIND, lambda: find_horizons(self.context))

    def show_inversion(self, inversion: AnyInversion) -> None:
        is_iterated, form = isinstance(inversion, IteratedInversion), self.form.currentText()
        self.form.offer([*_FORMS, *[_ERROR] * is_iterated], form)
        if isinstance(inversion, IteratedInversion) and form == _ERROR and inversion.is_final:
            picture = error_picture(inversion.velocity_error)
        else:  # An iteration on the way has no error yet.
            picture = model_picture(getattr(inversion, _FORMS.get(form, "anomaly")))
        self._image = self.links.depth_image
        self.image_switch.setVisible(self._image is not None)
        image = self._image if self.image_switch.isChecked() else None
        described = inversion_plot(inversion, picture, self.veil_switch.isChecked(), image)
        state = self.store.state
        self._wells = state.work.wells
        self.plot.draw(described.adding(*wells_on_section(state.session)), state.unit)
        name = picture.panel.name if picture.panel.quantity is Quantity.VELOCITY else self.title
        self.caption.setText(name + ", horizons ± 2σ" * bool(described.layer("errors")))
        is_long = isinstance(inversion, Inversion) and inversion.is_long
        self.veil_switch.setText("Veil" + " in the stretch" * is_long)

    def draw(self, state: State) -> None:
        super().draw(state)
        shown, reason = self.inversion, state.selected
        if shown and (self._image is not self.links.depth_image or self._wells != state.work.wells):
            self.show_inversion(shown)
        mark = None
        if isinstance(shown, IteratedInversion) and isinstance(reason, Reason):
            mark = reason_curve(shown, reason) if reason in shown.reasons else None
        self.plot.set_handle("reason", mark)
        self._cut(None)

    def _cut(self, pointer: Pointer | None) -> None:
        """Through the pointer; or else through the current CMP and the strongest layer."""
        if not (self.inversion and self.plot.picture):
            return
        panel, unit = self.plot.picture.panel, self.plot.unit
        strongest = int(np.abs(self.inversion.relative.values).max(axis=0).argmax())
        column = panel.across.nearest(pointer.x if pointer else self.store.state.position)
        layer = panel.down.nearest(pointer.y) if pointer else strongest
        edges = self.inversion.edges
        self.vertical.draw(depth_profile_plot(panel, column, edges, unit), unit)
        self.lateral.draw(layer_profile_plot(panel, layer, unit), unit)
        if pointer:
            value = unit.show(panel.values[column, layer], panel.quantity)
            self.links.readout.emit(f"{self.plot.describe(pointer)}    {panel.name} {value}")

"""The chosen velocity model, with the drawn interfaces over it and a profile at the cursor."""

from dataclasses import replace

from PySide6.QtWidgets import QHBoxLayout

from moveout.base import Panel, Quantity, job, together
from moveout.base.plots import Picture, colours, range_picture, vertical_lines
from moveout.earth import values_along
from moveout.methods.depth_model import (
    Model,
    ModelSource,
    chosen_model,
    depth_model_plot,
    describe_model_source,
    velocity_profile_plot,
    why_no_model,
)
from moveout.methods.wells import (
    Borehole,
    boreholes_of,
    nearest_borehole,
    profile_layers,
    section_layers,
)
from moveout_app.cli.calls import Call, call
from moveout_app.methods.depth_model.drawing import LayerDrawing
from moveout_app.methods.depth_model.selection import Selection
from moveout_app.render.footer import Footer
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.span import Span
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Setting, Switch, Tick
from moveout_app.shell.panes.model_choice import SourceChoice
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_DEPTH_SLACK = 0.2
"""Each edit changes how deep the record reaches. The axis follows only changes above this."""


class VelocityModelPane(Pane):
    is_by_distance = True

    def __init__(self, context: Context, selection: Selection) -> None:
        super().__init__(context, "Velocity in depth")
        self._selection = selection
        self.plot = self.watch(PlotView(Span(), Span()))
        self.profile = self.watch(PlotView(Span(), self.plot.down, wheel="y"))
        self.profile.frame.set_margins(10, 2, 16, 6)
        self.footer = Footer(self.plot)
        plots = QHBoxLayout()
        plots.addWidget(self.plot, 5)
        plots.addWidget(self.profile, 1)
        self.column.addLayout(plots)
        self.column.addWidget(self.footer)
        self.source = SourceChoice(self.store)
        self.over_image = Tick(
            "Depth image",
            "Show the last migration under the interfaces, to draw along its reflectors.\n"
            "Press Migrate on the Migration page first.",
        )
        self.over_image.toggled.connect(self.refresh)
        self.links.migrated.connect(self.refresh)
        self.constrained = Switch(Setting(self.store, "layers", "constrained_dix"))
        self.controls.addWidget(self.constrained)
        self.controls.addWidget(self.over_image)
        self.controls.addWidget(self.source)
        self._velocity: Picture | None = None
        self._holes: tuple[Borehole, ...] = ()
        # Layers follow the pointer, so they must not wait behind an inversion.
        self._quick = self.subscribe(context.workers.gather, "Drawing the layers", self._receive)
        self._slow = self.subscribe(
            context.workers.line, "Making the velocity model", self._receive
        )
        self._shown_source: Model | None = None
        self._drawing = LayerDrawing(self.plot, selection)
        self.plot.on_press = self._press
        self.plot.hovered.connect(self._show_profile)
        self.plot.released.connect(self._fit_axes)
        selection.changed.connect(self.refresh)

    def command(self) -> Call:
        return call("model")

    @property
    def model(self) -> Panel | None:
        return self._velocity.panel if self._velocity else None

    def forget(self) -> None:
        self._shown_source = None

    def draw(self, state: State) -> None:
        settings = state.work.layers
        source = settings.source
        if source is ModelSource.LAYERS and not settings.layers:
            source = ModelSource.PICKS  # Something to draw over.
        if lack := why_no_model(state.session, source):
            self.forget()
            self.show_empty(lack)
            return
        is_layers = source is ModelSource.LAYERS
        subscription, idle = (self._quick, self._slow) if is_layers else (self._slow, self._quick)
        idle.reset()
        self.show_waiting("Making the velocity model…")
        picture = job(range_picture, state.session.depth_model.job(source))
        name = chosen_model(state.session) if source is settings.source else source
        subscription.request(together(picture, name))
        self._show(state)

    def _receive(self, found: tuple[Picture, Model], _subject: object) -> None:
        picture, source = found
        self._velocity = picture
        if source != self._shown_source:
            self.plot.down.set_extent(0, picture.down[1])
        self._shown_source = source
        self._fit_axes()
        self._show(self.store.state)

    def _fit_axes(self) -> None:
        if not (picture := self._velocity) or self.plot.is_pressed:
            return
        self.plot.across.set_extent(*picture.across)
        if abs(picture.down[1] / self.plot.down.extent[1] - 1) > _DEPTH_SLACK:
            self.plot.down.set_extent(0, picture.down[1])
        low, high = float(picture.panel.values.min()), float(picture.panel.values.max())
        margin = 0.08 * max(high - low, 0.1 * high)
        self.profile.across.set_extent(low - margin, high + margin)

    def _show(self, state: State) -> None:
        if not (self._shown_source and self._velocity):
            return
        shown = self._shown_source
        is_old = shown in state.work.catalogue and state.session.is_outdated(str(shown))
        self.mark_outdated(is_old, "Keep a new one.")
        self.constrained.setVisible(shown is ModelSource.PICKS)
        layers, migrated = state.work.layers.layers, self.links.depth_image
        self.over_image.setEnabled(migrated is not None)
        picture = migrated if migrated and self.over_image.isChecked() else self._velocity
        self._holes = boreholes_of(state.session)
        plot = depth_model_plot(picture, layers, self.plot.across.extent)
        self.plot.draw(plot.adding(*section_layers(self._holes)), state.unit)
        prompt = "Click on the model to start an interface" * self._starts_interface
        self.caption.setText(prompt or describe_model_source(state.work, shown))
        self._drawing.show_handles(self._is_drawing)
        self.plot.set_handle("CMP", vertical_lines(state.position, colours.TRIAL))
        self._show_profile(None)

    def _show_profile(self, pointer: Pointer | None) -> None:
        if not (self.store.has_line and (model := self.model)):
            return
        distance = pointer.x if pointer else self.store.state.position
        profile = velocity_profile_plot(model, distance)
        if hole := nearest_borehole(self._holes, distance):
            profile = replace(profile, layers=(*profile_layers(hole), *profile.layers))
        self.profile.draw(profile, self.store.state.unit)
        if pointer:
            velocity = float(values_along(model, pointer.x, pointer.y))
            shown = self.plot.unit.show(velocity, Quantity.VELOCITY)
            self.links.readout.emit(f"{self.plot.describe(pointer)}    Velocity {shown}")

    @property
    def _is_drawing(self) -> bool:
        return self.store.state.work.layers.source is ModelSource.LAYERS

    @property
    def _starts_interface(self) -> bool:
        is_bare = len(self.store.state.work.layers.layers) < 2
        return self._selection.is_starting or (self._is_drawing and is_bare)

    def _press(self, pointer: Pointer) -> Gesture | None:
        if self._starts_interface:
            return self._drawing.start(pointer, self.model)
        return self._drawing.press(pointer) if self._is_drawing else self.go_to(pointer)

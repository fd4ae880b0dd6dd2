"""How far to trust the model: its resolution and error, and known models sent through the line."""

from moveout.base import AUTOMATIC, Panel, Quantity
from moveout.methods.inversion import (
    AnyInversion,
    Inversion,
    Recovery,
    error_plot,
    recovery_plots,
    reflectors_of,
    resolution_plot,
)
from moveout_app.cli.calls import Call, call
from moveout_app.methods.inversion.model import InversionPane
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.headed_view import HeadedView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo, Setting, SpinBox
from moveout_app.shell.state.state import State


class _TwoMaps(InversionPane):
    def __init__(self, context: Context, title: str) -> None:
        super().__init__(context, title)
        self.above, self.below = (HeadedView(self.links.distance, self.links.depth) for _ in "ul")
        for view in (self.above, self.below):
            self.watch(view.plot)
            self.column.addWidget(view, 1)

    def show_inversion(self, inversion: AnyInversion) -> None:
        """Nothing, where the maps come from a job of their own."""


class ResolutionPane(_TwoMaps):
    """On a long line, a click beside the stretch that is mapped moves it there."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Resolution and standard error")
        self._errors = self.subscribe(context.workers.line, "Finding the errors", self._show_errors)
        self._standard_error: Panel | None = None
        self.above.plot.on_press = self.below.plot.on_press = self._press

    def command(self) -> Call:
        return call("invert", qc=True)

    def forget(self) -> None:
        super().forget()
        self._standard_error = None

    def draw(self, state: State) -> None:
        super().draw(state)
        if state.work.horizons:
            self._errors.request(state.session.standard_error.job())

    def show_inversion(self, inversion: AnyInversion) -> None:
        unit, hint = self.store.state.unit, "Click to map elsewhere." * bool(self._stretched)
        self.above.draw(resolution_plot(inversion, unit), unit, hint)
        if self._standard_error:
            self.below.draw(error_plot(inversion, self._standard_error), unit)

    @property
    def _stretched(self) -> Inversion | None:
        """The model that is shown, if only a stretch of it is mapped."""
        shown = self.inversion
        return shown if isinstance(shown, Inversion) and shown.is_long else None

    def _press(self, pointer: Pointer) -> Gesture:
        shown = self._stretched
        if not shown or shown.appraised.first < pointer.x < shown.appraised.last:
            return self.go_to(pointer)
        line = shown.problem.line
        place = min(max(pointer.x, line.step), line.last)  # Zero would leave it to the data.

        def move() -> None:
            Setting(self.store, "inversion", "examine_at").set(place)

        return Gesture(click=move)

    def _show_errors(self, errors: Panel, _subject: None) -> None:
        self._standard_error = errors  # It may come before the inversion does.
        self.show_again()


class RecoveryPane(_TwoMaps):
    """A click puts a spike there."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Recovery test")
        self._tests = self.subscribe(context.workers.line, "Testing", self._show_test)
        self._place: tuple[float, float] | None = None
        self.kind, self.square = (
            Combo(["Checkerboard", "Spike"], "The known model that is put in."),
            SpinBox(0, 1e6, 1, 100),
        )
        self.square.name_zero(AUTOMATIC)
        self.square.setAccessibleName("Square")
        self.square.setToolTip("The width of a square. By default, about two Fresnel zones.")
        self.kind.activated.connect(self.refresh)
        self.square.valueChanged.connect(self.refresh)
        self.controls.addWidget(self.kind)
        self.controls.addWidget(self.square)
        self.above.plot.on_press = self.below.plot.on_press = self._press

    def command(self) -> Call:
        if place := self.spike_place:
            return call("invert", spike=tuple(one / self.store.state.unit.metres for one in place))
        return call("invert", checkerboard=self.square.value())

    def forget(self) -> None:
        super().forget()
        self._place = None

    @property
    def spike_place(self) -> tuple[float, float] | None:
        """Its distance and depth, while a spike is tested."""
        if not self.inversion or self.kind.currentText() != "Spike":
            return None
        length, depth = self.inversion.anomaly.across.values[-1], self.inversion.edges[-1]
        y, z = self._place or (length / 2, depth / 8)
        return min(y, length), min(z, depth)

    def draw(self, state: State) -> None:
        super().draw(state)
        self.square.setEnabled(self.kind.currentText() != "Spike")
        self.square.show_unit(state.unit.symbol(Quantity.LENGTH))
        if not self.inversion:
            return
        if place := self.spike_place:
            self._tests.request(state.session.spike_test.job(*place))
        else:
            width = self.square.value() * state.unit.metres
            self._tests.request(state.session.checkerboard_test.job(width))

    def _press(self, pointer: Pointer) -> Gesture:
        def place() -> None:
            self._place = pointer.x, pointer.y
            self.kind.setCurrentText("Spike")
            self.refresh()

        return Gesture(click=place)

    def _show_test(self, test: Recovery, _subject: None) -> None:
        if self.inversion:
            true, recovered = recovery_plots(test, reflectors_of(self.inversion))
            self.above.draw(true, self.store.state.unit, "Click to try a spike there.")
            self.below.draw(recovered, self.store.state.unit)

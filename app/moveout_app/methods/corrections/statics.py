"""Residual statics along the line."""

from moveout.base import Array, Quantity
from moveout.base.plots import colours
from moveout.earth import Statics
from moveout_app.methods.corrections import jobs as correction_recipes
from moveout_app.methods.corrections.choices import Choices
from moveout_app.render.footer import Footer
from moveout_app.render.marks import pen
from moveout_app.render.span import Span
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State
from moveout_app.shell.workers.threads import Subscription

_KEY = ("Shots", colours.PICK), ("Receivers", colours.AUTOMATIC)


class StaticsPane(Pane):
    """Short wavelengths above; below, the long ones against the model's vertical delay."""

    def __init__(self, context: Context, choices: Choices) -> None:
        super().__init__(context, "Residual statics")
        self.choices, along = choices, Span()
        self.plots = [self.watch(PlotView(along, runs_down=False, wheel="x")) for _ in range(2)]
        self.short, self.long = (
            [plot.curve(pen(colour, 1.4)) for _, colour in _KEY] for plot in self.plots
        )
        self.vertical, self.footer = self.plots[1].curve(pen(colours.MUTE, 2), 9), Footer()
        self._vertical: tuple[Array, Array] | None = None
        for plot in self.plots:
            self.column.addWidget(plot)
        self.column.addWidget(self.footer)
        # An inversion that fails is reported where it is shown; the statics stand without it.
        self._model = Subscription(
            context.workers.line, "Inverting", self._take, lambda _: self._take(None)
        )
        choices.changed.connect(self.refresh)

    def forget(self) -> None:
        self._model.reset()
        self._vertical = None

    def draw(self, state: State) -> None:
        found, removed = self.choices.found, state.work.processing.statics
        if not (found or removed):
            self.show_empty("Press Find statics, for a delay at each shot and receiver.")
            return
        self.reveal()
        self.mark_outdated(self.choices.is_outdated, "Press Find statics again.")
        if state.work.horizons:
            self._model.request(correction_recipes.vertical_delay(state, self.choices.above))
        else:
            self.forget()
        cable = state.unit.show(state.survey.cable, Quantity.LENGTH)
        upper = f"Wavelengths under {cable}" if found else "The statics removed"
        self._plot(0, upper, found.short if found else removed, None)
        self._plot(
            1, f"Wavelengths over {cable}", found.long if found else Statics(), self._vertical
        )
        self.vertical.setData(*self._vertical or ([], []))
        ends = state.survey.ends
        self.plots[0].across.set_extent(
            min(end.places[0] for end in ends), max(end.places[-1] for end in ends)
        )
        model = [("The model's one-way vertical delay", colours.MUTE)] * bool(self._vertical)
        self.footer.show_key(*_KEY, *model)

    def _plot(
        self, side: int, title: str, statics: Statics, also: tuple[Array, Array] | None
    ) -> None:
        plot, unit = self.plots[side], self.store.state.unit
        plot.label(unit, ("Distance", Quantity.LENGTH), ("Delay", Quantity.DELAY))
        plot.across_axis.setLabel(f"{unit.label('Distance', Quantity.LENGTH)}. {title}")
        plot.across_axis.resizeEvent()
        for curve, column in zip((self.short, self.long)[side], statics.columns, strict=True):
            curve.setData(*column)
        delays = [one[1] for one in (*statics.columns, also) if one is not None]
        low, high = (
            min(t.min(initial=-5e-4) for t in delays),
            max(t.max(initial=5e-4) for t in delays),
        )
        plot.down.set_extent(low - 0.1 * (high - low), high + 0.1 * (high - low))

    def _take(self, vertical: tuple[Array, Array] | None, _subject: None = None) -> None:
        self._vertical = vertical
        self.refresh()

"""Residual statics along the line."""

from collections.abc import Callable

from moveout.base import Job, MoveoutError, Quantity
from moveout.earth import Statics
from moveout.methods.statics import DelayProfile, statics_plot, wavelength_plots
from moveout_app.cli.calls import Call
from moveout_app.methods.statics.search import StaticsSearch
from moveout_app.render.span import Span
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State
from moveout_app.shell.workers.threads import Subscription


class StaticsPane(Pane):
    """Short wavelengths above; below, the long ones against the model's `vertical_delay`."""

    def __init__(
        self, context: Context, search: StaticsSearch, vertical_delay: Callable[[], Job]
    ) -> None:
        super().__init__(context, "Residual statics")
        self._search, self._vertical_delay, along = search, vertical_delay, Span()
        self.plots = self.add_plots(
            *(PlotView(along, runs_down=False, wheel="x") for _ in range(2))
        )
        self._vertical: DelayProfile | None = None
        # An inversion that fails is reported where it is shown; the statics stand without it.
        self._model = Subscription(
            context.workers.line, "Inverting", self._receive, lambda _: self._receive(None)
        )
        search.changed.connect(self.refresh)

    def forget(self) -> None:
        self._model.reset()
        self._vertical = None

    def draw(self, state: State) -> None:
        search, removed, ends = self._search, state.work.processing.statics, state.survey.ends
        if not (search.found or removed):
            self.show_empty("Press Find statics, for a delay at each shot and receiver.")
            return
        self.reveal()
        self.mark_outdated(search.is_outdated, "Press Find statics again.")
        self._show_notes(search.found_by.notes if search.found_by else ())
        if state.work.horizons:
            self._model.request(self._vertical_delay())
        else:
            self.forget()
        if search.found:
            plots = wavelength_plots(search.found, state.unit, self._vertical)
        else:
            long = f"Wavelengths over {state.unit.show(state.survey.cable, Quantity.LENGTH)}"
            upper = statics_plot(removed, "The statics removed")
            plots = upper, statics_plot(Statics(), long, self._vertical)
        along = min(end.places[0] for end in ends), max(end.places[-1] for end in ends)
        for view, plot in zip(self.plots, plots, strict=True):
            view.draw(plot.within(along), state.unit)

    def command(self) -> Call:
        if not self._search.found:
            raise MoveoutError("These statics come from the project. Press Find statics first.")
        return self._search.call()

    def _receive(self, vertical: DelayProfile | None, _subject: None = None) -> None:
        self._vertical = vertical
        self.refresh()

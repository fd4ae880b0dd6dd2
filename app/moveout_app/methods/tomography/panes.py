"""The tomographic model, its iterations, coverage and image, and another model beside it."""

from dataclasses import replace

from moveout.base import job, require
from moveout.base.plots import Plot
from moveout.methods.depth_model import Model, ModelSource, ModelVersion, why_no_model
from moveout.methods.tomography import iteration_plots, veiled_model_plots
from moveout.session import version_of
from moveout_app.cli.calls import Call, call
from moveout_app.methods.tomography.held import HeldRegion
from moveout_app.methods.tomography.run import Outcome, TomographyRun
from moveout_app.render.span import Span
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo, Tick
from moveout_app.shell.panes.model_choice import ModelChoice
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

Spans = tuple[Span, Span]
_NO_RAYS = "Press Continue to trace the rays of the kept model."


class RunPane(Pane):
    """A view of the run's latest outcome."""

    is_by_distance = True
    next_step = "Press Run, and this appears."

    def __init__(self, context: Context, title: str, run: TomographyRun) -> None:
        super().__init__(context, title)
        self.run = run
        run.changed.connect(self.refresh)

    def command(self) -> Call:
        """A run from the chosen start can be made again. Any other model must be in the project."""
        run = self.run
        is_afresh = run.started and not run.started.continued
        if run.fit and run.fit.is_finished and is_afresh and not run.is_outdated:
            return (
                call("tomography", start=run.chosen_start)
                if run.chosen_start
                else call("tomography")
            )
        require(
            run.kept_as, "No one run makes this model again. Keep it, and a command can export it."
        )
        return call("model", velocity=run.kept_as)

    def show_outcome(self, outcome: Outcome, state: State) -> None:
        raise NotImplementedError

    def draw(self, state: State) -> None:
        if self.run.outcome:
            self.mark_outdated(self.run.is_outdated)
            self.show_outcome(self.run.outcome, state)
        else:
            self.show_empty("Stacking the beams…" if self.run.is_running else self.next_step)

    def _add_sections(self, spans: Spans, count: int) -> tuple[PlotView, ...]:
        """Views in depth, side by side."""
        views = self.add_plots(*(PlotView(*spans) for _ in range(count)), side_by_side=True)
        for view in views:
            view.on_press = self.go_to
            self.read_out_values(view)
        return views

    def _form_choice(self, first: int) -> Combo:
        tip = "Total velocity, or the slowness's excess over the background's in per cent."
        form = Combo(["Velocity", "Anomaly"], tip)
        form.setCurrentIndex(first)
        form.activated.connect(self.refresh)
        self.controls.addWidget(form)
        return form


class SectionPane(RunPane):
    """One of the outcome's plots in depth: the field `shows`."""

    def __init__(
        self, context: Context, title: str, run: TomographyRun, spans: Spans, shows: str
    ) -> None:
        super().__init__(context, title, run)
        self.plot, self._shows = self._add_sections(spans, 1)[0], shows

    def show_outcome(self, outcome: Outcome, state: State) -> None:
        if plot := getattr(outcome, self._shows):
            self.reveal()
            self.plot.draw(_from_surface(plot), state.unit)
        else:
            self.show_empty(_NO_RAYS)


class TomographyPane(SectionPane):
    next_step = "Press Run to fit a smooth velocity to the line's beam stacks. It needs no picks."

    def __init__(self, context: Context, run: TomographyRun, spans: Spans) -> None:
        super().__init__(context, "Tomographic model", run, spans, "models")
        self.mark_cmp(self.plot)
        tip = "Grey where no ray passes, so that the model is only the prior."
        self.veil_switch = Tick("Veil the unresolved", tip, True)
        self.veil_switch.toggled.connect(self.refresh)
        self.controls.addWidget(self.veil_switch)
        self.form = self._form_choice(0)
        self.held = HeldRegion(self, self.plot)

    def show_outcome(self, outcome: Outcome, state: State) -> None:
        self.reveal()
        plot, name = outcome.models[self.form.currentIndex()], self.run.kept_as
        if not self.veil_switch.isChecked():
            plot = replace(plot, layers=[one for one in plot.layers if one.name != "veil"])
        self.plot.draw(_from_surface(plot), state.unit)
        self.veil_switch.setEnabled(outcome.version.veil is not None)
        start = f", from {outcome.result.start_name}" if outcome.result else ""
        self.caption.setText(self.title + f", kept as “{name}”" * bool(name) + start)


class ObjectivePane(RunPane):
    def __init__(self, context: Context, run: TomographyRun) -> None:
        super().__init__(context, "Objective", run)
        iterations = Span()
        self.plots = self.add_plots(*(PlotView(iterations, runs_down=False) for _ in range(2)))

    def show_outcome(self, outcome: Outcome, state: State) -> None:
        if not outcome.result:
            self.show_empty(_NO_RAYS)
            return
        self.reveal()
        for view, plot in zip(self.plots, iteration_plots(outcome.result.history), strict=True):
            view.draw(plot, state.unit)


class ComparisonPane(RunPane):
    next_step = "Press Run. The result appears here, beside the Δwᵢₙ model or any other."

    def __init__(self, context: Context, run: TomographyRun, spans: Spans) -> None:
        super().__init__(context, "Tomography beside another model", run)
        self.plots = self._add_sections(spans, 2)
        self._other: Model = ModelSource.ANOMALY
        self.choice = ModelChoice(self.store, lambda: self.other, self._choose)
        self.choice.setAccessibleName("Model to compare with")
        self.choice.setToolTip("The model on the right: a source, or a model in the catalogue.")
        self.controls.addWidget(self.choice)
        self.form = self._form_choice(1)
        self._subscription = self.subscribe(context.workers.line, "Comparing", self._receive)

    @property
    def other(self) -> Model:
        """The model chosen, or the Δw_in model if that one has left the catalogue."""
        models = self.store.state.work.catalogue.models
        is_gone = isinstance(self._other, str) and self._other not in models
        return ModelSource.ANOMALY if is_gone else self._other

    def _choose(self, model: Model) -> None:
        self._other = model
        self.refresh()

    def show_outcome(self, outcome: Outcome, state: State) -> None:
        line, other = state.session, self.other
        if lack := why_no_model(state.session, other):
            self.show_empty(f"{lack} Or choose another model to compare with.")
            return
        name = other.title if isinstance(other, ModelSource) else other
        name += " (out of date)" * (isinstance(other, str) and line.is_outdated(other))
        self.show_waiting("Making the other model…")
        start = f" from {outcome.result.start_name}" if outcome.result else ""
        names = f"Tomography{start}", name
        models = outcome.version, version_of(line, other)
        self._subscription.request(job(_side_by_side, *models, self.form.currentIndex(), names))

    def _receive(self, plots: list[Plot], _subject: None) -> None:
        for view, plot in zip(self.plots, plots, strict=True):
            view.draw(plot, self.store.state.unit)


def _side_by_side(
    ours: ModelVersion, other: ModelVersion, form: int, names: tuple[str, str]
) -> list[Plot]:
    left, right = veiled_model_plots(
        *((one.relative if form else one.velocity, one.unresolved) for one in (ours, other))
    )
    return [
        replace(_from_surface(left), title=f"{names[0]}, grey where no ray passes"),
        replace(right, title=names[1] + ", grey where unresolved" * bool(other.veil)),
    ]


def _from_surface(plot: Plot) -> Plot:
    assert plot.picture
    return plot.within(plot.picture.across, (0, plot.picture.down[1]))

"""The stack without and with residual statics."""

from moveout.base import job, together
from moveout.base.plots import Plot
from moveout.methods.statics import StaticsEffect, effect_plots
from moveout_app.cli.calls import Call
from moveout_app.methods.statics.search import StaticsSearch
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State


class StaticsStacksPane(Pane):
    """It shows the statics that are removed, or else the short ones that were last found."""

    def __init__(self, context: Context, search: StaticsSearch) -> None:
        super().__init__(context, "Statics stacks")
        self._search, plots = search, (PlotView(self.links.cmp, self.links.time) for _ in range(2))
        self.plots = self.add_plots(*plots, side_by_side=True)
        self.mark_cmp(*self.plots)
        self._subscription = self.subscribe(context.workers.line, "Stacking", self._receive)
        search.changed.connect(self.refresh)

    def command(self) -> Call:
        return self._search.call(stacks=True)

    def draw(self, state: State) -> None:
        search, removed = self._search, state.work.processing.statics
        if not (statics := removed or (search.found and search.found.short)):
            self.show_empty("Press Find statics, to see the stack without and with them.")
            return
        self.show_waiting("Stacking the line twice…")
        self.mark_outdated(search.is_outdated and not removed, "Press Find statics again.")
        effect = state.session.statics_effect.job(statics, search.gate)
        plots = job(effect_plots, effect, state.is_levelled, state.view.clip)
        self._subscription.request(together(plots, effect), bool(removed))

    def _receive(self, found: tuple[tuple[Plot, ...], StaticsEffect], is_removed: bool) -> None:
        plots, effect = found
        hints = ["⚠ Skipped cycles"] if effect.skipped else []
        for view, plot in zip(self.plots, plots, strict=True):
            view.draw(plot, self.store.state.unit, *hints)
        which = "those that are removed" if is_removed else "the short ones, not yet removed"
        self.caption.setText(f"{self.title}: {which}")

"""The stack without and with residual statics."""

from moveout.base import job, together
from moveout.base.plots import Plot
from moveout.methods.statics import StaticsEffect, effect_plots
from moveout_app.cli.calls import Call
from moveout_app.methods.statics.search import StaticsSearch
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.flipper import Flipper
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State


class StaticsStacksPane(Pane):
    """It shows the statics that are removed, or else the short ones that were last found."""

    def __init__(self, context: Context, search: StaticsSearch) -> None:
        super().__init__(context, "Statics stacks")
        self._search, self.plot = search, self.add_plot(PlotView(self.links.cmp, self.links.time))
        self.mark_cmp(self.plot)
        self.flipper = Flipper(self, self.plot, is_wiped=True)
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
        self.flipper.show(plots[0], plots[1], *hints)
        which = "those that are removed" if is_removed else "the short ones, not yet removed"
        self.caption.setText(f"{self.title}: {which}")

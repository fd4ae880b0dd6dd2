"""The tomography's settings, and the state of its run in a few words."""

from moveout.base import Quantity
from moveout.methods.tomography.settings import FOCUS_ASSUMPTION, Start
from moveout.methods.tomography.starts import chosen_start
from moveout_app.methods.tomography.run import TomographyRun
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import AUTOMATIC, Choice, Number, Switch
from moveout_app.shell.panes.forms import Summary, form
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_STARTS = {
    Start.AUTOMATIC: AUTOMATIC,
    Start.PICKS: "the picks",
    Start.ANOMALY: "the Δw_in model",
    Start.SCAN: "a scan",
}


class TomographySettingsPane(Pane):
    has_figure = False

    def __init__(self, context: Context, run: TomographyRun) -> None:
        super().__init__(context, "Settings")
        store, self._run = self.store, run
        self.start = Choice(store, "tomography", "start", _STARTS)
        self.focus = Switch(store, "tomography", "focus", "Focused")
        damping = Number(
            store, "tomography", "damping", Quantity.FRACTION, (0, 100), 1, 2, AUTOMATIC
        )
        length, knots = (
            Number(store, "tomography", name, Quantity.LENGTH, (0, 1e6), 50, 1, AUTOMATIC)
            for name in ("beam_length", "knot_spacing")
        )
        rows = (
            ("Start", self.start, "By default the picks, else the Δw_in model, else a scan."),
            ("Damping", damping, "A share of the largest singular value: 4.5%, more if noisy."),
            ("Beam", length, "In full offset. By default seven traces, or six wavelengths."),
            ("Knots", knots, "The distance between knots. By default two wavelengths."),
            ("", self.focus, FOCUS_ASSUMPTION),
        )
        self.summary = Summary()
        self.column.setContentsMargins(4, 0, 4, 4)
        self.column.setSpacing(6)
        self.column.addWidget(form("", *rows))
        self.column.addWidget(self.summary, 1)
        run.changed.connect(self.refresh)

    def draw(self, state: State) -> None:
        self.reveal()
        evidence = self._run.outcome and self._run.outcome.evidence
        lines = [self._status(state), *(evidence.remarks if evidence else ())]
        lines += [FOCUS_ASSUMPTION] * state.work.tomography.focus
        self.summary.say(*lines)

    def _status(self, state: State) -> str:
        run, fit = self._run, self._run.fit
        if run.is_running:
            return "Running…"
        if not run.outcome:
            return f"Run will start from {_STARTS[chosen_start(state.work)]}."
        if not fit:
            return "This model was kept earlier. Continue refines it; Run starts afresh."
        ending = "Finished" if fit.is_finished else "Stopped"
        keeping = "Kept" if run.is_kept else "Not kept yet"
        return f"{ending} at iteration {len(fit.history) - 1}. {keeping}."

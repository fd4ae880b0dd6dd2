"""The tomography's settings, and the state of its run in a few words."""

from moveout.base import with_labels
from moveout.methods.tomography import FOCUS_ASSUMPTION, starting_model
from moveout_app.methods.tomography.run import TomographyRun
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.forms import FormsPane, SettingsForm, settings_in
from moveout_app.shell.state.state import State


class TomographySettingsPane(FormsPane):
    def __init__(self, context: Context, run: TomographyRun) -> None:
        super().__init__(context, "Settings")
        self._run = run
        self.form = SettingsForm(settings_in(self.store, "tomography"), titles={"Tomography": ""})
        self.add_forms_and_summary(*self.form)
        run.changed.connect(self.refresh)

    def draw(self, state: State) -> None:
        self.reveal()
        outcome, started = self._run.outcome, self._run.started
        lines = [self._status(state), *(outcome.remarks if outcome else ())]
        lines += map(with_labels, started.fit.notes if started else ())
        lines += [FOCUS_ASSUMPTION] * state.work.tomography.focus
        self.summary.say(*lines)

    def _status(self, state: State) -> str:
        run, fit = self._run, self._run.fit
        if run.is_running:
            return "Running…"
        if not run.outcome:
            return f"Run will start from {starting_model(state.session).name}."
        if not fit:
            return "This model was kept earlier. Continue refines it; Run starts afresh."
        ending = "Finished" if fit.is_finished else "Stopped"
        keeping = "Kept" if run.kept_as else "Not kept yet"
        return f"{ending} at iteration {len(fit.history) - 1}. {keeping}."

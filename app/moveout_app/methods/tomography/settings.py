"""The tomography's settings, and the state of its run in a few words."""

from moveout.methods.depth_model import Model, ModelSource, model_in_prose, why_no_model
from moveout.methods.tomography import FOCUS_ASSUMPTION, Start, starting_model
from moveout_app.methods.tomography.run import TomographyRun
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo, declared_in
from moveout_app.shell.panes.forms import FormsPane, SettingsForm, form, settings_in
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import State

_START = declared_in("tomography")["start"]


class TomographySettingsPane(FormsPane):
    def __init__(self, context: Context, run: TomographyRun) -> None:
        super().__init__(context, "Settings")
        self._run = run
        self._starts: list[Start | Model] = []
        self.start = Combo(())
        self.start.setSizeAdjustPolicy(Combo.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.start.activated.connect(lambda index: self._choose(self._starts[index]))
        self.form = SettingsForm(
            settings_in(self.store, "tomography", but=["start"]), titles={"Tomography": ""}
        )
        tip = f"{_START.help} A kept tomography is continued."
        self.add_forms_and_summary(form("", (_START.label, self.start, tip)), *self.form)
        run.changed.connect(self.refresh)

    def draw(self, state: State) -> None:
        self.reveal()
        self._offer_starts(state)
        outcome, started = self._run.outcome, self._run.started
        lines = [self._status(state), *(outcome.remarks if outcome else ())]
        lines += started.fit.notes if started else ()
        lines += [FOCUS_ASSUMPTION] * state.work.tomography.focus
        self.summary.say(*lines)

    def _offer_starts(self, state: State) -> None:
        """The settings' own, and then every model that the work holds."""
        sources = ModelSource.LAYERS, ModelSource.FILE
        titles: dict[Start | Model, str] = {
            **_START.choices,
            **{one: model_in_prose(one) for one in sources if not why_no_model(state.session, one)},
            **{name: f"“{name}”" for name in state.work.catalogue.models},
        }
        self._starts, chosen = [*titles], self._run.chosen_start or state.work.tomography.start
        self.start.offer([*titles.values()], titles.get(chosen, ""))

    def _choose(self, start: Start | Model) -> None:
        self._run.start_from(None if isinstance(start, Start) else start)
        if isinstance(start, Start):
            edits.set_setting(self.store, "tomography", "start", start)

    def _status(self, state: State) -> str:
        run, fit = self._run, self._run.fit
        if run.is_running:
            return "Running…"
        if not run.outcome:
            return f"Run will start from {starting_model(state.session, run.chosen_start).name}."
        if not fit:
            return "This model was kept earlier. Continue refines it; Run starts afresh."
        ending = "Finished" if fit.is_finished else "Stopped"
        keeping = "Kept" if run.kept_as else "Not kept yet"
        return f"{ending} at iteration {len(fit.history) - 1}. {keeping}."

"""The migration's models, grid, operator and band, and how its images are shown."""

from PySide6.QtWidgets import QWidget

from moveout.base import AUTOMATIC, Job, MoveoutError, Quantity, declarations
from moveout.methods.migration import GatherKind, ImagingSettings, MigrationPlan
from moveout_app.methods.migration.rounds import RoundsList, RoundsRun
from moveout_app.methods.migration.viewing import MigrationView, PlannedPane
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo, SpinBox
from moveout_app.shell.panes.forms import FormsPane, SettingsForm, form, settings_in
from moveout_app.shell.panes.model_choice import SourceChoice
from moveout_app.shell.state.state import State

_KINDS = {GatherKind.OFFSET: "By offset", GatherKind.SHOT: "By shot"}


class MigrationSettingsPane(PlannedPane, FormsPane):
    """A box that is left to the data shows the value that it took."""

    def __init__(self, context: Context, viewing: MigrationView, run: RoundsRun) -> None:
        super().__init__(context, "Settings", viewing)
        self.source_choice = SourceChoice(self.store)
        self.kind = Combo(_KINDS.values())
        self.kind.activated.connect(lambda index: viewing.set(kind=list(_KINDS)[index]))
        self.agc = SpinBox(0, 1e6, 1, 500)
        self.agc.name_zero("off")
        self.agc.valueChanged.connect(
            lambda shown: viewing.set(chosen_agc=shown * self.store.state.unit.metres)
        )
        folded = "Operator", "Trapezoid band-pass", "Traveltime tables"
        self.form = SettingsForm(settings_in(self.store, "imaging"), folded)
        self.rounds = RoundsList(self.store, run)
        tip = "The models that Update model has kept. Click one to migrate in it."
        most = settings_in(self.store, "residuals", "rounds")
        rounds = SettingsForm(most, after={"rounds": [("", self.rounds, tip)]})
        self.add_forms(self._looks(), *self.form, *rounds)

    def draw(self, state: State) -> None:
        self.reveal()
        self.agc.display(self.viewing.agc, state.unit, Quantity.LENGTH)
        if self.plan(state):
            super().draw(state)

    def draw_planned(self, state: State, plan: Job, migration: MigrationPlan) -> None:
        for name, one in declarations(ImagingSettings).items():
            if one.unset == AUTOMATIC and not self.form[name].value():
                value = getattr(migration.operator.settings, name)
                self.form[name].show_automatic(state.unit.show(value, one.quantity))

    def show_error(self, error: MoveoutError) -> None:
        """The other panes say what is wrong. This one stays in reach, to mend it."""

    def _looks(self) -> QWidget:
        return form(
            "Model and display",
            ("Model", self.source_choice, "The velocity model. The Velocity page shows it."),
            ("Gathers", self.kind, "What each trace of an image gather is made from."),
            ("AGC", self.agc, "The window of a gain in depth, for display only."),
        )

"""The search for a PSSP reflection."""

from moveout_app.methods.converted.coefficients import CoefficientsPane
from moveout_app.methods.converted.panels import PanelsPane
from moveout_app.methods.converted.stack import TrialStackPane
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.forms import FormsPane, SettingsForm, settings_in
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.workspace import Workspace


class ConvertedWorkspace(Workspace):
    has_navigator = False

    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        form = SettingsForm(settings_in(context.store, "converted"))
        self.search_settings = FormsPane(context, "PSSP search", *form)
        self.panels = PanelsPane(context)
        self.trial_stack, self.coefficients = TrialStackPane(context), CoefficientsPane(context)
        self.arrange(
            [self.search_settings],
            [(self.panels, 1)],
            [(self.trial_stack, 11), (self.coefficients, 9)],
            heights=(0.56, 0.44),
        )
        self.toggle("Trial stack", self.trial_stack)
        self.toggle("Conversion", self.coefficients)

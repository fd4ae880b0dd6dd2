"""The layers of the search for converted waves, and where it looks."""

from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.forms import FormsPane, SettingsForm, settings_in


class SearchSettingsPane(FormsPane):
    def __init__(self, context: Context) -> None:
        form = SettingsForm(settings_in(context.store, "converted"))
        super().__init__(context, "PSSP search", *form)

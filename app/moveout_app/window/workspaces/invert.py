"""The inversion, and how far to trust it."""

from moveout_app.panes.context import Context
from moveout_app.panes.fits import FitsPane, InversionSettingsPane
from moveout_app.panes.model import ModelPane
from moveout_app.window.workspaces.workspace import Export, Workspace


class InvertWorkspace(Workspace):
    def __init__(self, context: Context, export: Export) -> None:
        self.inversion = InversionSettingsPane(context)
        self.model, self.fits = ModelPane(context), FitsPane(context)
        row = (self.model, 62), (self.fits, 38)
        super().__init__("Invert", context, export, [self.inversion], row)

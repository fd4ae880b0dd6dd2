"""The Tomography page."""

from moveout_app.panes.context import Context
from moveout_app.panes.gather import GatherPane
from moveout_app.window.files import Files
from moveout_app.window.workspaces.workspace import Workspace


class TomographyWorkspace(Workspace):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.gather = GatherPane(context)
        self.arrange([], [(self.gather, 1)])

"""Looking through the traces in other orders."""

from moveout_app.panes.browser import BrowserPane
from moveout_app.panes.context import Context
from moveout_app.window.workspaces.workspace import Export, Workspace


class BrowseWorkspace(Workspace):
    has_navigator = False

    def __init__(self, context: Context, export: Export) -> None:
        self.browser = BrowserPane(context)
        super().__init__("Browse", context, export, [], [(self.browser, 1)])

    def step(self, direction: int) -> None:
        self.browser.step(direction)

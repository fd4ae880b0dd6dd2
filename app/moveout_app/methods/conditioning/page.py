"""Looking through the traces in other orders."""

from moveout_app.methods.conditioning.browser import BrowserPane
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.workspace import Workspace


class BrowseWorkspace(Workspace):
    has_navigator = False

    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.browser = BrowserPane(context)
        self.arrange([], [(self.browser, 1)])

    def step(self, direction: int) -> None:
        self.browser.step(direction)

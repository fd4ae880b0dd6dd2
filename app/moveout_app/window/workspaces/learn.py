"""Learn."""

from moveout_app.panes.context import Context
from moveout_app.window.workspaces.workspace import Export, Workspace


class LearnWorkspace(Workspace):
    needs_line = False
    has_navigator = False

    def __init__(self, context: Context, export: Export) -> None:
        super().__init__("Learn", context, export, [], heights=())

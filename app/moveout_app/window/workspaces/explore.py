"""Explore."""

from moveout_app.panes.context import Context
from moveout_app.window.workspaces.workspace import Export, Workspace


class ExploreWorkspace(Workspace):
    needs_line = False
    has_navigator = False

    def __init__(self, context: Context, export: Export) -> None:
        super().__init__("Explore", context, export, [], heights=())

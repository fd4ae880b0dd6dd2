"""Correct."""

from moveout_app.panes.context import Context
from moveout_app.window.workspaces.workspace import Export, Workspace


class CorrectWorkspace(Workspace):
    def __init__(self, context: Context, export: Export) -> None:
        super().__init__("Correct", context, export, [], heights=())

"""Following reflectors along the line."""

from moveout_app.methods.horizons.analysis import HorizonAnalysisPane
from moveout_app.methods.horizons.table import HorizonListPane
from moveout_app.methods.stacking.sections import StackPane
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.workspace import Workspace


class HorizonsWorkspace(Workspace):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.horizons, self.analysis = HorizonListPane(context), HorizonAnalysisPane(context)
        self.stack = StackPane(context, follows=True)
        rows = [(self.stack, 1)], [(self.analysis, 1)]
        self.arrange(
            [self.horizons], *rows, heights=(0.45, 0.55), main=[self.horizons, self.analysis]
        )

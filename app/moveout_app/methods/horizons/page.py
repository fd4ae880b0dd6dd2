"""Following reflectors along the line."""

from moveout_app.methods.horizons.analysis import HorizonAnalysisPane
from moveout_app.methods.horizons.stack import HorizonStackPane
from moveout_app.methods.horizons.table import HorizonListPane
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.workspace import Workspace


class HorizonsWorkspace(Workspace):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.horizons, self.analysis = HorizonListPane(context), HorizonAnalysisPane(context)
        self.stack = HorizonStackPane(context)
        rows = [(self.stack, 1)], [(self.analysis, 1)]
        self.arrange(
            [self.horizons], *rows, heights=(0.55, 0.45), main=[self.horizons, self.analysis]
        )

"""The inversion, its verdict, and the checks on it."""

from moveout_app.methods.inversion.checks import RecoveryPane, ResolutionPane
from moveout_app.methods.inversion.fits import FitsPane
from moveout_app.methods.inversion.l_curve import LCurvePane
from moveout_app.methods.inversion.model import FIND, ModelPane, find_horizons
from moveout_app.methods.inversion.settings import InversionSettingsPane
from moveout_app.methods.inversion.two_models import TwoModelsPane
from moveout_app.methods.inversion.verdict import VerdictBar
from moveout_app.methods.inversion.wells import TiesPane
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window.actions import with_horizons
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.workspace import Workspace


class InvertWorkspace(Workspace):
    """The toolbar chooses which check stands beside the model."""

    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.verdict, self.inversion = VerdictBar(context), InversionSettingsPane(context)
        self.verdict.judged.connect(self.inversion.sum_up)
        self.setMenuWidget(self.verdict)
        self.model, self.fits = ModelPane(context), FitsPane(context)
        self.l_curve, self.resolution = LCurvePane(context), ResolutionPane(context)
        self.recovery, self.two_models = RecoveryPane(context), TwoModelsPane(context)
        self.wells = TiesPane(context, files)
        row = (
            (self.model, 62), (self.fits, 38), (self.l_curve, -38), (self.resolution, -50),
            (self.recovery, -50), (self.wells, -42), (self.two_models, -100),
        )  # fmt: skip
        self.arrange([self.inversion], row)
        views = (
            self.view("Fits", "The fit and the residuals, by horizon", self.fits, self.model),
            self.view("L-curve", "Misfit against model size", self.l_curve, self.model),
            self.view("Resolution", "Resolution and standard error", self.resolution, self.model),
            self.view("Tests", "A checkerboard or a spike, inverted", self.recovery, self.model),
            self.view("Wells", "The wells, and the misties at them", self.wells, self.model),
            self.view("Compare", "A kept model beside the present one", self.two_models),
        )
        self.views = {view.text(): view for view in views}
        self.tools.append(None)
        tip = "Find the strong, continuous reflectors that are not horizons yet, and invert them"
        self.find_horizons = self.tool(FIND, lambda: find_horizons(context), tip)
        self.keep = self.keeps("inversion", lambda: "anomaly", with_horizons)

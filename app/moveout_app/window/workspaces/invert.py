"""The inversion, and how far to trust it."""

from functools import partial

from PySide6.QtGui import QAction

from moveout_app.panes.appraisal import RecoveryPane, ResolutionPane
from moveout_app.panes.context import Context
from moveout_app.panes.fits import FitsPane
from moveout_app.panes.inversion_settings import InversionSettingsPane
from moveout_app.panes.l_curve import LCurvePane
from moveout_app.panes.model import ModelPane
from moveout_app.panes.pane import Pane
from moveout_app.panes.two_models import TwoModelsPane
from moveout_app.window.workspaces.workspace import Export, Workspace


class InvertWorkspace(Workspace):
    """The toolbar chooses which check stands beside the model."""

    def __init__(self, context: Context, export: Export) -> None:
        self.inversion = InversionSettingsPane(context)
        self.model, self.fits = ModelPane(context), FitsPane(context)
        self.l_curve, self.resolution = LCurvePane(context), ResolutionPane(context)
        self.recovery, self.two_models = RecoveryPane(context), TwoModelsPane(context)
        row = (
            (self.model, 62), (self.fits, 38), (self.l_curve, -38), (self.resolution, -50),
            (self.recovery, -50), (self.two_models, -100),
        )  # fmt: skip
        super().__init__("Invert", context, export, [self.inversion], row)
        self._switched: list[Pane] = [pane for pane, _ in row]
        self.views = {
            text: self._view(text, tip, *panes)
            for text, tip, *panes in (
                ("Fits", "The fit and the residuals, by horizon", self.fits, self.model),
                (
                    "L-curve",
                    "Misfit against model size, to choose the damping",
                    self.l_curve,
                    self.model,
                ),
                (
                    "Resolution",
                    "Maps of resolution and standard error",
                    self.resolution,
                    self.model,
                ),
                (
                    "Tests",
                    "A checkerboard or a spike through this geometry",
                    self.recovery,
                    self.model,
                ),
                ("Compare", "The kept model beside the present one", self.two_models),
            )
        }
        self.views["Fits"].setChecked(True)
        self.keep = QAction("Keep this model", self, toolTip="Keep it, to compare with the next")
        self.keep.triggered.connect(self.two_models.keep)
        self.tools = [*self.views.values(), None, self.keep]

    def _view(self, text: str, tip: str, *panes: Pane) -> QAction:
        """An action that shows just these panes, and is checked while the first is open."""
        action = QAction(text, self, checkable=True, toolTip=tip)
        action.triggered.connect(partial(self._show_only, action, panes))
        self.docks[panes[0]].toggleViewAction().toggled.connect(action.setChecked)
        return action

    def _show_only(self, action: QAction, panes: tuple[Pane, ...], _checked: bool = True) -> None:
        for pane in self._switched:
            if pane not in panes:
                self.docks[pane].hide()
        for pane in panes:
            self.docks[pane].show()
        action.setChecked(True)
        self._share_out_soon()

"""The Migration page: the line in depth, and whether its shots agree."""

from moveout.files import write_depth_section
from moveout_app.methods.migration.compare import ComparePane
from moveout_app.methods.migration.gather import ImageGatherPane
from moveout_app.methods.migration.residuals import ResidualPicksPane, ResidualSectionPane
from moveout_app.methods.migration.rounds import RoundsRun
from moveout_app.methods.migration.section import RaysPane
from moveout_app.methods.migration.settings import MigrationSettingsPane
from moveout_app.methods.migration.shot import ShotImagePane
from moveout_app.methods.migration.stack import DepthStackPane
from moveout_app.methods.migration.viewing import MigrationView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window.actions import with_model
from moveout_app.shell.window.files import DEPTH, Files
from moveout_app.shell.window.workspace import Workspace


class MigrationWorkspace(Workspace):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.viewing = viewing = MigrationView(context.store)
        self.run = run = RoundsRun(context, viewing)
        self.settings = MigrationSettingsPane(context, viewing, run)
        self.stack, self.compare = DepthStackPane(context, viewing), ComparePane(context, viewing)
        self.residuals = ResidualSectionPane(context, viewing)
        self.picks = ResidualPicksPane(context, self.residuals)
        self.shot, self.rays = ShotImagePane(context, viewing), RaysPane(context, viewing)
        self.gather = ImageGatherPane(context, viewing)
        self._ordered = self.stack, self.residuals, self.compare
        row = (
            (self.stack, 70), (self.residuals, -60), (self.compare, -70), (self.shot, -70),
            (self.rays, -70), (self.gather, 30), (self.picks, -40),
        )  # fmt: skip
        self.arrange([self.settings], row, main=self._ordered)
        self.views = {
            text: self.view(text, tip, *panes)
            for text, tip, *panes in (
                ("Stack", "The stack of all shots", self.stack, self.gather),
                ("Residuals", "Where the model is too slow or fast", self.residuals, self.picks),
                ("One shot", "β or β₁ of the shot at the cursor", self.shot, self.gather),
                ("Rays", "The rays from a point in the model", self.rays, self.gather),
                ("Compare", "Flip between the images in two models", self.compare, self.gather),
            )
        }
        self.tools.append(None)
        self.migrate = self.tool(
            "Migrate", self._migrate, "Stack the images of all shots", keys="M"
        )
        tip = "Migrate, pick the residuals and solve, for as long as the gathers get flatter"
        self.update_model = self.tool("Update model", run.start, tip, None, "U")
        self.stop = self.tool("Stop", run.stop, "Stop, and keep the rounds that are done", None)
        self.keep = self.keeps("Model", lambda: None, with_model)
        self.tools.append(None)
        self.export = self.tool("Export image…", self._export, "Write it as .npz or SEG-Y in depth")
        for signal in (run.kept, self.settings.rounds.chosen):
            signal.connect(self._migrate_in_view)
        for signal in (run.changed, self.store.changed):
            signal.connect(self._enable_tools)
        self._enable_tools()

    def step(self, direction: int) -> None:
        if self.shot.is_showing:
            self.shot.step(direction)
        elif self.picks.is_showing and self.picks.found:
            self.picks.step(direction)
        else:
            super().step(direction)

    def _migrate(self) -> None:
        if not any(pane.is_showing for pane in self._ordered):
            self.views["Stack"].trigger()
        self._migrate_in_view()

    def _migrate_in_view(self) -> None:
        for pane in self._ordered:
            if not self.docks[pane].isHidden():
                pane.migrate()

    def _enable_tools(self) -> None:
        self.update_model.setEnabled(self.store.has_cmps and not self.run.is_running)
        self.stop.setEnabled(self.run.is_running)

    def _export(self) -> None:
        """The shot's image while that is in view, and else the stack."""
        stacked = self.stack.stacked
        image = stacked.image if stacked and stacked.shots == stacked.all_shots else None
        if image := self.shot.panel if self.shot.is_showing else image:
            given = self.store.state.survey, image, self.files.inputs
            self.files.write("depth image", DEPTH, write_depth_section, *given)
        else:
            self.store.refused.emit("There is no whole image to export. Press Migrate first.")

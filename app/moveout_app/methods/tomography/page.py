"""Tomography from beam stacks."""

from moveout.files import write_depth_section
from moveout.methods.tomography import write_tomography
from moveout_app.methods.tomography.panes import (
    ComparisonPane,
    ObjectivePane,
    SectionPane,
    TomographyPane,
)
from moveout_app.methods.tomography.run import TomographyRun
from moveout_app.methods.tomography.settings import TomographySettingsPane
from moveout_app.render.span import Span
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window.files import DEPTH, Files
from moveout_app.shell.window.workspace import Workspace


class TomographyWorkspace(Workspace):
    """The toolbar drives the run, and chooses what stands beside the model."""

    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.run = run = TomographyRun(context.store, context.workers, self)
        spans = Span(), Span()
        self.settings = TomographySettingsPane(context, run)
        self.model = TomographyPane(context, run, spans)
        self.objective = ObjectivePane(context, run)
        self.coverage = SectionPane(context, "Ray coverage", run, spans, "coverage")
        self.image = SectionPane(context, "Reflectors imaged by the beams", run, spans, "image")
        self.comparison = ComparisonPane(context, run, spans)
        panes = self.model, self.objective, self.coverage, self.image, self.comparison
        self.arrange([self.settings], [*zip(panes, (66, 34, -66, -66, -100), strict=True)])
        views = (
            self.view("Objective", "The objective at each iteration", self.objective, self.model),
            self.view("Coverage", "Where the rays pass", self.coverage, self.model),
            self.view("Reflectors", "The image that the beams make", self.image, self.model),
            self.view("Compare", "This model beside another", self.comparison),
        )
        self.views = {view.text(): view for view in views}
        self.tools.append(None)
        self.start = self.tool("Run", run.start, "Fit a new model, from the chosen start", None)
        self.stop = self.tool("Stop", run.stop, "Stop at the iteration shown", None)
        self.resume = self.tool("Continue", run.resume, "Go on from the model shown", None)
        self.keep = self.keeps(
            "Tomography", lambda: run.outcome.version if run.outcome else None, None
        )
        self.tools.append(None)
        self.export = self.tool(
            "Export model…", self._export, "Write it as .npz or SEG-Y in depth", None
        )
        for signal in (run.changed, self.store.changed):
            signal.connect(self._enable_tools)
        self._enable_tools()

    def _enable_tools(self) -> None:
        run = self.run
        is_ready, has_model = self.store.has_cmps and not run.is_running, run.outcome is not None
        self.start.setEnabled(is_ready)
        self.stop.setEnabled(run.is_running)
        self.resume.setEnabled(is_ready and has_model)
        self.keep.setEnabled(has_model and not run.kept_as)
        self.export.setEnabled(has_model)

    def _export(self) -> None:
        outcome, survey = self.run.outcome, self.store.state.survey
        if outcome and outcome.result:
            self.files.write("Tomography", DEPTH, write_tomography, outcome.result, survey)
        elif outcome:
            velocity = outcome.version.velocity
            self.files.write("Tomography", DEPTH, write_depth_section, survey, velocity)

"""The stack and the horizons in the chosen model's depths, and that model's misties."""

from collections.abc import Sequence

from moveout.base import job, together
from moveout.base.plots import Picture
from moveout.files import write_depth_section
from moveout.methods.depth_conversion import depth_stack_picture, depth_stack_plot
from moveout.methods.depth_model import why_no_model
from moveout.methods.inversion import DepthHorizon, write_depth_horizons
from moveout.methods.wells import wells_on_section
from moveout_app.cli.calls import Call, call
from moveout_app.methods.wells.tables import WellTables
from moveout_app.render.span import Span
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Button
from moveout_app.shell.panes.model_choice import SourceChoice
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State
from moveout_app.shell.window.files import CSV, NPZ, Files


class DepthStackPane(Pane):
    is_by_distance = True

    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, "Stack in depth")
        self._files = files
        self._found: tuple[Picture, Sequence[DepthHorizon]] | None = None
        self.plot = self.add_plot(PlotView(Span(), Span()))
        self.mark_cmp(self.plot)
        self.export_stack = Button("Export stack…", self._export_stack, "Write the stack in depth.")
        self.export_horizons = Button(
            "Export horizons…", self._export_horizons, "Write the horizons' depths as CSV."
        )
        for widget in (self.export_stack, self.export_horizons, SourceChoice(self.store)):
            self.controls.addWidget(widget)
        self._converting = self.subscribe(
            context.workers.line, "Converting to depth", self._receive
        )

    def command(self) -> Call:
        return call("depth")

    def forget(self) -> None:
        self._found = None

    def draw(self, state: State) -> None:
        line = state.session
        lack = why_no_model(line)
        self.export_stack.setEnabled(not lack)
        self.export_horizons.setEnabled(bool(line.horizons) and not lack)
        if lack:
            self.show_empty(lack)
            return
        self.show_waiting("Converting to depth…")
        picture = job(depth_stack_picture, line.depth_stack.job())
        self._converting.request(together(picture, line.depth_horizons.job()))
        self._show()

    def _receive(self, found: tuple[Picture, Sequence[DepthHorizon]], _subject: None) -> None:
        self._found = picture, _ = found
        self.plot.across.set_extent(*picture.across)
        self.plot.down.set_extent(0, picture.down[1])
        self._show()

    def _show(self) -> None:
        if self._found:
            state = self.store.state
            plot = depth_stack_plot(*self._found).adding(*wells_on_section(state.session))
            self.plot.draw(plot, state.unit)

    def _export_stack(self) -> None:
        state = self.store.state
        given = state.survey, state.session.depth_stack.job(), self._files.inputs
        self._files.write(
            "depth stack", {"SEG-Y in depth": ".sgy"} | NPZ, write_depth_section, *given
        )

    def _export_horizons(self) -> None:
        line = self.store.state.session
        given = line.survey, line.depth_horizons.job(), line.depth_model.job().part("datum")
        self._files.write("horizon depths", CSV, write_depth_horizons, *given, self._files.inputs)


class MistiesPane(Pane):
    has_figure = False

    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, "Wells")
        self.tables = WellTables(self, files)
        self._finding = self.subscribe(
            context.workers.line,
            "Finding the misties",
            lambda found, _: self.tables.show_misties(found),
        )

    def command(self) -> Call:
        return call("wells")

    def draw(self, state: State) -> None:
        if not self.tables.follow(state):
            return
        if lack := why_no_model(state.session):
            self._finding.reset()
            self.tables.show_misties((), lack)
        else:
            self._finding.request(state.session.misties.job())

"""The velocity model in depth: choosing it, drawing layers, and their files."""

from dataclasses import replace
from pathlib import Path

from moveout.base import MoveoutError, Panel, job
from moveout.earth import Anomaly, Layer
from moveout.files import (
    LAYERS_SUFFIX,
    ModelOptions,
    read_depth_model,
    read_layers,
    write_depth_section,
    write_layers,
)
from moveout.methods.depth_model import ModelSource
from moveout_app.methods.depth_conversion.panes import DepthStackPane, MistiesPane
from moveout_app.methods.depth_model.model import VelocityModelPane
from moveout_app.methods.depth_model.selection import LineSelection
from moveout_app.methods.depth_model.table import LayerTablePane
from moveout_app.shell.dialogs.import_model import ask_model_options
from moveout_app.shell.dialogs.questions import CANCEL, ask
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window.actions import with_model
from moveout_app.shell.window.files import DEPTH, Files
from moveout_app.shell.window.workspace import Workspace

_IMPORT, _OPTIONS = "Import", "Options…"
_NO_LENSES = "Its Gaussian anomalies are left out. Open it as a model to keep them."


class VelocityWorkspace(Workspace):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.selection = selection = LineSelection(self.store)
        self.layers = LayerTablePane(context, selection)
        self.model = VelocityModelPane(context, selection)
        self.stack, self.wells = DepthStackPane(context, files), MistiesPane(context, files)
        self.arrange([self.layers], [(self.model, 58), (self.stack, -58), (self.wells, -42)])
        self.views = {
            "Model": self.view("Model", "The velocity in depth", self.model),
            "Stack": self.view(
                "Stack", "The stack and the horizons, converted to depth", self.stack
            ),
            "Wells": self.toggle("Wells", self.wells),
        }
        self.tools.append(None)
        self.new_interface = self.tool(
            "New interface", self._start, "The next click on the model starts an interface"
        )
        self.new_interface.setCheckable(True)
        self.delete_interface = self.tool(
            "Delete interface",
            selection.delete,
            "Join the chosen layer to the one above",
            lambda _: selection.index,
        )
        self.keep = self.keeps("Model", lambda: None, with_model)
        self.tools.append(None)
        self.open_model = self.tool(
            "Open model…", self._open_model, "Use a file: .npz, SEG-Y, SU, bare floats or layers"
        )
        self.export_model = self.tool(
            "Export model…", self._export_model, "Write it as .npz or SEG-Y in depth", with_model
        )
        self.import_layers = self.tool(
            "Import layers…", self._import_layers, "Take the layers of a file, to edit them"
        )
        self.export_layers = self.tool(
            "Export layers…",
            self._export_layers,
            "Write the drawn layers, as text",
            lambda state: state.work.layers.layers,
        )
        selection.changed.connect(self.conditions.refresh)
        selection.changed.connect(lambda: self.new_interface.setChecked(selection.is_starting))

    def delete(self) -> None:
        if self.store.has_line:
            self.selection.delete_point()

    def _start(self) -> None:
        state = self.store.state
        if not with_model(state):
            drawn = replace(state.work.layers, source=ModelSource.LAYERS)
            self.selection.commit("Choose layers", drawn)
        self.selection.start(not self.selection.is_starting)

    def _open_model(self) -> None:
        if path := self.files.choose("Open a velocity model"):
            self._read_model(path.absolute(), ModelOptions())

    def _read_model(self, path: Path, options: ModelOptions) -> None:
        window, survey = self.files.window, self.store.state.survey

        def ask_options(question: str) -> None:
            if (given := ask_model_options(window, question, options, survey.unit)) is not None:
                self._read_model(path, given)

        def adopt(found: tuple[Panel, tuple[str, ...]]) -> None:
            said, answer = "\n\n".join(found[1]), _IMPORT
            if said:
                choices = _IMPORT, *[_OPTIONS] * ("`ModelOptions." in said), CANCEL
                answer = ask(window, f"Open {path.name}", said, *choices)
            if answer == _OPTIONS:
                ask_options(said)
            elif answer == _IMPORT:
                old = self.store.state.work.layers
                new = replace(old, source=ModelSource.FILE, file=str(path), file_options=options)
                self.selection.commit("Open model", new)

        def refuse(error: MoveoutError) -> None:
            if "`ModelOptions." in str(error):
                ask_options(str(error))
            else:
                self.store.refused.emit(str(error))

        reading = job(read_depth_model, path, survey, options)
        self.context.tasks.start(f"Reading {path.name}", lambda: reading, adopt, refuse)

    def _import_layers(self) -> None:
        def adopt(
            layers: tuple[Layer, ...], lenses: tuple[Anomaly, ...], notes: tuple[str, ...]
        ) -> None:
            notes += (_NO_LENSES,) * bool(lenses)
            if not notes or self.files.confirm("layers", *notes):
                old = self.store.state.work.layers
                new = replace(old, source=ModelSource.LAYERS, layers=layers)
                self.selection.commit("Import layers", new)

        self.files.read("Import layers", adopt, read_layers, self.store.state.survey)

    def _export_model(self) -> None:
        state = self.store.state
        inputs = self.files.inputs
        model = state.session.depth_model.job()
        self.files.write("velocity", DEPTH, write_depth_section, state.survey, model, inputs)

    def _export_layers(self) -> None:
        state = self.store.state
        given = state.work.layers.layers, state.unit, self.files.inputs
        self.files.write("layers", {"Layers": LAYERS_SUFFIX}, write_layers, *given)

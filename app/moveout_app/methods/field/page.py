"""The velocity field as a whole: its section, beside the spectrum of the CMP in hand."""

from functools import partial

from moveout_app.methods.comparison.percentages import PercentagePane
from moveout_app.methods.comparison.two_fields import ComparePane
from moveout_app.methods.editing.pane import EditPane
from moveout_app.methods.field.section import FieldPane
from moveout_app.methods.field.selecting import SelectingMap
from moveout_app.methods.field.trouble import TroublePane
from moveout_app.methods.semblance.spectrum import SpectrumPane
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window.actions import with_picks
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.workspace import Workspace


class FieldWorkspace(Workspace):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.section, self.spectrum = FieldPane(context), SpectrumPane(context)
        self.trouble, self.edits = TroublePane(context), EditPane(context)
        self.trouble.found.connect(self.section.mark_troubles)
        self.compare, self.percentages = ComparePane(context), PercentagePane(context)
        self.map = SelectingMap(context)
        sections = (self.section, 70), (self.compare, -70), (self.percentages, -70)
        self.arrange(
            (self.trouble, self.edits),
            ((self.map, -45), *sections, (self.spectrum, 30)),
            main=(self.section, self.compare, self.percentages),
        )
        self.view("Section", "The velocities along the line", self.section, self.spectrum)
        self.view("Compare", "Two fields: their stacks and their difference", self.compare)
        tip = "Stacks at percentages of the velocities, to pick on"
        self.view("95–105%", tip, self.percentages, self.spectrum)
        self.open_when(self.map, lambda state: state.is_3d)
        self.tools.append(None)
        for text, direction, keys in (("Previous", -1, "Shift+J"), ("Next", 1, "J")):
            tip = f"Go to the {text.lower()} doubtful pick"
            self.tool(f"{text} trouble", partial(self._step, direction), tip, with_picks, keys)
        tip = "Go to the CMP at which a new pick would help most"
        self.tool("Best CMP", self._go_to_best_cmp, tip, with_picks, "G")
        unselect, tip = partial(self.store.update, region=None), "Drop the range or the lasso"
        self.tool("Unselect", unselect, tip, lambda state: state.region, "Esc")

    def _step(self, direction: int) -> None:
        self._show_trouble()
        self.trouble.step(direction)

    def _go_to_best_cmp(self) -> None:
        self._show_trouble()
        self.trouble.go_to_best_cmp()

    def _show_trouble(self) -> None:
        self.docks[self.trouble].show()
        self.docks[self.trouble].raise_()

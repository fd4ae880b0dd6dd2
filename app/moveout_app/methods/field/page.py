"""The velocity field as a whole: its section, beside the spectrum of the CMP in hand."""

from moveout_app.methods.field.section import FieldPane
from moveout_app.methods.semblance.spectrum import SpectrumPane
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.workspace import Workspace


class FieldWorkspace(Workspace):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.section, self.spectrum = FieldPane(context), SpectrumPane(context)
        self.arrange((), ((self.section, 72), (self.spectrum, 28)), main=(self.section,))
        self.toggle("Spectrum", self.spectrum)

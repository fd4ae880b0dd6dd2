"""The gather and its three spectra side by side, under one cursor."""

from moveout_app.methods.beam.panel import BeamPane
from moveout_app.methods.conditioning.gather import GatherPane
from moveout_app.methods.lmo.image import SnellImagePane
from moveout_app.methods.semblance.spectrum import SpectrumPane
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.workspace import Workspace


class TogetherWorkspace(Workspace):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.gather, self.spectrum = GatherPane(context), SpectrumPane(context)
        self.image, self.panel = SnellImagePane(context), BeamPane(context)
        row = (self.gather, 19), (self.spectrum, 23), (self.image, 28), (self.panel, 30)
        self.arrange([], row, main=[self.spectrum])

"""One CMP's gather and spectra, over the line's horizon picks, model and singular vectors."""

from moveout_app.methods.beam.panel import BeamPane
from moveout_app.methods.conditioning.gather import CorrectedPane, GatherPane
from moveout_app.methods.explorer.exploration import Source
from moveout_app.methods.explorer.explorer import Explorer
from moveout_app.methods.explorer.model_and_data import ModelAndDataPane
from moveout_app.methods.explorer.values import ValuesPane
from moveout_app.methods.horizons.analysis import HorizonAnalysisPane
from moveout_app.methods.inversion.model import ModelPane
from moveout_app.methods.inversion.verdict import VerdictBar
from moveout_app.methods.lmo.image import SnellImagePane
from moveout_app.methods.semblance.spectrum import SpectrumPane
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.workspace import Workspace


class OverviewWorkspace(Workspace):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.gather, self.corrected = GatherPane(context), CorrectedPane(context)
        self.spectrum = SpectrumPane(context)
        self.image, self.panel = SnellImagePane(context), BeamPane(context)
        self.analysis, self.model = HorizonAnalysisPane(context), ModelPane(context)
        self.verdict = VerdictBar(context, is_brief=True)
        self.setMenuWidget(self.verdict)
        self.explorer = explorer = Explorer(context.store)
        self._explore_the_line()
        self.store.opened.connect(self._explore_the_line)
        self.singular_values = ValuesPane(context, explorer)
        self.vectors = ModelAndDataPane(context, explorer)
        at_one_cmp = (
            (self.gather, 21), (self.spectrum, 27), (self.corrected, -16), (self.panel, 25),
            (self.image, 27),
        )  # fmt: skip
        along_the_line = self.analysis, self.model, self.singular_values, self.vectors
        shares = 28, 30, 18, 24
        self.arrange(
            [],
            at_one_cmp,
            [*zip(along_the_line, shares, strict=True)],
            heights=(0.52, 0.48),
            main=[self.spectrum],
        )
        spectra = self.gather, self.spectrum, self.panel, self.image
        tip = "From the gather to the singular vectors"
        self.view("All", tip, *spectra, *along_the_line)
        self.view("CMP", "The gather and its three spectra, under one cursor", *spectra)
        self.view("Line", "The horizon's picks, the model and its SVD", *along_the_line)
        self.toggle("NMO gather", self.corrected)

    def _explore_the_line(self) -> None:
        """Beside the data, a typed geometry's vectors would pass for the line's own."""
        self.explorer.update(source=Source.LINE)

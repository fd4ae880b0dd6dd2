"""Measuring moveout that is not hyperbolic, with beam stacks."""

from moveout_app.methods.beam.panel import BeamPane
from moveout_app.methods.beam.peaks import PeakPane
from moveout_app.methods.beam.pictures import TWO_AXES
from moveout_app.methods.beam.sections import OffsetSectionPane, SlantPane
from moveout_app.methods.beam.settings import BeamSettingsPane
from moveout_app.methods.conditioning.gather import GatherPane
from moveout_app.methods.semblance.settings import SettingsPane
from moveout_app.methods.semblance.spectrum import SpectrumPane
from moveout_app.methods.stacking.sections import follow
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.workspace import Workspace


class BeamWorkspace(Workspace):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.beams, self.settings = BeamSettingsPane(context), SettingsPane(context)
        self.gather, self.spectrum = GatherPane(context), SpectrumPane(context)
        self.panel, self.surface = BeamPane(context), BeamPane(context, "2-D beam stack", TWO_AXES)
        self.section, self.peaks = OffsetSectionPane(context), PeakPane(context)
        self.slant = SlantPane(context, self.section)
        at_one_cmp = (self.gather, 27), (self.spectrum, 31), (self.panel, 42), (self.surface, -42)
        along_the_line = (self.section, -50), (self.slant, -50), (self.peaks, -60)
        main = self.peaks, self.surface, self.panel, self.slant, self.section
        self.arrange((self.beams, self.settings), (*at_one_cmp, *along_the_line), main=main)
        beside = self.gather, self.panel
        self.view("Gather", "The beam stack beside the spectrum", self.spectrum, *beside)
        self.view("Common offset", "Local slant stacks along the line", self.section, self.slant)
        self.view("2-D", "Beams over offset and midpoint at once", self.surface, *beside)
        self._peak_view = self.view(
            "Peak", "A reflection's peak along the line, against rays", self.peaks, self.panel
        )
        self.tools.append(None)
        self.follow = self.tool(
            "Follow", self._follow, "Follow the selected pick's reflection along the line"
        )

    def _follow(self) -> None:
        state = self.store.state
        if not (pick := state.selected_pick):
            self.store.said.emit("Select a pick first: click a peak, or press ↑ or ↓.")
            return
        self._peak_view.trigger()
        follow(self.context, pick.time, state.cmp)

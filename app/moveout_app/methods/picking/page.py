"""Picking stacking velocities, one CMP at a time."""

from moveout.methods.picking import dix_plot
from moveout_app.cli.calls import Call, call
from moveout_app.methods.base_map.pane import MapPane
from moveout_app.methods.conditioning.azimuths import AzimuthPane
from moveout_app.methods.conditioning.gather import CorrectedPane, GatherPane
from moveout_app.methods.picking.table import PickTablePane
from moveout_app.methods.semblance.eta import EtaPane
from moveout_app.methods.semblance.settings import SettingsPane
from moveout_app.methods.semblance.spectrum import SpectrumPane, TrialPane
from moveout_app.methods.stacking.sections import StackPane
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.workspace import Workspace


class DixPane(Pane):
    """Dix interval velocities of the current CMP."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Dix velocities")
        self.plot = self.add_plot(PlotView(down=self.links.time, wheel="y"))

    def command(self) -> Call:
        return call("stack", interval_velocity="interval-velocity.npz")

    def draw(self, state: State) -> None:
        function, scan = state.work.picks.interpolated(state.cmp), state.work.scan
        if not function:
            self.show_empty("Interval velocities appear with the first pick.")
            return
        self.reveal()
        self.name_cmp(state.cmp)
        self.plot.draw(dix_plot(function, scan), state.unit)


class PickWorkspace(Workspace):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.settings, self.table = SettingsPane(context), PickTablePane(context)
        self.gather, self.corrected = GatherPane(context), CorrectedPane(context)
        self.spectrum, self.trials = SpectrumPane(context), TrialPane(context)
        self.dix = DixPane(context)
        self.eta, self.line_stack = EtaPane(context), StackPane(context)
        self.map, self.azimuths = MapPane(context), AzimuthPane(context)
        picking = (self.gather, 26), (self.spectrum, 39), (self.trials, -40), (self.corrected, 20)
        self.arrange(
            (self.settings, self.table),
            (*picking, (self.azimuths, -28), (self.eta, -32), (self.dix, 15), (self.map, -34)),
            ((self.line_stack, -1),),
            heights=(0.58, 0.42),
            main=(self.spectrum, self.gather, self.corrected, self.trials, self.eta),
        )
        self.toggle("Trials", self.trials)
        self.toggle("η", self.eta)
        self.toggle("Stack", self.line_stack)
        self.open_when(self.map, lambda state: state.is_3d)
        by_azimuth = self.toggle("Azimuths", self.azimuths)
        self.store.changed.connect(lambda: by_azimuth.setVisible(self.store.state.is_3d))
        self.open_when(self.azimuths, lambda state: state.is_3d and self.azimuths.is_showing)

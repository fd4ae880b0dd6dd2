"""Dix interval velocities of the current CMP."""

from moveout.methods.picking import dix_plot
from moveout_app.cli.calls import Call, call
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State


class DixPane(Pane):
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

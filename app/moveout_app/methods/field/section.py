"""The velocity section."""

from moveout.base import job
from moveout.base.plots import Picture, range_picture
from moveout.methods.stacking import velocity_section_plot
from moveout_app.cli.calls import Call, call
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State


class FieldPane(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Velocity section")
        self.plot = self.add_plot(PlotView(self.links.cmp, self.links.time))
        self.mark_cmp(self.plot)
        self._subscription = self.subscribe(context.workers.line, self.title, self._receive)
        self.kind = Combo(["Stacking", "Interval"], "The picked velocities, or Dix's from them.")
        self.kind.currentIndexChanged.connect(self.refresh)
        self.controls.addWidget(self.kind)

    def command(self) -> Call:
        if self.kind.currentIndex():
            return call("stack", interval_velocity="interval-velocity.npz")
        return call("stack", stacking_velocity="stacking-velocity.npz")

    def draw(self, state: State) -> None:
        line = state.session
        line.picks = state.preview or line.picks
        if not line.picks:
            self.show_empty("Pick a CMP, or press Shift+A to pick the line automatically.")
            return
        section = line.velocity_section.job(self.kind.currentIndex() == 1)
        self._subscription.request(job(range_picture, section))

    def _receive(self, picture: Picture, _subject: object) -> None:
        self.plot.draw(velocity_section_plot(picture), self.store.state.unit)

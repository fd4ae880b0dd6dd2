"""How strongly waves convert at each angle, and which angles the offsets record."""

from moveout.base import together
from moveout.methods.converted import (
    Seabed,
    conversion_plot,
    converted_seabed,
    describe_offsets,
    recorded_offset,
)
from moveout_app.cli.calls import Call, call
from moveout_app.render.footer import Footer
from moveout_app.render.text import plain_label
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State


class CoefficientsPane(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Conversion")
        self.plot = self.watch(PlotView(runs_down=False))
        self.verdict, footer = plain_label(wrap=True), Footer(self.plot)
        self.verdict.setContentsMargins(6, 0, 6, 2)
        footer.setFixedHeight(footer.height() // 2)
        self.column.addWidget(self.verdict)
        self.column.addWidget(self.plot, 1)
        self.column.addWidget(footer)
        self._subscription = self.subscribe(
            context.workers.gather, "Finding the layers", self._receive
        )

    def command(self) -> Call:
        return call("converted")

    def draw(self, state: State) -> None:
        recorded = recorded_offset(state.survey, state.work.processing)
        self._subscription.request(together(converted_seabed(state.session), recorded))

    def _receive(self, found: tuple[Seabed, float], _subject: None) -> None:
        (seabed, recorded), unit = found, self.store.state.unit
        self.plot.draw(conversion_plot(seabed, recorded), unit)
        self.verdict.setText(f"{seabed.describe(unit)} {describe_offsets(seabed, recorded, unit)}")

"""How strongly waves convert at each angle, and which angles the offsets record."""

import numpy as np

from moveout.base import Quantity
from moveout.base.plots import colours, joined
from moveout.methods.converted import ANGLES, Seabed, describe_offsets, recorded_offset
from moveout_app.methods.converted import jobs as converted_recipes
from moveout_app.render.footer import Footer
from moveout_app.render.marks import pen
from moveout_app.render.text import plain_label
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State


class CoefficientsPane(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Conversion")
        self.seabed: Seabed | None = None
        self.plot = plot = self.watch(PlotView(runs_down=False))
        self._recorded = plot.curve(None, 1, fillLevel=0, brush=colours.MUTE + "33")
        self._critical = plot.curve(pen(colours.NEUTRAL, 1.2, dashed=True))
        self.down = plot.curve(pen(colours.AUTOMATIC, 1.8))
        self.up = plot.curve(pen(colours.PICK, 1.8))
        self.verdict, footer = plain_label(wrap=True), Footer()
        self.verdict.setContentsMargins(6, 0, 6, 2)
        footer.setFixedHeight(footer.height() // 2)
        footer.show_key(
            ("|T_PS|, down", colours.AUTOMATIC),
            ("|T_SP|, up", colours.PICK),
            ("Critical", colours.NEUTRAL),
            ("Recorded", colours.MUTE),
        )
        self.column.addWidget(self.verdict)
        self.column.addWidget(plot, 1)
        self.column.addWidget(footer)
        self._subscription = self.subscribe(
            context.workers.gather, "Finding the layers", self._receive
        )

    def forget(self) -> None:
        self.seabed = None

    def draw(self, state: State) -> None:
        self._subscription.request(converted_recipes.seabed(state))
        if not (seabed := self.seabed):
            return
        down, up = np.abs(seabed.transmission(ANGLES))
        top, plot = 1.05 * max(down.max(), up.max()), self.plot
        plot.label(state.unit, ("Angle in the water", Quantity.ANGLE), ("|T|", Quantity.NUMBER))
        plot.across.set_extent(ANGLES[0], ANGLES[-1])
        plot.down.set_extent(0, top)
        self.down.setData(ANGLES, down)
        self.up.setData(ANGLES, up)
        recorded = recorded_offset(state.survey, state.work.processing)
        self._recorded.setData([0, seabed.angle_at(recorded)], [top, top])
        critical = filter(None, [seabed.critical_angle])
        self._critical.setData(*joined((np.full(2, one), np.array([0, top])) for one in critical))
        offsets = describe_offsets(seabed, recorded, state.unit)
        self.verdict.setText(f"{seabed.describe(state.unit)} {offsets}")

    def _receive(self, seabed: Seabed, _subject: None) -> None:
        self.seabed = seabed
        self.refresh()

"""Dix interval velocities of the current CMP."""

import numpy as np

from moveout.base import Quantity
from moveout_app.render import colours
from moveout_app.render.curves import joined
from moveout_app.render.footer import Footer
from moveout_app.render.plot import Plot
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State


class DixPane(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Dix velocities")
        self.plot, footer = self.watch(Plot(down=self.links.time, wheel="y")), Footer()
        self._stacking = self.plot.curve(colours.pen(colours.PICK, 1.3))
        self.interval = self.plot.curve(colours.pen(colours.AUTOMATIC, 2))
        self.doubted = self.plot.curve(colours.pen(colours.DOUBT, 5))
        footer.show_key(
            ("Interval", colours.AUTOMATIC), ("Stacking", colours.PICK), ("Doubtful", colours.DOUBT)
        )
        self.column.addWidget(self.plot)
        self.column.addWidget(footer)

    def draw(self, state: State) -> None:
        function, scan = state.work.picks.interpolated(state.cmp), state.work.scan
        if not function:
            self.show_empty("Interval velocities appear with the first pick.")
            return
        self.reveal()
        self.name_cmp(state.cmp)
        self.plot.label(state.unit, ("Velocity", Quantity.VELOCITY), ("Time", Quantity.TIME))
        slowest, fastest = 0.8 * scan.vmin, 1.3 * scan.vmax
        self.plot.across.set_extent(slowest, fastest)
        # What is off the scale stays in view at its edge, and what is imaginary at the left.
        inset = 0.015 * (fastest - slowest)
        intervals = np.clip(function.interval_velocities(), slowest + inset, fastest - inset)
        bounds = np.column_stack([[0, *function.times[:-1]], function.times])
        self.interval.setData(intervals.repeat(2), bounds.ravel())
        self._stacking.setData(function.velocities, function.times)
        places = np.nan_to_num(intervals, nan=slowest + inset)
        doubted = zip(places, bounds, function.doubts(), strict=True)
        self.doubted.setData(*joined((np.full(2, x), ends) for x, ends, doubt in doubted if doubt))

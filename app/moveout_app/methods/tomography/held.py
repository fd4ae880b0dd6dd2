"""Drawing the region in which the tomography leaves the model as it is."""

import numpy as np

from moveout.base.plots import Area, colours
from moveout_app.methods.field.selecting import Selecting
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.fields import Tick
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state import edits

_TIP = (
    "Drag a box, or with Shift a lasso, round a region that the tomography must not change. A "
    "right-click frees it."
)


class HeldRegion:
    """Shows the held region on a section in depth, and adds the switch that lets it be drawn."""

    def __init__(self, pane: Pane, view: PlotView) -> None:
        self._store, self._view = pane.store, view
        self.switch = Tick("Draw held region", _TIP)
        pane.controls.addWidget(self.switch)
        self._other_press, view.on_press = view.on_press, self._press
        pane.store.changed.connect(self._show)
        view.drawn.connect(self._show)

    def _show(self) -> None:
        held = self._store.state.work.tomography.held
        y, z = np.reshape(held, (-1, 2)).T
        shade = Area(y, z, colours.MUTE + "40", edge=colours.MUTE, width=2)
        self._view.set_handle("held", shade if held else None)

    def _press(self, start: Pointer) -> Gesture | None:
        if not self.switch.isChecked():
            return self._other_press(start)
        if start.is_right:
            return Gesture(click=lambda: edits.set_setting(self._store, "tomography", "held", ()))
        selecting = Selecting(self._view, start)

        def drop() -> None:
            self._view.set_handle("region", None)
            if len(corners := selecting.corners()) >= 3:
                edits.set_setting(self._store, "tomography", "held", tuple(map(tuple, corners)))

        return Gesture(drag=selecting.drag, drop=drop)

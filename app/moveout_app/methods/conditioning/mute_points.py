"""The points of a mute line on a gather, as things to drag."""

import numpy as np

from moveout.base import Array
from moveout.base.plots import Points, colours
from moveout.earth import MuteLine, NmoTimes
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import GatherTool, MutePoint
from moveout_app.shell.state.store import Store


class MutePoints:
    """Shows and edits the mute of the tool in hand. `nmo` is given if `plot` is NMO-corrected."""

    def __init__(self, store: Store, plot: PlotView) -> None:
        self._store, self._plot = store, plot

    def show(self, cmp: int, nmo: NmoTimes | None = None) -> None:
        """Put handles on the CMP's own mute line, on both sides of the spread."""
        state, handles = self._store.state, None
        if (tool := state.view.gather_tool) is not GatherTool.PICK:
            line = getattr(state.work.processing, tool.value).get(cmp, ())
            x, times = _places(line, nmo)
            sizes = [9 + 4 * (state.selected == MutePoint(tool, cmp, *point)) for point in line]
            places = np.append(x, -x), np.tile(times, 2)
            handles = Points(*places, colours.MUTE, 2 * sizes, "s", edge=colours.OUTLINE)
        self._plot.set_handle("mute", handles)

    def hold(self, start: Pointer, cmp: int, nmo: NmoTimes | None = None) -> Gesture | None:
        """A CMP's first point joins the line interpolated there, so that the rest of it stays."""
        store, tool = self._store, self._store.state.view.gather_tool
        line = edits.mute_line(store.state, tool, cmp)
        held = self._plot.grabbed(start._replace(x=abs(start.x)), *_places(line, nmo))
        others, gesture = tuple(point for k, point in enumerate(line) if k != held), object()
        if start.is_right:
            if held is not None:
                edits.set_mute(store, tool, cmp, others)
            return None

        def drag(to: Pointer) -> None:
            time = float(nmo.recorded(np.array(to.x), np.array(to.y))) if nmo else to.y
            point = abs(to.x), time
            edits.set_mute(
                store, tool, cmp, (*others, point), MutePoint(tool, cmp, *point), gesture
            )

        if held is None:
            drag(start)
        else:
            store.update(selected=MutePoint(tool, cmp, *line[held]))
        return Gesture(drag)


def _places(line: MuteLine, nmo: NmoTimes | None) -> tuple[Array, Array]:
    offsets, times = np.reshape(line, (-1, 2)).T
    return offsets, nmo.corrected(offsets, times) if nmo else times

"""Singular values by wavenumber and by rank, and the data's coefficients against the noise."""

from collections.abc import Callable
from functools import partial

from moveout.base import Job, Unit, job
from moveout.methods.explorer import SingularValues, singular_value_plots, singular_values_of
from moveout_app.cli.calls import Call
from moveout_app.methods.explorer.exploration import Topic
from moveout_app.methods.explorer.explorer import Explorer, ExplorerPane
from moveout_app.render.footer import Footer
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.span import Span
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Tick
from moveout_app.shell.panes.points import target_ring

_HINT = "Click near a dot. Drag the damping or the truncation."


def _nearest_rank(plot: PlotView, pointer: Pointer) -> int | None:
    dots = plot.layer("dots")
    return int(plot.distances(pointer, dots.x, dots.y).argmin()) if dots else None


class ValuesPane(ExplorerPane):
    def __init__(self, context: Context, explorer: Explorer) -> None:
        super().__init__(context, "Singular values", explorer)
        self.found: SingularValues | None = None
        self._unit, ranks = Unit.METRE, Span()
        self._plots = [PlotView(one, runs_down=False, wheel="x") for one in (None, ranks, ranks)]
        self.by_wavenumber, self.by_rank, self.picard = self._plots
        for plot, stretch in zip(self._plots, (11, 9, 11), strict=True):
            self.column.addWidget(self.watch(plot), stretch)
        self.by_wavenumber.on_press = lambda at: self._press_value(self.by_wavenumber, at)
        self.by_rank.on_press = lambda at: self._press_value(self.by_rank, at)
        self.picard.on_press = lambda at: Gesture(self._truncate, lambda: self._truncate(at))
        for plot in (self.by_wavenumber, self.by_rank):
            plot.hovered.connect(partial(self._ring_nearest, plot))
        self.column.addWidget(footer := Footer(self.by_rank, self.picard))
        self.give_way(self.by_rank, self.picard, footer, below=(0, 520))
        self.logarithmic = Tick("Log", "Show the singular values on a logarithmic scale.")
        self.logarithmic.clicked.connect(self._draw_values)
        self.controls.addWidget(self.logarithmic)
        explorer.changed.connect(self._draw_values)

    def command(self) -> Call:
        return self.svd_command()

    def wanted(self) -> Job:
        return job(singular_values_of, self.explorer.system(), self.explorer.applied_damping)

    def receive(self, found: SingularValues, unit: Unit) -> None:
        self.found, self._unit, count = found, unit, found.values.size
        self.explorer.stretch = found.stretch
        self.logarithmic.setVisible(not found.needs_log)
        self.explorer.set_count(count)
        self.caption.setText(f"{count} singular values" + " of a stretch" * bool(found.stretch))
        self._draw_values()

    def _draw_values(self) -> None:
        if not self.found:
            return
        explorer, is_log = self.explorer, self.logarithmic.isChecked()
        rank = explorer.rank if explorer.settings.topic is Topic.VECTOR else None
        plots = singular_value_plots(self.found, self._unit, explorer.kept, rank, is_log)
        for view, plot in zip(self._plots, plots, strict=True):
            view.draw(plot, self._unit, _HINT)

    def _ring_nearest(self, plot: PlotView, pointer: Pointer | None) -> None:
        """Show which dot a click would take, however far off or crowded it is."""
        ring = None
        if pointer and (rank := _nearest_rank(plot, pointer)) is not None:
            dots = plot.layer("dots")
            ring = target_ring(dots.x[rank], dots.y[rank])
            self.links.readout.emit(f"Vector {rank + 1}: {dots.y[rank]:.3g} of the largest value")
        plot.set_handle("target", ring)

    def _press_value(self, plot: PlotView, pointer: Pointer) -> Gesture:
        explorer, gesture, damping = self.explorer, object(), plot.layer("Damping")

        def select(at: Pointer) -> None:
            if (rank := _nearest_rank(plot, at)) is not None:
                explorer.select(rank)

        def damp(at: Pointer) -> None:
            wanted = at.y / (self.found.per_damping if self.found else 1)
            explorer.set_damping(min(max(float(f"{wanted:.2g}"), 1e-4), 1), gesture)

        def is_at(x: float, y: float) -> bool:
            return plot.grabbed(pointer, x, y) is not None

        drag: Callable[[Pointer], None] = select
        if plot is self.by_rank and is_at(explorer.kept + 0.5, pointer.y):
            drag = self._truncate
        elif damping and is_at(pointer.x, damping.y[0]):
            drag = damp
        return Gesture(drag, lambda: select(pointer))

    def _truncate(self, pointer: Pointer) -> None:
        self.explorer.keep(round(pointer.x))

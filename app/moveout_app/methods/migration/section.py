"""A section in depth, with the cursor and the rays from a point."""

from collections.abc import Callable

from moveout.base import Job, job
from moveout.base.plots import Picture
from moveout.earth import RayPath
from moveout.methods.migration import MigrationPlan, ShotImage, depth_section_plot, with_spread
from moveout_app.methods.migration.viewing import MigrationPane
from moveout_app.render.footer import Footer
from moveout_app.render.view import Gesture, PlotView, Pointer
from moveout_app.shell.panes.fields import Tick
from moveout_app.shell.state.state import State

RAYS = 41


class DepthSection:
    """The body of a pane. A click or a drag moves the cursor; a right-click removes the rays."""

    def __init__(self, pane: MigrationPane, has_rays: bool = False) -> None:
        self._pane = pane
        self.plot = pane.watch(PlotView(pane.viewing.distance, pane.viewing.depth))
        self.footer, self._marker = Footer(self.plot), self.plot.marker()
        self.rays: list[RayPath] = []
        self._shot: ShotImage | None = None
        self.switch = Tick("Rays", "Show the rays from the clicked point to the surface.", has_rays)
        self.switch.toggled.connect(pane.refresh)
        if not has_rays:
            pane.controls.addWidget(self.switch)
        pane.column.addWidget(self.plot, 1)
        pane.column.addWidget(self.footer)
        self.on_rays: Callable[[], None] = lambda: None
        self._tracing = pane.subscribe_quietly(
            pane.context.workers.line, "Tracing rays", self._show_rays
        )
        self.plot.on_press = self._press
        self.plot.hovered.connect(self._read_out)

    def show(self, picture: Picture, shot: ShotImage | None = None) -> None:
        plot, self._shot = depth_section_plot(picture, self.rays), shot
        self.plot.draw(with_spread(plot, shot) if shot else plot, self._pane.store.state.unit)

    def follow(self, state: State, plan: Job | None) -> None:
        """Move the marker to the cursor, and the rays to the point."""
        self._marker.setPos(state.position)
        point = self._pane.viewing.point
        if plan and point and self.switch.isChecked():
            self._tracing.request(job(MigrationPlan.rays_from, plan, *point, RAYS))
        else:
            self._tracing.reset()
            self._show_rays([], None)

    def _show_rays(self, rays: list[RayPath], _subject: object) -> None:
        self.rays = rays
        if self.plot.picture:
            self.show(self.plot.picture, self._shot)
        self.on_rays()

    def _press(self, start: Pointer) -> Gesture:
        if start.is_right:
            return Gesture(click=lambda: self._pane.viewing.set(point=None))
        return Gesture(drag=self._go_to, click=lambda: self._go_to(start))

    def _go_to(self, pointer: Pointer) -> None:
        self._pane.store.go_to_distance(pointer.x)
        self._pane.viewing.set(point=(pointer.x, pointer.y))

    def _read_out(self, pointer: Pointer | None) -> None:
        if pointer and self.plot.picture:
            panel = self.plot.picture.panel
            value = panel.values[panel.across.nearest(pointer.x), panel.down.nearest(pointer.y)]
            shown = f"{panel.name} {self.plot.unit.show(float(value), panel.quantity)}"
            self._pane.links.readout.emit(f"{self.plot.describe(pointer)}    {shown}")

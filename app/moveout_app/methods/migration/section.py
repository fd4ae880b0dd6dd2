"""A section in depth, with the cursor and the rays from a point."""

from collections.abc import Callable

from moveout.base import Job, Quantity, job
from moveout.base.plots import Picture
from moveout.earth import RayPath
from moveout.methods.migration import MigrationPlan, ShotImage, depth_section_plot, with_spread
from moveout.methods.wells import wells_on_section
from moveout_app.methods.migration.viewing import MigrationPane, MigrationView, PlannedPane
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Tick
from moveout_app.shell.state.state import State

RAYS = 41


class DepthSection:
    """The body of a pane. A click or a drag moves the cursor; a right-click removes the rays."""

    def __init__(self, pane: MigrationPane, has_rays: bool = False) -> None:
        self._pane = pane
        self.plot = pane.add_plot(PlotView(pane.viewing.distance, pane.viewing.depth))
        pane.mark_cmp(self.plot)
        pane.read_out_values(self.plot)
        self.rays: list[RayPath] = []
        self._shot: ShotImage | None = None
        self.switch = Tick("Rays", "Show the rays from the clicked point to the surface.", has_rays)
        self.switch.toggled.connect(pane.refresh)
        if not has_rays:
            pane.controls.addWidget(self.switch)
        self.on_rays: Callable[[], None] = lambda: None
        self._tracing = pane.subscribe_quietly(
            pane.context.workers.line, "Tracing rays", self._show_rays
        )
        self.plot.on_press = self._press

    def show(self, picture: Picture, shot: ShotImage | None = None) -> None:
        plot, self._shot = depth_section_plot(picture, self.rays), shot
        state = self._pane.store.state
        plot = plot.adding(*wells_on_section(state.session))
        self.plot.draw(with_spread(plot, shot) if shot else plot, state.unit)

    def follow(self, plan: Job) -> None:
        """Move the rays to the point."""
        point = self._pane.viewing.point
        if point and self.switch.isChecked():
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


class RaysPane(PlannedPane):
    """The velocity model, with the rays from a point in it to the surface."""

    def __init__(self, context: Context, viewing: MigrationView) -> None:
        super().__init__(context, "Rays", viewing)
        self.section = DepthSection(self, has_rays=True)
        self.section.on_rays = self._describe
        self._drawing = self.subscribe(
            context.workers.line, "Drawing the model", lambda picture, _: self.section.show(picture)
        )

    def draw_planned(self, state: State, plan: Job, migration: MigrationPlan) -> None:
        self._drawing.request(job(MigrationPlan.velocity_picture, plan))
        self.section.follow(plan)

    def _describe(self) -> None:
        state, times = self.store.state, [ray.time for ray in self.section.rays]
        text = "click a point to see its rays"
        if self.viewing.point:
            text = f"rays reach {len(times)} of {RAYS} places"
        if times:
            first, last = (state.unit.show(end(times), Quantity.TIME) for end in (min, max))
            text += f", in {first} to {last}"
        self.caption.setText(f"{self.model_name}: {text}")

"""The velocity model, with the rays from a point in it to the surface."""

from moveout.base import Job, Quantity, job
from moveout.methods.migration import MigrationPlan
from moveout_app.methods.migration.section import RAYS, DepthSection
from moveout_app.methods.migration.viewing import MigrationView, PlannedPane
from moveout_app.shell.panes.context import Context
from moveout_app.shell.state.state import State


class RaysPane(PlannedPane):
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
        self.caption.setText(f"{self.model_name(state)}: {text}")

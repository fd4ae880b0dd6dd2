"""The images in two models, in one place, to flip or wipe between."""

from dataclasses import replace

from PySide6.QtGui import QHideEvent

from moveout.base import Job, Panel, job, together
from moveout.base.plots import Plot
from moveout.methods.migration import depth_picture, depth_section_plot
from moveout_app.cli.calls import Call, call
from moveout_app.methods.migration.viewing import MigrationView, OrderedPane, lack_of, name_of
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.flipper import Flipper
from moveout_app.shell.panes.model_choice import ModelChoice
from moveout_app.shell.state.state import State


class ComparePane(OrderedPane):
    """The image gather beside it is that of the model seen at the cursor."""

    next_step = "Choose a second model above, and press Migrate (M) to flip between the two images."

    def __init__(self, context: Context, viewing: MigrationView) -> None:
        super().__init__(context, "Two images", viewing)
        self.plot = self.add_plot(PlotView(viewing.distance, viewing.depth))
        self.mark_cmp(self.plot)
        self.second = ModelChoice(
            self.store, lambda: viewing.second, lambda model: viewing.set(second=model)
        )
        self.second.setAccessibleName("Second model")
        self.second.setToolTip("The model to compare with the one chosen in the settings.")
        self.controls.addWidget(self.second)
        self.flipper = Flipper(self, self.plot)
        self.plot.drawn.connect(self._follow_flip)
        self._names: Job | None = None
        self._drawing = self.subscribe(
            context.workers.line, "Drawing the images", lambda plots, _: self.flipper.show(*plots)
        )

    def command(self) -> Call:
        """That of the image which is seen at the cursor."""
        is_second = self.viewing.is_second_seen
        return (
            call("migrate", velocity=self.viewing.second) if is_second else self.migrate_command()
        )

    def missing(self, state: State) -> str:
        return super().missing(state) or lack_of(state, self.viewing.second)

    def wanted(self, state: State) -> Job:
        migrate = state.session.migrate.job
        return together(migrate(self.model(state)), migrate(self.viewing.second))

    def forget(self) -> None:
        super().forget()
        self.flipper.forget()

    def draw(self, state: State) -> None:
        self.second.refresh()
        if self.ordered and not self.is_outdated(state):
            models = self.model(state), self.viewing.second
            self._names = together(*(name_of(state.session, one) for one in models))
        super().draw(state)
        self._follow_flip()

    def draw_result(self, state: State) -> None:
        looks = self.viewing.agc, state.view.clip
        self._drawing.request(job(_titled_plots, self.result, self._names, *looks))

    def hideEvent(self, event: QHideEvent) -> None:
        self._follow_flip()

    def _follow_flip(self) -> None:
        is_shown = self.is_showing and self.store.has_line and bool(self.result)
        is_seen = is_shown and self.flipper.index_at(self.store.state.position) == 1
        if is_seen != self.viewing.is_second_seen:
            self.viewing.set(is_second_seen=is_seen)


def _titled_plots(
    images: tuple[Panel, Panel], names: tuple[str, str], agc: float, clip: float
) -> list[Plot]:
    """Each has its own grey scale, since the amplitude of β depends on the model."""
    return [
        replace(depth_section_plot(depth_picture(image, agc, clip)), title=name)
        for image, name in zip(images, names, strict=True)
    ]

"""The common-image gather at the cursor, and its flatness."""

from dataclasses import replace

from PySide6.QtGui import QResizeEvent

from moveout.base import Job, Quantity, job, together
from moveout.base.plots import Picture
from moveout.methods.depth_model import Model
from moveout.methods.migration import ImageGather, MigrationPlan, depth_picture, image_gather_plot
from moveout_app.cli.calls import Call
from moveout_app.methods.migration.viewing import MigrationView, PlannedPane
from moveout_app.render.gestures import Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.state.state import State

_NARROW = 260  # Pixels, below which the section beside it must lend its depth axis.
_ADVICE = (
    "Flatness is 1 where every trace puts a reflector at one depth. Events that rise with offset "
    "ask for a faster model above them, and events that sink for a slower one."
)


class ImageGatherPane(PlannedPane):
    def __init__(self, context: Context, viewing: MigrationView) -> None:
        super().__init__(context, "Image gather", viewing)
        self.gather: ImageGather | None = None
        self.plot = self.add_plot(PlotView(down=viewing.depth, wheel="y"))
        self.footer.setToolTip(_ADVICE)
        self._imaging = self.subscribe(context.workers.line, "Making the image gather", self._show)
        self.plot.hovered.connect(self._read_out)

    def model(self, state: State) -> Model:
        """The one whose image is in view."""
        return self.viewing.second if self.viewing.is_second_seen else super().model(state)

    def command(self) -> Call:
        assert self.gather
        y = self.gather.y / self.store.state.unit.metres
        return self.migrate_command(gather_at=y, gather_by=self.viewing.kind)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.plot.show_axes(down=self.width() > _NARROW)

    def forget(self) -> None:
        super().forget()
        self.gather = None

    def draw_planned(self, state: State, plan: Job, migration: MigrationPlan) -> None:
        by, model = self.viewing.kind, self.model(state)
        gather = state.session.image_gather.job(model, at=state.position, by=by)
        picture = job(depth_picture, gather.part("panel"), self.viewing.agc, state.view.clip)
        self._imaging.request(together(gather, picture))
        if self.gather and self.plot.picture:
            self._show((self.gather, self.plot.picture), None)

    def _show(self, found: tuple[ImageGather, Picture], _subject: object) -> None:
        (self.gather, picture), state = found, self.store.state
        plot = image_gather_plot(picture, self.gather.flatness, state.view.wiggle)
        # The footer has room for the flatness and the model's name, or for a colour bar.
        notes = *plot.notes, self.model_name
        self.plot.draw(replace(plot, colour_bar=None, notes=notes), state.unit)
        self.caption.setText(f"Gather at {state.unit.show(self.gather.y, Quantity.LENGTH)}")

    def _read_out(self, pointer: Pointer | None) -> None:
        if pointer and self.gather:
            here = self.gather.by_depth[self.gather.panel.down.nearest(pointer.y)]
            self.links.readout.emit(f"{self.plot.describe(pointer)}    Flatness {here:.2f}")

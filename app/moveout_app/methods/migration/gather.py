"""The common-image gather at the cursor, and its flatness."""

from PySide6.QtGui import QResizeEvent

from moveout.base import Job, Quantity
from moveout.base.plots import Picture, colours
from moveout.methods.migration import ImageGather, Migration
from moveout_app.methods.migration import jobs as migration_recipes
from moveout_app.methods.migration.viewing import PlannedPane, Viewing
from moveout_app.render.footer import Footer
from moveout_app.render.images import PictureItem
from moveout_app.render.view import PlotView, Pointer
from moveout_app.shell.panes.context import Context
from moveout_app.shell.state.state import State

_NARROW = 260  # Pixels, below which the section beside it must lend its depth axis.
_ADVICE = (
    "Flatness is 1 where every trace puts a reflector at one depth. Events that rise with offset "
    "ask for a faster model above them, and events that sink for a slower one."
)


class ImageGatherPane(PlannedPane):
    def __init__(
        self, context: Context, title: str, viewing: Viewing, is_second: bool = False
    ) -> None:
        super().__init__(context, title, viewing, is_second)
        self.gather: ImageGather | None = None
        self.plot = self.watch(PlotView(down=viewing.depth, wheel="y"))
        self.image, self.footer = PictureItem(self.plot), Footer()
        self.footer.setToolTip(_ADVICE)
        self.column.addWidget(self.plot, 1)
        self.column.addWidget(self.footer)
        self._imaging = self.subscribe(context.workers.line, "Making the image gather", self._show)
        self.plot.hovered.connect(self._read_out)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.plot.frame.axis("left").setVisible(self.width() > _NARROW)

    def forget(self) -> None:
        super().forget()
        self.gather = None

    def draw_planned(self, state: State, plan: Job, migration: Migration) -> None:
        looks = self.viewing.kind, self.viewing.agc
        self._imaging.request(migration_recipes.gather_picture(state, plan, *looks))
        if self.gather and self.image.picture:
            self.image.show(self.image.picture, state.unit, colours.GREYS, state.view.wiggle)

    def _show(self, found: tuple[ImageGather, Picture], _subject: object) -> None:
        self.gather, picture = found
        state = self.store.state
        self.plot.across.set_extent(*picture.across)
        self.image.show(picture, state.unit, colours.GREYS, state.view.wiggle)
        self.caption.setText(f"Gather at {state.unit.show(self.gather.y, Quantity.LENGTH)}")
        self.footer.show_key(
            (f"Flatness {self.gather.flatness:.2f}", ""), (self.model_name(state), "")
        )

    def _read_out(self, pointer: Pointer | None) -> None:
        if pointer and self.gather:
            here = self.gather.by_depth[self.gather.panel.down.nearest(pointer.y)]
            self.links.readout.emit(f"{self.plot.describe(pointer)}    Flatness {here:.2f}")

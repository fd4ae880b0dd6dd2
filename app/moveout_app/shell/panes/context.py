"""What every pane is given."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from moveout.base.plots import Picture
from moveout.files import Survey
from moveout_app.render.span import Span
from moveout_app.shell.state.state import State
from moveout_app.shell.state.store import Store
from moveout_app.shell.workers.prefetching import Prefetcher
from moveout_app.shell.workers.tasks import Tasks
from moveout_app.shell.workers.threads import Workers


class Links(QObject):
    """Zoom and cursor, which change too often to go through the store."""

    trial = Signal(object)
    """The pick under the pointer, or None."""
    trajectory = Signal(object)
    """The offsets and times of the path under the pointer, or None."""
    readout = Signal(str)
    fit_asked = Signal()
    delete_asked = Signal()
    """Del was pressed while picking. A pane with points of its own deletes the selected one."""
    migrated = Signal()
    shot_asked = Signal(object, str)
    """The job that shoots a modelled line, and a name for it, to open it as data."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.time, self.offset, self.cmp, self.distance, self.depth = (Span() for _ in range(5))
        self.depth_image: Picture | None = None
        self.is_image_outdated: Callable[[State], bool] = lambda state: False

    def offer_depth_image(
        self, picture: Picture, is_outdated: Callable[[State], bool] = lambda state: False
    ) -> None:
        """The last migration, for other pages to draw over."""
        self.depth_image, self.is_image_outdated = picture, is_outdated
        self.migrated.emit()

    def cover(self, survey: Survey) -> None:
        """Span the whole line, so that the axes hold still while the user steps along it."""
        self.depth_image = None
        if survey.problem:
            return
        time, offsets = survey.time, survey.geometry.offsets
        margin = (offsets.max() - offsets.min()) / max(survey.fold.max(), 4) / 2
        self.time.set_extent(time.first, time.last)
        self.offset.set_extent(offsets.min() - margin, offsets.max() + margin)
        self.fit_asked.emit()

    def cover_section(self, state: State) -> None:
        """Span its CMPs. Parallel lines of a 3-D survey all span the grid, and so keep the zoom."""
        grid, line = state.survey.grid, state.line
        is_inline = line is None or line.kind == "inline"
        numbers = grid.crosslines if is_inline or not state.is_area else grid.inlines
        self.cmp.name = "" if line is None else "Crossline" if is_inline else "Inline"
        self.cmp.set_extent(numbers[0] - numbers.step / 2, numbers[-1] + numbers.step / 2)


@dataclass(frozen=True)
class Context:
    store: Store
    workers: Workers
    tasks: Tasks
    links: Links
    prefetcher: Prefetcher

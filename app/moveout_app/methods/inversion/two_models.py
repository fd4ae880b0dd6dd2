"""An inversion that was kept, beside the present one and on its colour scale."""

from PySide6.QtWidgets import QHBoxLayout

from moveout.methods.inversion import (
    Inversion,
    describe_method,
    model_plot,
    on_one_scale,
    reflectors_of,
)
from moveout_app.methods.inversion.model import InversionPane, ready_to_show
from moveout_app.render.headed_view import HeadedView
from moveout_app.render.span import Span
from moveout_app.shell.panes.context import Context


class TwoModelsPane(InversionPane):
    """Until another is kept, the first model that it shows stays on the left."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Two inversions")
        self.kept: Inversion | None = None
        self._depth, row = Span(), QHBoxLayout()
        self.left, self.right = (HeadedView(self.links.distance, self._depth) for _ in "lr")
        for view in (self.left, self.right):
            self.watch(view.plot).on_press = self.go_to
            view.heading.setFixedHeight(3 * self.fontMetrics().height() + 4)  # Keeps them level.
            row.addWidget(view, 1)
        self.column.addLayout(row)

    def keep(self) -> None:
        """Hold on to the model of the present settings."""
        solving = ready_to_show(self.store.state)
        self.context.tasks.start("Keeping the model", lambda: solving, self._adopt)

    def forget(self) -> None:
        super().forget()
        self.kept = None

    def show_inversion(self, inversion: Inversion) -> None:
        self.kept = self.kept or inversion
        both = self.kept, inversion
        self._depth.set_extent(0, max(one.problem.grid.edges[-1] for one in both))
        shown = on_one_scale(*(one.anomaly for one in both))
        views = zip((self.left, self.right), ("Kept", "Present"), both, shown, strict=True)
        for view, name, one, picture in views:
            heading = f"{name}, with a misfit of {one.misfit:.0%}. {describe_method(one)}"
            view.draw(model_plot(picture, reflectors_of(one), title=heading), self.store.state.unit)

    def _adopt(self, inversion: Inversion) -> None:
        self.kept = inversion
        self.store.said.emit("Kept this model. Change a setting, and compare the two.")
        if self.inversion:
            self.show_inversion(self.inversion)

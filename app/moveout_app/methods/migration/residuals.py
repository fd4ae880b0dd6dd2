"""Residual moveout: its section over the image, the gathers along the line, and their picks."""

from functools import partial

from moveout.base import Job, Quantity, job, together
from moveout.base.plots import Plot, Points, colours, picture_plot
from moveout.methods.migration import LARGEST_RESIDUAL, levelled_image
from moveout.methods.residual_moveout import (
    ResidualMoveout,
    ResidualPick,
    gathers_along_line,
    residual_gather_plots,
    residual_section_plot,
)
from moveout_app.cli.calls import Call
from moveout_app.methods.migration.viewing import MigrationPane, MigrationView, OrderedPane
from moveout_app.methods.tomography.held import HeldRegion
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Button, Combo
from moveout_app.shell.state.state import State

_GATHER_PIXELS = 56
_HINT = "Click to pick, drag to move, right-click to delete"


class ResidualSectionPane(OrderedPane):
    """Its `result` has the automatic picks, so that an edit or an undo migrates nothing."""

    next_step = "Press Migrate (M) to see where the model is too slow or too fast."

    def __init__(self, context: Context, viewing: MigrationView) -> None:
        super().__init__(context, "Residual moveout", viewing)
        self.plot = self.add_plot(PlotView(viewing.distance, viewing.depth))
        self.mark_cmp(self.plot)
        self.read_out_values(self.plot)
        tip = "The residuals over the image, or image gathers along the line. Zoom in for more."
        self.form = Combo(["Section", "Gathers"], tip)
        self.form.currentIndexChanged.connect(self.refresh)
        self.controls.addWidget(self.form)
        self.held = HeldRegion(self, self.plot)
        self._drawing = self.subscribe(context.workers.gather, "Drawing the residuals", self._show)
        self.plot.zoomed.connect(self._follow_zoom)

    def command(self) -> Call:
        return self.migrate_command(residuals=True)

    def wanted(self, state: State) -> Job[ResidualMoveout]:
        line = state.session
        line.set("residuals", edited=())
        return line.residual_moveout.job(self.model(state))

    def edited(self, state: State) -> Job[ResidualMoveout]:
        """The result with the user's picks."""
        return job(ResidualMoveout.with_edits, self.result, state.work.residuals.edited)

    def draw_result(self, state: State) -> None:
        gathers, clip, agc = self.result.gathers, state.view.clip, self.viewing.agc
        self.caption.setText(f"Residual moveout ({self.model_name})")
        if self.form.currentIndex():
            strip = job(gathers_along_line, gathers, _GATHER_PIXELS * self.plot.pixel[0])
            plot = job(picture_plot, job(levelled_image, strip, clip, agc), colours.GREYS)
        else:
            image = job(levelled_image, gathers.image, clip, agc)
            plot = job(residual_section_plot, self.edited(state), image)
        assert self.ordered
        self._drawing.request(plot.noting(" ".join(self.ordered.notes)))

    def _follow_zoom(self) -> None:
        if self.form.currentIndex():
            self.refresh()

    def _show(self, plot: Plot, _subject: object) -> None:
        self.plot.draw(plot, self.store.state.unit)


class ResidualPicksPane(MigrationPane):
    """The gather nearest the cursor, beside its residual spectrum. Each edit is one undo step."""

    def __init__(self, context: Context, section: ResidualSectionPane) -> None:
        super().__init__(context, "Residual picks", section.viewing)
        self._section = section
        self.found: ResidualMoveout | None = None
        self.index = 0
        views = (PlotView(down=self.viewing.depth, wheel="y") for _ in range(2))
        self.gather, self.spectrum = self.add_plots(*views, side_by_side=True)
        self.spectrum.show_axes(down=False)
        self.spectrum.on_press = self._press
        self.reset = Button(
            "Automatic",
            lambda: self._set("Restore automatic residual picks", None),
            "Give this gather its automatic picks again.",
        )
        self.controls.addWidget(self.reset)
        self._drawing = self.subscribe(context.workers.gather, "Drawing the gather", self._show)

    def command(self) -> Call:
        assert self.found
        y = self.found.gathers.y[self.index] / self.store.state.unit.metres
        return self.migrate_command(residuals=True, gather_at=float(y))

    def step(self, direction: int) -> None:
        """Move the cursor to the next gather that way."""
        if found := self._section.result:
            y, index = found.gathers.y, found.gathers.nearest(self.store.state.position)
            self.store.go_to_distance(y[min(max(index + direction, 0), y.size - 1)])

    def forget(self) -> None:
        self.found = None

    def draw(self, state: State) -> None:
        if not (automatic := self._section.result):
            self.forget()
            self.reset.setEnabled(False)
            self.show_empty("A gather and its residual spectrum appear here.")
            return
        self.mark_outdated(self._section.is_outdated(state), "Press Migrate again.")
        index, found = automatic.gathers.nearest(state.position), self._section.edited(state)
        plots = job(residual_gather_plots, found, index, state.view.clip, state.view.wiggle)
        self._drawing.request(together(found, index, plots))

    def _show(self, shown: tuple[ResidualMoveout, int, list[Plot]], _subject: object) -> None:
        (self.found, self.index, plots), unit = shown, self.store.state.unit
        self.gather.draw(plots[0], unit)
        self.spectrum.draw(plots[1], unit, _HINT)
        self.spectrum.set_handle("dragged", None)
        self.reset.setEnabled(self.index in self.found.by_hand)
        place = unit.show(self.found.gathers.y[self.index], Quantity.LENGTH)
        self.caption.setText(f"Gather at {place}")

    def _press(self, start: Pointer) -> Gesture | None:
        if not self.found:
            return None
        # The picks are the work's own, which may be an edit ahead of those that are drawn.
        found = self._section.result.with_edits(self.store.state.work.residuals.edited)
        picks = list(found.picks[self.index])
        held = self.spectrum.grabbed(start, [p.residual for p in picks], [p.depth for p in picks])
        others, path = [pick for k, pick in enumerate(picks) if k != held], [start]
        if start.is_right:
            delete = partial(self._set, "Delete residual pick", others)
            return None if held is None else Gesture(click=delete)

        def drag(to: Pointer) -> None:
            path.append(to)
            self.spectrum.set_handle("dragged", Points(to.x, to.y, colours.PICK, 10))

        def place() -> None:
            residual = min(max(path[-1].x, -LARGEST_RESIDUAL), LARGEST_RESIDUAL)
            pick = ResidualPick(float(path[-1].y), float(residual))
            # One event has one residual, so a pick replaces any other of the same wavelet.
            reach = found.gathers.plan.operator.wavelength / 4
            kept = [one for one in others if abs(one.depth - pick.depth) > reach]
            self._set(f"{'Add' if held is None else 'Move'} residual pick", [*kept, pick])

        return Gesture(drag, place if held is None else None, place)

    def _set(self, text: str, picks: list[ResidualPick] | None) -> None:
        if self.found:
            with self.store.editing(text) as line:
                edited = self.found.editing(line.work.residuals.edited, self.index, picks)
                line.set("residuals", edited=edited)

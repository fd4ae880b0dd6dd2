"""The data uncorrected, and after static and dynamic corrections, side by side."""

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout, QSizePolicy

from moveout.base import Quantity
from moveout.base.plots import colours, where
from moveout.methods.corrections import VERSIONS, Repicked
from moveout_app.methods.corrections import jobs as correction_recipes
from moveout_app.methods.corrections.choices import Choices, NameBox
from moveout_app.methods.corrections.jobs import Shown
from moveout_app.render.footer import Footer
from moveout_app.render.images import PictureItem
from moveout_app.render.marks import pen
from moveout_app.render.span import Span
from moveout_app.render.text import plain_label
from moveout_app.render.view import Gesture, PlotView, Pointer
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo, SpinBox
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_OFFSET_STEPS = 6
_POOLS = {"As picked": 0, **{f"Supergathers of {width}": width for width in (3, 5, 7, 9)}}


class VersionsPane(Pane):
    """Three plots that zoom together, on one colour scale."""

    def __init__(self, context: Context, choices: Choices, title: str, down: Span) -> None:
        super().__init__(context, title)
        self.choices, self.footer = choices, Footer()
        self.plots = [self.watch(PlotView(self.links.cmp, down)) for _ in VERSIONS]
        self.images = [PictureItem(plot) for plot in self.plots]
        self.headings = [plain_label(name) for name in VERSIONS]
        self._markers = [plot.marker() for plot in self.plots]
        self.body.setBackgroundRole(QPalette.ColorRole.Base)
        self.body.setAutoFillBackground(True)
        grid, bold = QGridLayout(), self.font()
        bold.setBold(True)
        for column, (heading, plot) in enumerate(zip(self.headings, self.plots, strict=True)):
            heading.setAlignment(Qt.AlignmentFlag.AlignCenter)
            heading.setFont(bold)
            heading.setContentsMargins(48, 3, 0, 3)
            heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            grid.addWidget(heading, 0, column)
            grid.addWidget(plot, 1, column)
            grid.setColumnStretch(column, 1)
            plot.on_press = self._press
        self.column.addLayout(grid)
        self.column.addWidget(self.footer)
        self._subscription = self.subscribe(context.workers.line, "Correcting", self._receive)
        choices.changed.connect(self.refresh)

    def request(self, state: State) -> None:
        raise NotImplementedError

    def draw(self, state: State) -> None:
        if not state.work.horizons:
            self.show_empty(
                "Follow some reflectors on the Horizons page. The data then appear here with "
                "the delays of their inversion removed."
            )
            return
        self.show_waiting("Correcting the line…")
        self.request(state)
        for marker in self._markers:
            marker.setPos(state.cmp)

    def _receive(self, versions: tuple[Shown, ...], _subject: object) -> None:
        unit = self.store.state.unit
        colour_map = colours.COHERENCE if versions[0].repicked else colours.GREYS
        for image, shown in zip(self.images, versions, strict=True):
            image.show(shown.picture, unit, colour_map)
        self.footer.show_scale(versions[0].picture, unit, colour_map)

    def _press(self, start: Pointer) -> Gesture:
        return Gesture(click=lambda: self.store.go_to(start.x))


class OffsetComparisonPane(VersionsPane):
    def __init__(self, context: Context, choices: Choices) -> None:
        super().__init__(context, choices, "Constant offset", context.links.time)
        self._offset: float | None = None
        self.offset_box = SpinBox(-1e6, 1e6, 1)
        self.offset_box.setAccessibleName("Section's offset")
        self.offset_box.setToolTip("The nearest recorded offset is shown.")
        self.offset_box.valueChanged.connect(self._choose)
        self.controls.addWidget(plain_label("Offset"))
        self.controls.addWidget(self.offset_box)

    def forget(self) -> None:
        self._offset = None

    def request(self, state: State) -> None:
        offsets, unit = state.survey.geometry.offsets, state.unit
        if self._offset is None:
            self._offset = correction_recipes.far_offset(state.survey)
            with QSignalBlocker(self.offset_box):
                self.offset_box.show_unit(unit.symbol(Quantity.LENGTH))
                self.offset_box.setRange(offsets.min() / unit.metres, offsets.max() / unit.metres)
                self.offset_box.setSingleStep(state.survey.cable / unit.metres / _OFFSET_STEPS)
                self.offset_box.setValue(self._offset / unit.metres)
        above = self.choices.above
        self._subscription.request(correction_recipes.offset_sections(state, above, self._offset))

    def _choose(self, shown: float) -> None:
        self._offset = shown * self.store.state.unit.metres
        self.refresh()

    def _receive(self, versions: tuple[Shown, ...], subject: object) -> None:
        super()._receive(versions, subject)
        offset = self.store.state.unit.show(versions[0].offset, Quantity.LENGTH)
        self.caption.setText(f"{self.title}: {offset}")


class StackComparisonPane(VersionsPane):
    def __init__(self, context: Context, choices: Choices) -> None:
        super().__init__(context, choices, "Stacks", context.links.time)

    def request(self, state: State) -> None:
        self.caption.setText("Stacks, with the same smooth velocities")
        self._subscription.request(correction_recipes.stacks(state, self.choices.above))


class AnalysisComparisonPane(VersionsPane):
    def __init__(self, context: Context, choices: Choices) -> None:
        super().__init__(context, choices, "Horizon analysis", Span())
        self.repicked: list[Repicked] = []
        self._curves = [plot.curve(pen(colours.OUTLINE, 1.2)) for plot in self.plots]
        self.horizon_box, self.pool_box = NameBox(), Combo(_POOLS)
        self.horizon_box.setToolTip("The horizon that is picked again.")
        self.pool_box.setToolTip("Merging CMPs lowers the noise of the picks.")
        self.horizon_box.textActivated.connect(lambda name: self.store.update(horizon_name=name))
        self.pool_box.activated.connect(self.refresh)
        for box in (self.horizon_box, self.pool_box):
            self.controls.addWidget(box)
        for heading in self.headings:
            heading.setToolTip(
                "σ is the standard deviation of the re-picked stacking slowness, at the CMPs that "
                "were inverted.\nNoise is the part of it that changes from one pick to the next."
            )

    @property
    def pool(self) -> int:
        """The CMPs that are merged; zero for as many as the horizon was picked on."""
        return _POOLS[self.pool_box.currentText()]

    def request(self, state: State) -> None:
        assert state.horizon
        self.horizon_box.offer([one.name for one in state.work.horizons], state.horizon.name)
        analyses = correction_recipes.analyses(state, self.choices.above, state.horizon, self.pool)
        self._subscription.request(analyses, state.horizon.name)

    def _receive(self, versions: tuple[Shown, ...], name: object) -> None:
        super()._receive(versions, name)
        self.repicked = [one.repicked for one in versions if one.repicked]
        for k, found in enumerate(self.repicked):
            self._curves[k].setData(found.horizon.cmps, where(found.judged, found.horizon.slowness))
            self.headings[k].setText(
                f"{VERSIONS[k]}: σ {found.scatter:.2%}, noise {found.noise:.2%}"
            )
        horizon, span = self.repicked[0].horizon, self.plots[0].down
        self.caption.setText(f"{self.title}: {name} at {horizon.time:.3f} s, picked again")
        if span.extent != versions[0].picture.down:
            low, high = np.quantile(horizon.slowness, [0.01, 0.99])
            span.set_extent(*versions[0].picture.down)
            span.show(low - 0.08 * high, 1.08 * high)

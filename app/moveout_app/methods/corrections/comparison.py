"""The data uncorrected, and after static and dynamic corrections, side by side."""

from typing import Any

import numpy as np
from PySide6.QtCore import QSignalBlocker

from moveout.base import Job, Quantity, job, together
from moveout.base.plots import Plot
from moveout.methods.corrections import (
    AnalysisComparison,
    SectionComparison,
    compared_analysis_plots,
    compared_section_plots,
    far_offset,
)
from moveout_app.cli.calls import Call, call
from moveout_app.methods.corrections.settings import CorrectionSettingsPane, NameBox
from moveout_app.render.span import Span
from moveout_app.render.text import plain_label
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo, SpinBox
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_OFFSET_STEPS = 6
_POOLS = {"As picked": 0, **{f"Supergathers of {width}": width for width in (3, 5, 7, 9)}}


class _ComparisonPane(Pane):
    """Three plots that zoom together, on one colour scale."""

    def __init__(
        self, context: Context, settings: CorrectionSettingsPane, title: str, down: Span
    ) -> None:
        super().__init__(context, title)
        self._settings, plots = settings, (PlotView(self.links.cmp, down) for _ in range(3))
        self.plots = self.add_plots(*plots, side_by_side=True)
        self.mark_cmp(*self.plots)
        self._subscription = self.subscribe(context.workers.line, "Correcting", self._receive)
        settings.layers_chosen.connect(self.refresh)

    def command(self) -> Call:
        return call("correct", above=self._settings.base, **self._flags())

    def _flags(self) -> dict[str, object]:
        return {}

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

    def _request_sections(self, sections: Job[SectionComparison], state: State) -> None:
        plots = job(compared_section_plots, sections, state.is_levelled, state.view.clip)
        self._subscription.request(together(plots, sections))

    def _receive(self, found: tuple[tuple[Plot, ...], Any], _subject: None) -> None:
        plots, compared = found
        for view, plot in zip(self.plots, plots, strict=True):
            view.draw(plot, self.store.state.unit)
        self._describe(compared)

    def _describe(self, compared: Any) -> None:
        raise NotImplementedError


class OffsetComparisonPane(_ComparisonPane):
    def __init__(self, context: Context, settings: CorrectionSettingsPane) -> None:
        super().__init__(context, settings, "Constant offset", context.links.time)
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
            self._offset = far_offset(state.survey)
            with QSignalBlocker(self.offset_box):
                self.offset_box.show_unit(unit.symbol(Quantity.LENGTH))
                self.offset_box.setRange(offsets.min() / unit.metres, offsets.max() / unit.metres)
                self.offset_box.setSingleStep(state.survey.cable / unit.metres / _OFFSET_STEPS)
                self.offset_box.setValue(self._offset / unit.metres)
        sections = state.session.corrected_sections.job(self._offset, self._settings.above)
        self._request_sections(sections, state)

    def _flags(self) -> dict[str, object]:
        return {"offset": self.offset_box.value()}

    def _choose(self, shown: float) -> None:
        self._offset = shown * self.store.state.unit.metres
        self.refresh()

    def _describe(self, compared: SectionComparison) -> None:
        offset = self.store.state.unit.show(compared.offset or 0, Quantity.LENGTH)
        self.caption.setText(f"{self.title}: {offset}")


class StackComparisonPane(_ComparisonPane):
    def __init__(self, context: Context, settings: CorrectionSettingsPane) -> None:
        super().__init__(context, settings, "Stacks", context.links.time)

    def request(self, state: State) -> None:
        self._request_sections(state.session.corrected_stacks.job(self._settings.above), state)

    def _describe(self, compared: SectionComparison) -> None:
        self.caption.setText("Stacks, with the same smooth velocities")


class AnalysisComparisonPane(_ComparisonPane):
    def __init__(self, context: Context, settings: CorrectionSettingsPane) -> None:
        super().__init__(context, settings, "Horizon analysis", Span())
        self.compared: AnalysisComparison | None = None
        self.horizon_box, self.pool_box = NameBox(), Combo(_POOLS)
        self.horizon_box.setToolTip("The horizon that is picked again.")
        self.pool_box.setToolTip("Merging CMPs lowers the noise of the picks.")
        self.horizon_box.textActivated.connect(lambda name: self.store.update(horizon_name=name))
        self.pool_box.activated.connect(self.refresh)
        for box in (self.horizon_box, self.pool_box):
            self.controls.addWidget(box)
        self.footer.setToolTip(
            "σ is the standard deviation of the re-picked stacking slowness, at the CMPs that "
            "were inverted.\nNoise is the part of it that changes from one pick to the next."
        )

    def request(self, state: State) -> None:
        assert state.horizon
        name, pool = state.horizon.name, _POOLS[self.pool_box.currentText()]
        self.horizon_box.offer([one.name for one in state.work.horizons], name)
        analyses = state.session.corrected_analyses.job(name, pool, self._settings.above)
        self._subscription.request(together(job(compared_analysis_plots, analyses), analyses))

    def _flags(self) -> dict[str, object]:
        pool = _POOLS[self.pool_box.currentText()]
        return {"analysis": self.horizon_box.currentText(), "pool_cmps": pool or None}

    def _describe(self, compared: AnalysisComparison) -> None:
        self.compared, horizon, view = compared, compared.uncorrected.horizon, self.plots[0]
        self.caption.setText(f"{self.title}: {horizon.name} at {horizon.time:.3f} s, picked again")
        if view.down.extent != (extent := view.description.limits(1)):
            low, high = np.quantile(horizon.slowness, [0.01, 0.99])
            view.down.set_extent(*extent)
            view.down.show(low - 0.08 * high, 1.08 * high)

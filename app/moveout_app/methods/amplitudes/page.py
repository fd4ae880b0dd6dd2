"""Velocity and density from the amplitudes along reflectors of one shot's image."""

import numpy as np

from moveout.base import MoveoutError
from moveout.methods.amplitudes import (
    AMPLITUDE_PLOTS,
    LayerEstimate,
    with_estimated_layer,
    write_amplitudes,
)
from moveout.methods.depth_model import ModelSource
from moveout_app.methods.amplitudes.base import AmplitudePane, ChosenReflector
from moveout_app.methods.amplitudes.image import ReflectorsPane
from moveout_app.methods.amplitudes.settings import AmplitudeSettingsPane
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.state.state import State
from moveout_app.shell.window.files import CSV, NPZ, Files
from moveout_app.shell.window.workspace import Workspace

_NEXT_STEP = "Click a reflection on the shot's image."


_NOT_MEASURED = "The reflector is not measured yet. Wait for its plots, or see why they are empty."


def _with_reflectors(state: State) -> bool:
    return bool(state.work.amplitudes.reflectors)


class ChartPane(AmplitudePane):
    """One plot of the chosen reflector's estimate."""

    def __init__(self, context: Context, selection: ChosenReflector, title: str) -> None:
        super().__init__(context, selection, title)
        self.plot = self.add_plot(PlotView(runs_down=False))
        self._shown: LayerEstimate | None = None

    def draw(self, state: State) -> None:
        if state.work.amplitudes.reflectors:
            super().draw(state)
        else:
            self.forget()
            self.show_empty(_NEXT_STEP)

    def draw_shot(self, state: State) -> None:
        self.measure()
        if (estimate := self.estimate) and estimate is not self._shown:
            self._shown = estimate
            self.plot.draw(AMPLITUDE_PLOTS[self.title](estimate, state.unit), state.unit)


class AmplitudesWorkspace(Workspace):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self._selection = selection = ChosenReflector(self.store)
        self.settings = AmplitudeSettingsPane(context, selection)
        self.image = ReflectorsPane(context, selection)
        self.angle, self.coefficient, self.velocity, self.line = (
            ChartPane(context, selection, title) for title in AMPLITUDE_PLOTS
        )
        self.arrange(
            [self.settings],
            [(self.image, 2), (self.angle, 1)],
            [(self.coefficient, 1), (self.velocity, 1), (self.line, 1)],
            heights=(0.54, 0.46),
        )
        self.tool(
            "Delete reflector", selection.delete, "Delete the chosen reflector", _with_reflectors
        )
        self.make_layer = self.tool(
            "Make it a layer",
            self._make_layer,
            "Put the chosen reflector's estimate into the drawn layers, to image the next one in",
            _with_reflectors,
        )
        self.tools.append(None)
        self.export = self.tool(
            "Export amplitudes…", self._export, "Write every peak, as CSV or .npz", _with_reflectors
        )

    def delete(self) -> None:
        self._selection.delete_point()

    def step(self, direction: int) -> None:
        """To the next shot."""
        if not (plan := self.image.plan):
            super().step(direction)
            return
        here = plan.shot_over(self.store.state.position)
        shot = plan.shots[min(max(here + direction, 0), len(plan.shots) - 1)]
        gaps = np.abs(plan.survey.positions - shot.midpoints[[0, -1]].mean())
        cmp = int(plan.survey.cmps[gaps.argmin()])
        if cmp == self.store.state.cmp:
            super().step(direction)
        else:
            self.store.go_to(cmp)

    def _make_layer(self) -> None:
        estimate, plan = self.image.estimate or self.settings.estimate, self.image.plan
        try:
            if not (estimate and plan):
                raise MoveoutError(_NOT_MEASURED)
            layers = with_estimated_layer(
                self.store.state.work.layers, estimate, plan.operator.velocity
            )
        except MoveoutError as error:
            self.store.refused.emit(str(error))
            return
        with self.store.editing("Make layer", selected=None) as line:
            line.set("layers", layers=layers.layers, source=ModelSource.LAYERS)
        taken = "the velocity at equal density" if estimate.fit.is_poor else "the line fit"
        self.store.said.emit(f"The layer takes {taken}. Deeper reflectors have moved with it.")

    def _export(self) -> None:
        if analysis := self.settings.analysis_job or self.image.analysis_job:
            given = analysis, self.store.state.unit, self.files.inputs
            self.files.write("amplitudes", CSV | NPZ, write_amplitudes, *given)
        else:
            self.store.refused.emit(_NOT_MEASURED)

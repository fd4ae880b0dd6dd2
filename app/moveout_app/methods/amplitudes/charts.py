"""One plot of the chosen reflector's estimate."""

from moveout.methods.amplitudes import AMPLITUDE_PLOTS, LayerEstimate
from moveout_app.methods.amplitudes.base import AmplitudePane, ChosenReflector
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.state.state import State

_NEXT_STEP = "Click a reflection on the shot's image."


class ChartPane(AmplitudePane):
    def __init__(self, context: Context, selection: ChosenReflector, title: str) -> None:
        super().__init__(context, selection, title)
        self.plot = self.add_plot(PlotView(runs_down=False))
        self.plot.down_axis.setWidth(72)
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

"""The Browse page: the line's traces by shot, receiver or common offset."""

from typing import get_args

from moveout.base import Axis, job
from moveout.base.plots import Picture, gather_picture, levelled
from moveout.files import GatherDomain, SortedTraces, sort_traces
from moveout.methods.conditioning import Processing, filter_and_gain, traces_plot
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo, Track
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.workspace import Workspace


class BrowserPane(Pane):
    needs_cmps = False

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Traces")
        self.domain = Combo(
            ["By shot", "By receiver", "By common offset"], "How the traces are sorted."
        )
        self.slider = Track(0, 99)
        self.slider.setMinimumWidth(320)
        self.slider.setToolTip("Move along the line. ← and → go one gather at a time.")
        self.domain.currentIndexChanged.connect(self.refresh)
        self.slider.valueChanged.connect(self.refresh)
        self.controls.addWidget(self.domain)
        self.controls.addWidget(self.slider)
        self.plot = self.watch(PlotView())
        self.plot.on_press = self._press
        self.column.addWidget(self.plot)
        self._subscription = self.subscribe(
            context.workers.line, "Sorting the traces", self._receive
        )

    def step(self, direction: int) -> None:
        self.slider.setValue(self.slider.value() + direction)

    def forget(self) -> None:
        self.plot.clear()
        self.domain.setCurrentIndex(0)
        self.slider.setValue(0)

    def draw(self, state: State) -> None:
        domain, index = get_args(GatherDomain)[self.domain.currentIndex()], self.slider.value()
        given = job(sort_traces, state.survey, domain), index, state.work.processing
        picture = job(_sorted_gather, *given, state.is_levelled, state.view.clip)
        self._subscription.request(picture, (domain, index))
        if self.plot.picture:
            self.plot.draw(traces_plot(self.plot.picture, state.view.wiggle), state.unit)

    def _receive(self, found: tuple[Picture, Axis], subject: tuple[GatherDomain, int]) -> None:
        (picture, keys), state = found, self.store.state
        self.plot.draw(traces_plot(picture, state.view.wiggle), state.unit)
        index = min(subject[1], keys.values.size - 1)
        key = state.unit.show(keys.values[index], keys.quantity)
        self.caption.setText(f"{keys.name} {key}   ({index + 1} of {keys.values.size})")
        self.slider.setMaximum(keys.values.size - 1)

    def _press(self, start: Pointer) -> Gesture | None:
        if self.plot.picture and self.plot.picture.panel.across.name == "CMP":
            return self.go_to(start)
        return None


def _sorted_gather(
    sorted_by: SortedTraces, index: int, processing: Processing, is_levelled: bool, clip: float
) -> tuple[Picture, Axis]:
    found, across = sorted_by.gather(min(index, sorted_by.keys.values.size - 1))
    gained = filter_and_gain(found, processing)
    shown = levelled(gained) if is_levelled else gained
    return gather_picture(shown, clip, across), sorted_by.keys


class BrowseWorkspace(Workspace):
    has_navigator = False

    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.browser = BrowserPane(context)
        self.arrange([], [(self.browser, 1)])

    def step(self, direction: int) -> None:
        self.browser.step(direction)

"""The gather that is transformed, and what the dip filter keeps of it and removes."""

from moveout.base import Array, Job
from moveout.base.plots import colours
from moveout.methods.dip_filter import DipMethod
from moveout_app.methods.taup import jobs as taup_recipes
from moveout_app.methods.taup.jobs import Traces, Which
from moveout_app.methods.taup.source import Source
from moveout_app.render.footer import Footer
from moveout_app.render.images import PictureItem
from moveout_app.render.marks import pen
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State


class _TracesPane(Pane):
    def __init__(self, context: Context, title: str, source: Source) -> None:
        super().__init__(context, title)
        self.source = source
        self.plot = self.watch(PlotView(self.links.offset, self.links.time, wheel="y"))
        self.image, self.footer = PictureItem(self.plot), Footer()
        self.line = self.plot.curve(pen(colours.TRIAL, 1.6))
        self.column.addWidget(self.plot)
        self.column.addWidget(self.footer)
        self._subscription = self.subscribe(context.workers.gather, title, self._receive)
        self.links.trajectory.connect(self._show_line)
        source.changed.connect(self.refresh)

    def forget(self) -> None:
        self.image.picture = None

    def _request(self, job: Job, state: State) -> None:
        self._subscription.request(job, self.source.which)
        if self.image.picture:
            self.image.show(self.image.picture, state.unit, colours.GREYS, state.view.wiggle)

    def _receive(self, traces: Traces, _which: Which) -> None:
        state = self.store.state
        self.image.show(traces.picture, state.unit, colours.GREYS, state.view.wiggle)

    def _show_line(self, line: tuple[Array, Array] | None) -> None:
        self.line.setData(*(line or ([], [])))


class WholePane(_TracesPane):
    def __init__(self, context: Context, source: Source) -> None:
        super().__init__(context, "Gather", source)
        self.domain = Combo(["CMP", "Shot"])
        self.domain.setToolTip("The shot is the one nearest the CMP; ← and → then step by shots.")
        self.domain.currentIndexChanged.connect(source.show_shots)
        self.controls.addWidget(self.domain)
        self.footer.show_key(("The line under the pointer in τ–p", colours.TRIAL))

    def draw(self, state: State) -> None:
        self._request(taup_recipes.whole(state, self.source.which), state)

    def _receive(self, traces: Traces, which: Which) -> None:
        super()._receive(traces, which)
        self.source.place, self.source.number = traces.place, traces.number
        self.caption.setText(f"{traces.caption} gather")


class PartPane(_TracesPane):
    """Drawn with the gain and the clip of the whole gather."""

    def __init__(self, context: Context, source: Source, is_kept: bool) -> None:
        super().__init__(context, "Kept" if is_kept else "Removed", source)
        self._is_kept, self.summary = is_kept, ""

    def draw(self, state: State) -> None:
        settings = state.work.processing.dip_filter
        if settings.mutes or settings.method != DipMethod.SPARSE:
            self.show_waiting("Filtering…")
            self._request(taup_recipes.part(state, self.source.which, self._is_kept), state)
        else:
            self.show_empty(f"Click in τ–p to draw a mute, and see what is {self.title.lower()}.")
        is_applied = bool(settings) or not settings.mutes
        state_of_filter = (
            "On the scale of the gather." if is_applied else "Not applied to the line."
        )
        self.footer.show_key((state_of_filter if self._is_kept else self.summary, ""))

    def _receive(self, traces: Traces, which: Which) -> None:
        super()._receive(traces, which)
        self.summary = f"{traces.caption[0].upper()}{traces.caption[1:]}."
        self.refresh()

"""What all panes share: a header, a notice in place of an empty plot, and idleness when hidden."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from html import escape
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from moveout.base import Cancelled, Job, MoveoutError, NeedsInput, short_name, with_labels
from moveout.base.plots import Figure
from moveout_app.cli.calls import Call
from moveout_app.render.export import figure_of
from moveout_app.render.footer import Footer
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.text import plain_label
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.details import Details
from moveout_app.shell.panes.header import Header
from moveout_app.shell.state.state import State
from moveout_app.shell.workers.threads import Subscription, WorkerThread


class Pane(QWidget):
    """Subclasses fill `column`, and `draw` each new state."""

    reshaped = Signal()
    """Its header or its plots have changed in a way that its neighbours may have to follow."""
    has_figure = True
    needs_cmps = True
    takes_area = True
    """Whether it works on a whole 3-D survey, as its own page says."""
    is_by_distance = False
    """Whether its plots along the line run in distance, rather than in CMP numbers."""

    def __init__(self, context: Context, title: str) -> None:
        super().__init__()
        self.context, self.store, self.links = context, context.store, context.links
        self.title = title
        self._subscriptions: list[Subscription] = []
        self.markers: list[Any] = []
        self._is_behind_tab = False
        self._axis_names: dict[PlotView, str] = {}
        self._remedy: Callable[[], None] = self.refresh
        self.header = Header(title)
        self.header.reshaped.connect(self.reshaped)
        self.caption, self.controls = self.header.caption, self.header.controls
        self.assumed = self.header.add_tag("Note", "#bfe0f7")
        self.outdated = self.header.add_tag("Outdated", "#f0b429")
        self.body = QWidget()
        self.column, outer = QVBoxLayout(self.body), QVBoxLayout(self)
        for layout in (self.column, outer):
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(0)
        outer.addWidget(self.body)
        self._build_notice()
        self.store.opened.connect(self.start_line)
        self.store.closed.connect(self.start_line)
        self.store.closed.connect(self.refresh)
        self.store.changed.connect(self.refresh)

    def draw(self, state: State) -> None:
        raise NotImplementedError

    def forget(self) -> None:
        """Let go of what belongs to the last line."""

    def figure(self) -> Figure:
        """What the pane is showing, for paper."""
        return figure_of(self.body, self.caption.text())

    def command(self) -> Call | None:
        """The command that reproduces the result in view from the saved project, if any does.

        The project holds every setting, so it needs flags only for what is in the view.
        """
        return None

    @property
    def has_command(self) -> bool:
        return type(self).command is not Pane.command

    def subscribe(
        self, worker: WorkerThread, title: str, on_result: Callable[[Any, Any], None]
    ) -> Subscription:
        shown_subject = None

        def show(result: Any, subject: Any) -> None:
            nonlocal shown_subject
            shown_subject = subject
            self.reveal()
            wanted = subscription.wanted
            self._show_notes(worker.results.notes_on(wanted.job) if wanted else ())
            on_result(result, subject)

        def fail(error: MoveoutError) -> None:
            if subscription.wanted and subscription.wanted.subject != shown_subject:
                self._cover()  # Or the last CMP's traces would pass for those of this one.
            self.show_error(error)

        subscription = Subscription(worker, title, show, fail)
        self._subscriptions.append(subscription)
        return subscription

    def subscribe_quietly(
        self, worker: WorkerThread, title: str, on_result: Callable[[Any, Any], None]
    ) -> Subscription:
        """For a result that is no picture, and so must not uncover an empty plot."""
        self._subscriptions.append(Subscription(worker, title, on_result, self.show_error))
        return self._subscriptions[-1]

    def follow_cmp(self, subscription: Subscription, recipe: Callable[[State], Job]) -> None:
        """Ask for the current CMP's result, and have those a step away made ready."""

        def nearby() -> list[Job]:
            if not (self.is_showing and subscription.wanted):
                return []
            state = self.store.state
            return [recipe(replace(state, cmp=state.cmp_after(way))) for way in (1, -1)]

        subscription.request(recipe(self.store.state), self.store.state.cmp)
        self.context.prefetcher.expect(subscription, nearby)

    def watch(self, plot: PlotView) -> PlotView:
        """Give a plot the status bar's readout and the window's Fit command."""
        plot.hovered.connect(lambda at: self.links.readout.emit(plot.describe(at) if at else ""))
        self.links.fit_asked.connect(plot.across.fit)
        self.links.fit_asked.connect(plot.down.fit)
        plot.box.sigResized.connect(lambda: self.reshaped.emit())
        plot.drawn.connect(lambda: self._follow_axis(plot))
        return plot

    def add_plot(self, plot: PlotView) -> PlotView:
        """Put a plot in the column, watched, and over its `footer`."""
        return self.add_plots(plot)[0]

    def add_plots(self, *plots: PlotView, side_by_side: bool = False) -> tuple[PlotView, ...]:
        """The same for several plots, which share the room equally and have one footer."""
        layout = QHBoxLayout() if side_by_side else self.column
        if side_by_side:
            self.column.addLayout(layout, 1)
        for plot in plots:
            layout.addWidget(self.watch(plot), 1)
        self.footer = Footer(*plots)
        self.column.addWidget(self.footer)
        return plots

    def give_way(self, *details: QWidget, below: tuple[int, int]) -> None:
        """Hide these parts while the pane is narrower or lower than this, in pixels."""
        Details(self, details, below)

    def mark_cmp(self, *plots: PlotView) -> None:
        """Keep an upright line at the current CMP, and let a click go to another."""
        for plot in plots:
            self.markers.append(plot.marker())
            plot.on_press = self.go_to

    def go_to(self, pointer: Pointer) -> Gesture:
        """The click that moves every pane to the CMP under the pointer."""
        go = self.store.go_to_distance if self.is_by_distance else self.store.go_across
        return Gesture(click=lambda: go(pointer.x))

    def read_out_values(self, plot: PlotView) -> None:
        """Add the value of a plot's picture to the readout of the pointer's place."""

        def read_out(at: Pointer | None) -> None:
            if at and plot.picture:
                panel = plot.picture.panel
                value = float(panel.values[panel.across.nearest(at.x), panel.down.nearest(at.y)])
                shown = "none" if math.isnan(value) else plot.unit.show(value, panel.quantity)
                self.links.readout.emit(f"{plot.describe(at)}    {panel.name} {shown}")

        plot.hovered.connect(read_out)

    @property
    def is_showing(self) -> bool:
        return self.isVisible() and not self._is_behind_tab

    def refresh(self) -> None:
        if not (self.is_showing and self.store.has_line):
            return
        if self.needs_cmps and (problem := self.store.state.survey.problem):
            self.show_empty("This needs the line's geometry.")
            self.show_error(problem)
        elif not self.takes_area and self.store.state.is_area:
            choose = partial(self.store.asked.emit, "inline")
            self.show_empty("This works along one line of the survey.", "Work on this line", choose)
        else:
            self._move_markers(self.store.state)
            self.draw(self.store.state)

    def set_in_front(self, is_in_front: bool) -> None:
        self._is_behind_tab = not is_in_front
        self.refresh()

    @property
    def notice(self) -> str:
        return "" if self._notice.isHidden() else self._message.text()

    def mark_outdated(self, is_outdated: bool, remedy: str = "Run it again.") -> None:
        self.outdated.setToolTip(f"What this was made from has changed since. {remedy}")
        self.outdated.setVisible(is_outdated)

    def name_cmp(self, cmp: int, title: str = "") -> None:
        self.caption.setText(
            f"{title or self.title}, {short_name(self.store.state.survey.bin_of(cmp))}"
        )

    def reveal(self) -> None:
        self._notice.hide()
        self._show_body(True)

    def show_empty(
        self, next_step: str, button: str = "", take_it: Callable[[], None] | None = None
    ) -> None:
        """Say what to do next, in place of the plots; perhaps with a button that does it."""
        self._remedy = take_it or self._remedy
        for subscription in self._subscriptions:
            subscription.reset()
        self._cover()
        self._show_notice(next_step, button)

    def show_waiting(self, text: str) -> None:
        """Say what is coming, unless there is something to look at meanwhile."""
        if self.body.isHidden() and self.remedy_button.isHidden():
            self._show_notice(text)

    def show_error(self, error: MoveoutError) -> None:
        """Say what went wrong, over whatever the pane had."""
        if isinstance(error, NeedsInput):
            self._remedy = lambda: self.store.asked.emit(error.option)
            is_line = error.option == "inline" and self.store.state.is_area
            self._show_notice(str(error), "Work on this line" if is_line else "Give it…")
        else:
            self._remedy = self._try_again
            self._show_notice(str(error), "Run again" if isinstance(error, Cancelled) else "Retry")

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_notice()

    def _follow_axis(self, plot: PlotView) -> None:
        if self._axis_names.get(plot) != plot.description.down.name:
            self._axis_names[plot] = plot.description.down.name
            self.reshaped.emit()

    def _show_body(self, is_shown: bool) -> None:
        if is_shown == self.body.isHidden():
            self.body.setVisible(is_shown)
            self.reshaped.emit()

    def _cover(self) -> None:
        self._show_body(False)
        self.outdated.hide()
        self.assumed.hide()
        self.caption.setText(self.title)

    def _try_again(self) -> None:
        for subscription in self._subscriptions:
            subscription.reset()
        self._show_notice("Working…")
        self.refresh()

    def start_line(self) -> None:
        self.forget()
        if self._subscriptions:
            self.show_empty("Working…")

    def _move_markers(self, state: State) -> None:
        if self.is_by_distance and state.survey.geometry.positions is None:
            return
        for marker in self.markers:
            marker.setPos(state.position if self.is_by_distance else state.across(state.cmp))

    def _show_notes(self, notes: tuple[str, ...]) -> None:
        """Say what the result in view assumed."""
        self.assumed.setToolTip("".join(f"<p>{escape(with_labels(one))}</p>" for one in notes))
        self.assumed.setVisible(bool(notes))

    def _build_notice(self) -> None:
        self._notice = QFrame(self, frameShape=QFrame.Shape.StyledPanel)
        self._notice.setAutoFillBackground(True)
        self._message, self.remedy_button = plain_label(wrap=True), QPushButton()
        self._message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.remedy_button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.remedy_button.clicked.connect(lambda: QTimer.singleShot(0, self._remedy))
        layout = QVBoxLayout(self._notice)
        layout.addWidget(self._message)
        layout.addWidget(self.remedy_button, alignment=Qt.AlignmentFlag.AlignCenter)
        self._notice.hide()

    def _show_notice(self, text: str, remedy: str = "") -> None:
        self._message.setText(with_labels(text))
        self.remedy_button.setText(remedy)
        self.remedy_button.setVisible(bool(remedy))
        self._notice.show()
        self._notice.raise_()
        self._place_notice()

    def _place_notice(self) -> None:
        width = min(self.width() - 16, 440)
        self._notice.resize(width, self._notice.heightForWidth(width))
        self._notice.move(self.rect().center() - self._notice.rect().center())

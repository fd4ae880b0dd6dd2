"""The whole line stacked at 95 to 105 % of its velocities, to flip through and to pick on."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtGui import QKeySequence, QShortcut

from moveout.base import Job, Quantity, job, together
from moveout.base.plots import Picture, colours, picture_like, picture_plot
from moveout.earth import Picks, adding_if_plausible
from moveout.methods.comparison import PERCENTAGES, PercentageStacks, function_with
from moveout_app.cli.calls import Call, call
from moveout_app.render.gestures import GRAB_PIXELS, Gesture, Pointer
from moveout_app.render.text import plain_label
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Button, Track
from moveout_app.shell.panes.flipper import Flipper
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.panes.points import SNAP_PIXELS, target_ring
from moveout_app.shell.state.state import State

_HINT = "Click an event to pick it. Keys , and . change the percentage; Space flips to 100%."


def _picture(stacks: Job[PercentageStacks], percentage: int, state: State) -> Job[Picture]:
    shown, unchanged = (job(PercentageStacks.section, stacks, one) for one in (percentage, 100))
    return job(picture_like, shown, unchanged, state.is_levelled, state.view.clip)


class PercentagePane(Pane):
    """The stacks hold still while the user picks on them, and follow any other change."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Percentage stacks")
        self.plot = self.add_plot(PlotView(self.links.cmp, self.links.time))
        self.mark_cmp(self.plot)
        self.plot.on_press = self._press
        self.plot.hovered.connect(self._point)
        self.slider, self._value = Track(PERCENTAGES[0], PERCENTAGES[-1]), plain_label()
        self.slider.setAccessibleName("Percentage")
        self.slider.setToolTip("The percentage of the velocities (, and .).")
        self.slider.setPageStep(1)
        self.slider.setFixedWidth(170)
        self.slider.setTickPosition(Track.TickPosition.TicksBelow)
        self.slider.setValue(100)
        self.slider.valueChanged.connect(self._choose_percentage)
        self._value.setFixedWidth(self.fontMetrics().horizontalAdvance("100% "))
        for key, step in ((",", -1), (".", 1)):
            QShortcut(QKeySequence(key), self, partial(self._step, step))
        self.restack = Button(
            "Restack", self._restack, "Stack again, round the picks as they are now."
        )
        for control in (self.restack, self.slider, self._value):
            self.controls.addWidget(control)
        self.flipper = Flipper(self, self.plot)
        self._subscription = self.subscribe(context.workers.line, "Stacking", self._receive)
        self.forget()

    def command(self) -> Call:
        return call("compare", percentages=True)

    def forget(self) -> None:
        self.stacks: PercentageStacks | None = None
        self._pictures: list[tuple[int, Picture]] = []
        self._stacked, self._picked_here = Picks(), set[Picks]()
        self.flipper.forget()

    def draw(self, state: State) -> None:
        picks, percentage = state.work.picks, self.slider.value()
        self._value.setText(f"{percentage}%")
        if picks not in self._picked_here:
            self._stacked, self._picked_here = picks, {picks}
        self.restack.setEnabled(picks != self._stacked)
        if not picks:
            self.show_empty(
                "These stacks vary the picks. Pick a CMP, or press Shift+A to pick the line."
            )
            return
        self.show_waiting("Stacking the line at each percentage…")
        self.mark_outdated(picks != self._stacked, "Press Restack to see the new picks at 100%.")
        stacks = state.with_picks(self._stacked).section.session.percentage_stacks.job()
        pictures = (_picture(stacks, one, state) for one in (percentage, 100))
        self._subscription.request(together(stacks, percentage, *pictures), state.line)
        self._show(state)

    def _receive(
        self, found: tuple[PercentageStacks, int, Picture, Picture], _subject: object
    ) -> None:
        self.caption.setText(self.store.state.titled(self.title))
        self.stacks, percentage, chosen, unchanged = found
        self._pictures = [(percentage, chosen), (100, unchanged)]
        self._show(self.store.state)

    def _show(self, state: State) -> None:
        if (
            self._is_current
            and self.stacks
            and self.plot.needs_drawing(self._pictures, state.work.picks)
        ):
            marks = self.stacks.marks(state.on_section(state.work.picks))
            first, second = (
                picture_plot(picture, colours.GREYS, *marks, title=f"{percentage}%", has_bar=False)
                for percentage, picture in self._pictures
            )
            self.flipper.show(first, second, _HINT)

    @property
    def _is_current(self) -> bool:
        """False while the stacks in view are those of another line of a 3-D survey."""
        return self.stacks is not None and self.stacks.survey.line == self.store.state.line

    def _step(self, direction: int) -> None:
        self.slider.setValue(self.slider.value() + direction)

    def _choose_percentage(self) -> None:
        self.flipper.is_flipped = False
        self.refresh()

    def _restack(self) -> None:
        self._picked_here = set()
        self.slider.setValue(100)
        self.refresh()

    def _aim(self, stacks: PercentageStacks, pointer: Pointer) -> tuple[int, int, float]:
        """The percentage, place across and time of a click. Shift reverses the snap setting."""
        percentage, _ = self._pictures[self.flipper.index_at(pointer.x)]
        state, time = self.store.state, pointer.y
        cmp = stacks.survey.nearest_cmp(pointer.x)
        if state.view.snap != pointer.shift:
            cmp = self._picked_cmp_near(cmp)
            time = stacks.event_near(percentage, cmp, time, SNAP_PIXELS[1] * self.plot.pixel[1])
        return percentage, cmp, time

    def _picked_cmp_near(self, cmp: int) -> int:
        """A click just beside a function is meant for it, and not for a new one."""
        state = self.store.state
        picked = np.intersect1d([*state.on_section(state.work.picks)], state.section_survey.cmps)
        near = picked[np.abs(picked - cmp) <= GRAB_PIXELS * self.plot.pixel[0]]
        return int(near[np.abs(near - cmp).argmin()]) if near.size else cmp

    def _point(self, pointer: Pointer | None) -> None:
        """Show where a click would land, and which stack is the strongest there."""
        target = None
        if pointer and self.stacks and not self.plot.is_pressed:
            _, cmp, time = self._aim(self.stacks, pointer)
            target = target_ring([cmp], [time])
            if best := self.stacks.strongest(cmp, time, self.store.state.work.scan.window):
                beyond = ", or beyond" * (best in (PERCENTAGES[0], PERCENTAGES[-1]))
                self.links.readout.emit(
                    f"{self.plot.describe(pointer)}    Strongest at {best}%{beyond}"
                )
        self.plot.set_handle("target", target)

    def _press(self, start: Pointer) -> Gesture:
        return self.go_to(start) if start.is_right else Gesture(click=lambda: self._pick(start))

    def _pick(self, pointer: Pointer) -> None:
        if not (self.stacks and self._is_current):
            return
        store, work = self.store, self.store.state.work
        percentage, cmp, time = self._aim(self.stacks, pointer)
        if not (pick := self.stacks.pick_at(percentage, cmp, time)):
            store.said.emit("That is above the floating datum, where nothing can be picked.")
            return
        cmp = store.state.cmp_across(cmp)
        function = function_with(work.picks, cmp, pick, work.scan.window)
        picks = work.picks.replacing(cmp, function)
        self._picked_here.add(picks)
        store.go_to(cmp)
        store.edit(f"Pick at {percentage}%", replace(work, picks=picks), selected=pick)
        velocity = store.state.unit.show(pick.velocity, Quantity.VELOCITY)
        place = store.state.survey.name_of(cmp)
        store.said.emit(f"Picked {velocity} at {pick.time:.3f} s, {place}.")
        if adding_if_plausible(function.removing(pick), pick) != function:
            store.warned.emit(
                f"The pick at {pick.time:.3f} s makes an interval velocity of {place} "
                "implausible. Pick the events round it too, or undo it."
            )

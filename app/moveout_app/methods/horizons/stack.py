"""The stack on which horizons are followed and corrected."""

from collections.abc import Callable, Hashable
from enum import Enum
from functools import partial
from html import escape

import numpy as np
from PySide6.QtWidgets import QToolButton

from moveout.base import Job
from moveout.base.plots import Curve, Picture, Plot, colours
from moveout.earth import Horizon
from moveout.methods.horizons import (
    LegJump,
    broken,
    corrected_horizon,
    correction_marks,
    drawn,
    mended_horizon,
    on_stack,
    seeded,
    stored_leg_jumps,
    tracked_between,
)
from moveout.session import Session
from moveout_app.methods.stacking.sections import StackPane, follow
from moveout_app.render.gestures import Gesture, Pointer, extended
from moveout_app.render.text import without_mnemonics
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Button
from moveout_app.shell.panes.segments import Segments
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import State


class Tool(Enum):
    """What the pointer does on the stack. Each value is its hint, about the chosen horizon."""

    FOLLOW = "click a reflector to follow it"
    SEED = "click where {} should be, to track it from there"
    TRACK = "drag between two points of {}, to track it again"
    DRAW = "drag to lay {} by hand"
    ERASE = "drag over a stretch of {} to erase it"
    FAULT = "click to break {} at a fault, or to join it again"


class HorizonStackPane(StackPane):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.footer.hide()
        self._jumps: tuple[LegJump, ...] = ()
        self._jump_subscription = self.subscribe_quietly(
            context.workers.line, "Looking for leg jumps", self._show_jumps
        )
        self.mend_button = Button("Mend", self._mend, "Track across the leg jump again.")
        self.controls.addWidget(self.mend_button)
        self.tools = {tool: QToolButton() for tool in Tool}
        for tool, button in self.tools.items():
            button.setText(tool.name.capitalize())
            button.setToolTip(tool.value.format("the chosen horizon").capitalize())
            button.clicked.connect(self.refresh)
        self.controls.addWidget(Segments([*self.tools.values()]))
        self.forget()

    def forget(self) -> None:
        self._jumps = ()
        self.tools[Tool.FOLLOW].setChecked(True)

    @property
    def _tool(self) -> Tool:
        return next(tool for tool, button in self.tools.items() if button.isChecked())

    def describe(self, picture: Picture) -> Plot:
        state = self.store.state
        marks = correction_marks(
            on_stack(state.session, state.work.horizons), self._jumps, state.unit
        )
        return super().describe(picture).adding(*marks)

    def draw(self, state: State) -> None:
        horizon = state.horizon
        if horizon is None:
            self.forget()
        super().draw(state)
        self._jump_subscription.request(stored_leg_jumps(state.session))
        for tool, button in self.tools.items():
            button.setEnabled(horizon is not None or tool is Tool.FOLLOW)
        if horizon is None:
            self.caption.setText(f"{self.caption.text()}: {Tool.FOLLOW.value}")
        elif self._tool is not Tool.FOLLOW:
            self.caption.setText(f"Stack: {self._tool.value.format(horizon.name)}")
        jump = self._nearest_jump()
        self.mend_button.setVisible(jump is not None)
        if jump:
            self.mend_button.setText(
                f"Mend {without_mnemonics(jump.horizon[:12])} at CMP {jump.cmp}"
            )
            self.mend_button.setToolTip(f"<p>{escape(jump.describe(state.unit))}</p>")

    def _show_jumps(self, jumps: tuple[LegJump, ...], _subject: object) -> None:
        self._jumps = jumps
        if self.plot.picture:
            self.plot.draw(self.describe(self.plot.picture), self.store.state.unit)
        self.refresh()

    def _nearest_jump(self) -> LegJump | None:
        """The chosen horizon's that is nearest to the CMP in view, or else another horizon's."""
        state = self.store.state
        chosen = state.horizon and state.horizon.name
        return min(
            self._jumps,
            key=lambda jump: (jump.horizon != chosen, abs(jump.cmp - state.cmp)),
            default=None,
        )

    def _mend(self) -> None:
        if jump := self._nearest_jump():
            name = jump.horizon
            self._start("Mend leg jump", name, partial(mended_horizon, name=name, cmp=jump.cmp))

    def press(self, start: Pointer) -> Gesture:
        horizon, tool = self.store.state.horizon, self._tool
        if horizon is None or tool is Tool.FOLLOW:
            return Gesture(click=partial(self._follow, start))
        choose, name = partial(self.choose, start), horizon.name
        if start.is_right:
            return Gesture(click=choose)
        if tool is Tool.SEED:
            return Gesture(click=partial(self._correct, "Seed horizon", name, seeded, start[:2]))
        if tool is Tool.FAULT:
            cmp = self._fault_at(horizon, start)
            return Gesture(click=partial(self._correct, "Break horizon", name, broken, cmp))
        if tool is Tool.ERASE:
            return Gesture(partial(self._erase, horizon, start, object()), choose)
        return self._stroke(name, start, is_freehand=tool is Tool.DRAW)

    def _follow(self, at: Pointer) -> None:
        horizon, state = self.choose(at), self.store.state
        if horizon and at.is_right:
            edits.swap_horizon(self.store, "Delete horizon", horizon)
        elif not horizon and not at.is_right and state.view.follow_on_click:
            follow(self.context, at.y, state.cmp)

    def _fault_at(self, horizon: Horizon, at: Pointer) -> float:
        """The CMP before the fault under the pointer, or before a new one there."""
        middles = np.add(horizon.faults, self.store.state.survey.cmp_step / 2)
        index = self.plot.grabbed(at, middles, at.y)
        return at.x if index is None else horizon.faults[index]

    def _erase(self, horizon: Horizon, start: Pointer, gesture: object, to: Pointer) -> None:
        erased = horizon.excluding(start.x, to.x)
        edits.replace_horizon(self.store, "Erase horizon", horizon.name, erased, gesture)

    def _stroke(self, name: str, start: Pointer, is_freehand: bool) -> Gesture:
        """The stroke follows the pointer, and the horizon is corrected once it is let go."""
        stroke = [start[:2]]

        def drag(to: Pointer) -> None:
            survey = self.store.state.survey
            cmp = float(np.clip(to.x, survey.cmps[0], survey.cmps[-1]))
            stroke[:] = extended(stroke, (cmp, to.y)) if is_freehand else [stroke[0], (cmp, to.y)]
            cmps, times = np.transpose(stroke)
            self.plot.set_handle("stroke", Curve(cmps, times, colours.TRIAL, 2))

        def drop() -> None:
            self.plot.set_handle("stroke", None)
            if is_freehand:
                self._correct("Draw horizon", name, drawn, tuple(stroke))
            else:
                self._correct("Track horizon", name, tracked_between, *stroke)

        return Gesture(drag, partial(self.choose, start), drop)

    def _correct(
        self, text: str, name: str, correction: Callable[..., Horizon], *given: Hashable
    ) -> None:
        self._start(text, name, lambda line: corrected_horizon(line, name, correction, *given))

    def _start(self, text: str, name: str, make_job: Callable[[Session], Job[Horizon]]) -> None:
        """Correct a horizon as it is when its turn comes, so that quick corrections add up."""
        store, before = self.store, list[Horizon]()

        def begin() -> Job[Horizon]:
            before[:] = (one for one in store.state.work.horizons if one.name == name)
            return make_job(store.state.session)

        def adopt(corrected: Horizon) -> None:
            if before[0] not in store.state.work.horizons:
                store.refused.emit(f"{name} was edited meanwhile, so it was kept.")
            elif corrected == before[0]:
                store.said.emit(f"{name} lies there already.")
            else:
                edits.replace_horizon(store, text, name, corrected)

        self.context.tasks.start(f"Correcting {name}", begin, adopt)

"""The way from the file to depth: each step's tab shows whether it is done, or out of date."""

from enum import Enum
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QTabBar

from moveout.base import MoveoutError, count_places, counted
from moveout.methods.inversion import IteratedInversion
from moveout_app import contents
from moveout_app.render.text import plain_label
from moveout_app.shell.panes.context import Context
from moveout_app.shell.state.state import State
from moveout_app.shell.window.icons import icon

_PAUSE_MS = 200


class Mark(Enum):
    """Each is an icon and its colour."""

    TO_DO = "circle", "#80858d"
    DONE = "check-circle-fill", "#2e9e5b"
    OUTDATED = "clock-counter-clockwise-bold", "#d98e04"
    DOUBTFUL = "warning-circle-fill", "#d98e04"
    FAULTY = "warning-fill", "#d6453d"


_BY_VERDICT = {"pass": Mark.DONE, "caution": Mark.DOUBTFUL, "fail": Mark.FAULTY}


class Standing(NamedTuple):
    mark: Mark
    words: str


class Route(QObject):
    """It computes nothing: a result counts as made once some page has asked for it."""

    def __init__(self, context: Context, tabs: QTabBar) -> None:
        super().__init__(tabs)
        self._context, self._tabs, self._was_inverted = context, tabs, False
        self.standings: dict[str, Standing] = {}
        for at in range(len(contents.STEPS) - 1):
            arrow = plain_label("›")
            arrow.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            tabs.setTabButton(at, QTabBar.ButtonPosition.RightSide, arrow)
        pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        pause.timeout.connect(self.refresh)
        store = context.store
        store.opened.connect(self._start_line)
        for signal in (store.changed, store.closed, context.workers.line.rested):
            signal.connect(pause.start)
        context.links.migrated.connect(pause.start)
        self.refresh()

    def refresh(self) -> None:
        found = self._standings()
        if found == self.standings:
            return
        self.standings = found
        for at, stage in enumerate(contents.stages()):
            tip = f"{contents.STAGES[stage]} (Ctrl+{at})"
            if stage in found:
                self._tabs.setTabIcon(at, icon(*found[stage].mark.value))
                tip += f"\n{found[stage].words}"
            self._tabs.setTabToolTip(at, tip)

    def _start_line(self) -> None:
        self._was_inverted = False

    def _standings(self) -> dict[str, Standing]:
        store = self._context.store
        if not store.has_cmps:
            waiting = dict.fromkeys(contents.STEPS, Standing(Mark.TO_DO, "Open a line first."))
            if store.has_line:
                waiting = dict.fromkeys(waiting, Standing(Mark.TO_DO, "This needs the geometry."))
                waiting["Prepare"] = Standing(Mark.FAULTY, "The line has no usable geometry.")
            return waiting
        state = store.state
        what = "survey" if state.is_area else "line"
        prepared = Standing(Mark.DONE, f"The {what} has {count_places(state.survey.cmps)}.")
        steps = prepared, _picks(state), _horizons(state), self._model(state), self._image(state)
        return dict(zip(contents.STEPS, steps, strict=True))

    def _model(self, state: State) -> Standing:
        work = state.work
        if (inversion := self._inversion(state)) is not None:
            self._was_inverted = True
            if not isinstance(inversion, IteratedInversion):
                return Standing(Mark.DONE, "The horizons are inverted.")
            mark = _BY_VERDICT[inversion.verdict]
            return Standing(mark, f"The horizons are inverted. Verdict: {inversion.verdict}.")
        if self._was_inverted and work.horizons:
            return Standing(Mark.OUTDATED, "The work has changed. Open this page to invert again.")
        if models := work.catalogue.models.values():
            if all(one.origin.is_outdated(work) for one in models):
                return Standing(Mark.OUTDATED, "Every kept model is out of date.")
            return Standing(Mark.DONE, f"The catalogue keeps {counted(len(models), 'model')}.")
        return Standing(Mark.TO_DO, "There is no model yet.")

    def _inversion(self, state: State) -> object:
        results = self._context.workers.line.results
        try:
            return results[state.session.invert.job()]
        except (KeyError, MoveoutError):
            return None

    def _image(self, state: State) -> Standing:
        links = self._context.links
        if links.depth_image is None:
            return Standing(Mark.TO_DO, "The line is not migrated yet.")
        if links.is_image_outdated(state):
            return Standing(Mark.OUTDATED, "The work has changed. Press Migrate again.")
        return Standing(Mark.DONE, "The line is migrated.")


def _picks(state: State) -> Standing:
    if picks := state.work.picks:
        return Standing(Mark.DONE, f"There are picks at {count_places(picks)}.")
    return Standing(Mark.TO_DO, "There are no picks yet.")


def _horizons(state: State) -> Standing:
    if outdated := state.work.outdated_horizons:
        which = counted(len(outdated), "horizon")
        return Standing(Mark.OUTDATED, f"The processing has changed since picking {which}.")
    if horizons := state.work.horizons:
        return Standing(Mark.DONE, f"The line has {counted(len(horizons), 'horizon')}.")
    return Standing(Mark.TO_DO, "There are no horizons yet.")

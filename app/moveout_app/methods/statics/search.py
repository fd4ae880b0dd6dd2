"""The search for statics that the user orders, its controls, and the edit that removes them."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from moveout.base import AUTOMATIC, Job, Progress, Quantity, job
from moveout.earth import Statics
from moveout.files import Survey
from moveout.methods.statics import ResidualStatics, TimeGate
from moveout.session import Session, Work
from moveout_app.cli.calls import Call, call
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Button, SpinBox
from moveout_app.shell.panes.forms import Summary, form
from moveout_app.shell.state.state import State


class StaticsSearch(QObject):
    """The gate, the largest shift, and the statics last `found`. They are outside undo."""

    changed = Signal()
    gate: TimeGate
    max_shift: float | None
    found: ResidualStatics | None
    found_by: Job | None

    def __init__(self, context: Context) -> None:
        super().__init__(context.store)
        self._context = context
        self._start_line()
        context.store.opened.connect(self._start_line)

    def set_gate(self, start: float | None, stop: float | None) -> None:
        self.gate = start, stop
        self.changed.emit()

    def set_max_shift(self, max_shift: float | None) -> None:
        self.max_shift = max_shift
        self.changed.emit()

    def call(self, stacks: bool = False) -> Call:
        """The command that repeats the last search."""
        gate = self.found and ",".join(repr(float(time)) for time in self.found.gate)
        return call("statics", gate=gate, max_shift=self.max_shift, stacks=stacks)

    def start(self) -> None:
        def make_job() -> Job:
            self._ordered = self._job()
            return self._ordered

        def adopt(found: ResidualStatics) -> None:
            self.found, self.found_by = found, self._ordered
            self.changed.emit()

        self._context.tasks.start("Finding the statics", make_job, adopt)

    @property
    def is_outdated(self) -> bool:
        """The picks, the processing or the search have changed since the statics were found."""
        return self.found is not None and self.found_by != self._job()

    def _job(self) -> Job:
        return self._context.store.state.session.residual_statics.job(self.gate, self.max_shift)

    def _start_line(self) -> None:
        self.gate = None, None
        self.max_shift = self.found = self.found_by = None


class StaticsControls:
    """A `form`, and the result in words, for a page's settings pane."""

    def __init__(self, context: Context, search: StaticsSearch) -> None:
        self._context, self._search = context, search
        self._gate = start, stop = SpinBox(0, 100, 3, 0.1), SpinBox(0, 100, 3, 0.1)
        for box in self._gate:
            box.name_zero(AUTOMATIC)
            box.valueChanged.connect(self._choose_gate)
        self.shift_box = SpinBox(0, 1e4, 2, 4)
        self.shift_box.name_zero(AUTOMATIC)
        self.shift_box.valueChanged.connect(lambda ms: search.set_max_shift(ms / 1000 or None))
        self.find_button = Button("Find statics", search.start)
        self.remove_button = Button("Remove short ones", self._remove)
        self.restore_button = Button(
            "Put them back", lambda: remove_statics(context, "Put statics back", Statics())
        )
        self.form = form(
            "Residual statics",
            ("Gate from", start, "By default, where the rays have steepened."),
            ("Gate to", stop, "By default, a little below the deepest picks."),
            ("Largest shift", self.shift_box, "The reach of the search. By default half a period."),
            ("", self.find_button, "The delays that make the stack strongest in the gate."),
            ("", self.remove_button, "From every gather. The horizons are picked again."),
            ("", self.restore_button, "Go back to the line as it was recorded."),
        )

    def draw(self, state: State, summary: Summary) -> None:
        found, removed = self._search.found, state.work.processing.statics
        for box, time in zip(self._gate, self._search.gate, strict=True):
            box.display(time or 0, state.unit, Quantity.TIME)
        self.shift_box.display(self._search.max_shift or 0, state.unit, Quantity.DELAY)
        self.remove_button.setEnabled(found is not None and found.short != removed)
        self.restore_button.setEnabled(bool(removed))
        lines = [found.summary, *(f"⚠ {text}" for text in found.warnings)] if found else []
        lines.append(
            "Statics are removed from every gather, on every page."
            if removed
            else "No residual statics are removed."
        )
        summary.say(*lines)

    def _choose_gate(self) -> None:
        self._search.set_gate(*(box.value() or None for box in self._gate))

    def _remove(self) -> None:
        if found := self._search.found:
            remove_statics(self._context, "Remove statics", found.short)


def remove_statics(context: Context, text: str, statics: Statics) -> None:
    """`Session.remove_statics` on a worker, as one undo step. Edits made meanwhile are kept."""
    store = context.store

    def adopt(works: tuple[Work, Work]) -> None:
        (before, after), now = works, store.state.work
        if (now.processing, now.horizons) == (before.processing, before.horizons):
            store.edit(text, replace(now, processing=after.processing, horizons=after.horizons))
        else:
            remove_statics(context, text, statics)

    def make_job() -> Job:
        return job(_before_and_after, store.state.survey, store.state.work, statics)

    context.tasks.start(text, make_job, adopt)


def _before_and_after(
    survey: Survey, work: Work, statics: Statics, progress: Progress
) -> tuple[Work, Work]:
    line = Session(survey, work, progress=progress)
    line.remove_statics(statics)
    return work, line.work

"""What the panes of the Correct page share, and the edit that they make."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from moveout.base import Job
from moveout.earth import Statics
from moveout.methods.statics import ResidualStatics
from moveout.session import Work
from moveout_app.methods.corrections import jobs as correction_recipes
from moveout_app.methods.corrections.jobs import Gate
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo


class NameBox(Combo):
    """A choice among names that come and go."""

    def __init__(self) -> None:
        super().__init__([])
        self.setSizeAdjustPolicy(Combo.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)

    def offer(self, names: list[str], chosen: str) -> None:
        if names != [self.itemText(k) for k in range(self.count())]:
            self.clear()
            self.addItems(names)
        self.setCurrentText(chosen)


class Choices(QObject):
    """Like the view, these are outside undo. `found` holds the last statics found."""

    changed = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context.store)
        self._context = context
        self._start_line()
        context.store.opened.connect(self._start_line)

    def set(self, **changes: Any) -> None:
        vars(self).update(changes)
        self.changed.emit()

    @property
    def above(self) -> str:
        """The horizon whose overburden is corrected for; empty for all layers."""
        names = [one.name for one in self._context.store.state.work.horizons]
        return self.base if self.base in names else ""

    def find_statics(self) -> None:
        def make_job() -> Job:
            self._ordered = self._search
            return self._ordered

        def adopt(found: ResidualStatics) -> None:
            self.set(found=found, _found_by=self._ordered)

        self._context.tasks.start("Finding the statics", make_job, adopt)

    @property
    def is_outdated(self) -> bool:
        """The picks, the processing or the gate have changed since the statics were found."""
        return self.found is not None and self._found_by != self._search

    @property
    def _search(self) -> Job:
        return correction_recipes.statics(self._context.store.state, self.gate)

    def _start_line(self) -> None:
        self.base = ""
        self.gate: Gate = None, None
        self.found: ResidualStatics | None = None
        self._found_by: Job | None = None


def set_statics(context: Context, text: str, statics: Statics) -> None:
    """Change the statics and pick the horizons again, as one undo step."""
    store = context.store

    def adopt(works: tuple[Work, Work]) -> None:
        (before, after), now = works, store.state.work
        if (now.processing, now.horizons) == (before.processing, before.horizons):
            store.edit(text, replace(now, processing=after.processing, horizons=after.horizons))
        else:
            set_statics(context, text, statics)

    context.tasks.start(text, lambda: correction_recipes.work_with(store.state, statics), adopt)

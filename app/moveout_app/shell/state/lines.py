"""Choosing the line of a 3-D survey that the 2-D methods work on."""

from moveout.base import GridLine, job
from moveout.files import Survey
from moveout.session import carry_work
from moveout_app.shell.state.store import Store
from moveout_app.shell.workers.tasks import Tasks


def choose_line(store: Store, tasks: Tasks, line: GridLine | None) -> None:
    """Work on an inline or crossline; or with None, on the whole survey again.

    It waits its turn among the tasks, so that each result reaches the line that it was meant for.
    """

    def adopt(survey: Survey) -> None:
        state = store.state
        warnings = [one for one in survey.warnings if one not in survey.whole.warnings]
        notes = carry_work(state.work, state.survey, survey).notes
        store.move_to(state.on(line))
        store.warned.emit(" ".join([*warnings, *notes]))

    title = f"Taking up {line or 'the whole survey'}"
    tasks.start(title, lambda: job(Survey.on_line, store.state.survey, line), adopt)


def toggle_line(store: Store, tasks: Tasks) -> None:
    """Work on the line that the sections show; or if the work is on one, on the whole survey."""
    choose_line(store, tasks, store.state.line if store.state.is_area else None)

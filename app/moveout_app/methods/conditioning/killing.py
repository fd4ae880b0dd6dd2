"""The edits of the killed traces: by the amplitude test, and from a file."""

from dataclasses import replace

from moveout.base import job
from moveout.methods.conditioning import (
    KILL_HEADINGS,
    AmplitudeTest,
    KilledTraces,
    amplitude_test,
    describe_kills,
    read_kills,
)
from moveout_app.shell.dialogs.table_kinds import Reading, Request, TableKind
from moveout_app.shell.panes.context import Context
from moveout_app.shell.state.store import Store
from moveout_app.shell.window.files import Files


def set_killed(store: Store, text: str, killed: KilledTraces, gesture: object = None) -> None:
    work = store.state.work
    store.edit(text, replace(work, processing=replace(work.processing, killed=killed)), gesture)


def kill_by_amplitude(context: Context, ratio: float) -> None:
    store = context.store

    def adopt(found: AmplitudeTest) -> None:
        killed = store.state.work.processing.killed.adding(found.traces.numbers)
        set_killed(store, "Kill by amplitude", killed)
        store.said.emit(found.summary)

    context.tasks.start(
        "Testing the amplitudes", lambda: job(amplitude_test, store.state.survey, ratio), adopt
    )


def import_kills(store: Store, files: Files) -> None:
    killed = files.read_table("Import kills", TableKind("Kills", KILL_HEADINGS, _read_kills))
    if killed is not None:
        set_killed(store, "Import kills", killed)


def _read_kills(request: Request) -> Reading:
    killed, notes = read_kills(request.path, request.survey, columns=request.columns)
    return Reading(killed, f"Read kills of {describe_kills(request.survey, killed)}.", notes)

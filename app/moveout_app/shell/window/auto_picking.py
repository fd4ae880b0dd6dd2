"""Automatic picking, as a task that ends in one undo step."""

from moveout.base import Job, Noted, counted
from moveout.earth import Picks
from moveout.methods.picking import automatic_picks, merge_automatic, spaced_cmps
from moveout_app.shell.panes.context import Context


def pick_automatically(context: Context, whole_line: bool) -> None:
    """Pick this CMP, or the line: at every step if one is set, else at up to 40 CMPs."""
    store, state = context.store, context.store.state
    step = state.view.step if state.view.step > 1 else None
    cmps = (
        tuple(spaced_cmps(state.survey, state.work.processing, step))
        if whole_line
        else (state.cmp,)
    )

    def make_job() -> Job:
        return automatic_picks(store.state.session, cmps)

    def merge(noted: Noted[Picks]) -> None:
        found = noted.value
        # Into the picks as they are now, for the user may have gone on picking.
        with store.editing("Auto-pick") as line:
            line.picks = merge_automatic(line.picks, found, line.work.scan.window)
        outcome = (
            f"Picked {counted(len(found), 'CMP')} automatically."
            if found
            else "No event is clear enough to pick. Change the processing or the velocity range."
        )
        store.said.emit(" ".join([outcome, *noted.notes]))

    context.tasks.start("Picking automatically", make_job, merge)

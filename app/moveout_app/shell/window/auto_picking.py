"""Automatic picking, as a task that ends in one undo step."""

from moveout.base import Job, Noted, count_places
from moveout.earth import Picks
from moveout.methods.picking import automatic_picks, merge_automatic
from moveout_app.shell.panes.context import Context


def pick_automatically(context: Context, whole_line: bool) -> None:
    """Pick this CMP, or the analysis grid of the line or the survey."""
    store, state = context.store, context.store.state
    cmps = tuple(state.analysis_grid) if whole_line else (state.cmp,)

    def make_job() -> Job:
        return automatic_picks(store.state.session, cmps)

    def merge(noted: Noted[Picks]) -> None:
        found = noted.value
        # Into the picks as they are now, for the user may have gone on picking.
        with store.editing("Auto-pick") as line:
            line.picks = merge_automatic(line.picks, found, line.work.scan.window)
        outcome = (
            f"Picked {count_places(found)} automatically."
            if found
            else "No event is clear enough to pick. Change the processing or the velocity range."
        )
        store.said.emit(" ".join([outcome, *noted.notes]))

    context.tasks.start("Picking automatically", make_job, merge)

"""A session's residual statics."""

from moveout.base import Job, Progress, job, require
from moveout.earth import Picks, Statics
from moveout.files import Survey
from moveout.methods.conditioning import Processing
from moveout.methods.horizons import HorizonsSession, current_horizons
from moveout.methods.part import result
from moveout.methods.picking import stacking_picks
from moveout.methods.statics.residual import ResidualStatics, require_fold, residual_statics

TimeGate = tuple[float | None, float | None]
"""The first and last zero-offset time, in seconds. None leaves an end to the data."""


class StaticsSession(HorizonsSession):
    @result
    def residual_statics(
        self, gate: TimeGate = (None, None), max_shift: float | None = None
    ) -> Job[ResidualStatics]:
        """The delay of each shot and receiver, in seconds, that makes the stack strongest.

        They are those of the line as recorded, whatever statics have been removed since. `gate`
        and `max_shift` are in seconds, as for `moveout.residual_statics`.

        >>> line.residual_statics(gate=(0.3, 0.8)).plot()
        """
        recorded = self.copy()
        recorded.set("processing", statics=Statics())
        survey, picks = job(require_fold, self.survey), stacking_picks(recorded)
        return job(_find, survey, picks, recorded.work.processing, tuple(gate), max_shift)

    def remove_statics(self, statics: Statics) -> None:
        """Take these delays out of every gather, and pick the horizons again.

        They replace any that were removed before, so `Statics()` restores the line as recorded.

        >>> line.remove_statics(line.residual_statics().short)
        """
        require(
            isinstance(statics, Statics),
            "Give the statics to remove, such as `.short` or `.total` of the residual statics.",
        )
        shifted = self.copy()  # So that nothing changes if the picking is cancelled.
        shifted.set("processing", statics=statics)
        shifted.horizons = self.run(current_horizons(shifted))
        self.work = shifted.work


def _find(
    survey: Survey,
    picks: Picks,
    processing: Processing,
    gate: TimeGate,
    max_shift: float | None,
    progress: Progress,
) -> ResidualStatics:
    found = residual_statics(
        survey, picks, processing, gate=gate, max_shift=max_shift, progress=progress
    )
    _ = found.short  # Split here, where a window does not wait for it.
    return found

"""A session's residual statics."""

from moveout.base import Job, Progress, job, require
from moveout.earth import Picks, Statics
from moveout.files import Survey
from moveout.methods.conditioning import Processing
from moveout.methods.horizons import HorizonsSession, current_horizons
from moveout.methods.part import result
from moveout.methods.picking import stacking_picks
from moveout.methods.statics.effect import StaticsEffect, statics_effect
from moveout.methods.statics.gated_line import TimeGate, require_fold
from moveout.methods.statics.residual import ResidualStatics, residual_statics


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
        return job(_find, *self._as_recorded(), tuple(gate), max_shift)

    @result
    def statics_effect(
        self, statics: Statics | None = None, gate: TimeGate = (None, None)
    ) -> Job[StaticsEffect]:
        """The stack without and with these statics removed, and its gain in power in the `gate`.

        By default they are the ones that the line has removed, or else the short ones that
        `residual_statics` finds.

        >>> line.statics_effect().plot()
        """
        usual = self.work.processing.statics or self.residual_statics.job(gate).part("short")
        chosen = usual if statics is None else statics
        return job(statics_effect, *self._as_recorded(), chosen, tuple(gate))

    def _as_recorded(self) -> tuple[Job[Survey], Job[Picks], Processing]:
        recorded = self.copy()
        recorded.set("processing", statics=Statics())
        return job(require_fold, self.survey), stacking_picks(recorded), recorded.work.processing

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
    _ = found.long  # Split here, where a window does not wait for it.
    return found

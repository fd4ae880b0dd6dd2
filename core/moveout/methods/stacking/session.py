"""A session's stack, and the corrected gathers behind it."""

from moveout.base import Gather, Job, Panel, job
from moveout.earth import nmo
from moveout.methods.part import result
from moveout.methods.picking import PickingSession, stacking_picks
from moveout.methods.semblance import picked_velocities
from moveout.methods.stacking.sections import Stack, restack


class StackingSession(PickingSession):
    @result
    def nmo_gather(self, cmp: int | None = None) -> Job[Gather]:
        """A CMP's traces `[offset, time]` after normal moveout with the picks.

        >>> line.nmo_gather(cmp=40).plot()
        """
        cmp, stretch = self._cmp(cmp), self.work.processing.stretch
        return job(nmo, self.gather.job(cmp), picked_velocities(self, cmp), stretch)

    @result
    def stack(self) -> Job[Panel]:
        """The stacked section `[cmp, time]`. Until there are picks, automatic ones are used.

        It hangs from the flat datum, and its CMPs are not mixed, whatever the supergather.

        >>> line.stack().plot()
        """
        picks, processing = stacking_picks(self), self.work.processing.for_products
        return job(restack, self.survey, picks, processing).part("section")


def stacked_line(line: StackingSession) -> Job[Stack]:
    """The stack for analysis, supergathers and all, with what it was made from."""
    return job(restack, line.survey, stacking_picks(line), line.work.processing)

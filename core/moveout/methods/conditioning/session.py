"""A session's gathers."""

from moveout.base import Gather, Job, job
from moveout.methods.conditioning.settings import Processing
from moveout.methods.conditioning.steps import apply_mutes, condition, without_mutes
from moveout.methods.part import SessionPart, result


class ConditioningSession(SessionPart, processing=Processing):
    @result
    def gather(self, cmp: int | None = None, muted: bool = True) -> Job[Gather]:
        """The traces `[offset, time]` of a CMP or its supergather, with the processing applied.

        Here and in every other method, `cmp` is by default a well-covered CMP in mid-line.

        >>> line.gather(cmp=40).plot()
        """
        cmp, processing = self._cmp(cmp), self.work.processing
        # Mutes come last, so that dragging one does not filter the traces again.
        whole = job(condition, self.survey, cmp, without_mutes(processing))
        return job(apply_mutes, whole, cmp, processing) if muted else whole

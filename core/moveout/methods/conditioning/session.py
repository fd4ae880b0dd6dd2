"""A session's gathers."""

from collections.abc import Iterable

from moveout.base import Gather, Job, job
from moveout.methods.conditioning.azimuths import without_dead
from moveout.methods.conditioning.frequencies import AmplitudeSpectrum, amplitude_spectrum
from moveout.methods.conditioning.kills import (
    DEFAULT_RATIO,
    AmplitudeTest,
    amplitude_test,
    trace_numbers,
)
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
        if processing.azimuth is not None:
            whole = job(without_dead, whole)
        return job(apply_mutes, whole, cmp, processing) if muted else whole

    @result
    def amplitude_spectrum(self, cmp: int | None = None) -> Job[AmplitudeSpectrum]:
        """A CMP's amplitudes by frequency, as `recorded` and `filtered` by the processing.

        >>> line.amplitude_spectrum(cmp=40).plot()
        """
        cmp, processing = self._cmp(cmp), self.work.processing
        width, inlines = processing.rectangle
        plain = Processing(supergather=width, supergather_inlines=inlines, killed=processing.killed)
        return job(amplitude_spectrum, job(condition, self.survey, cmp, plain), processing)

    def kill(
        self,
        traces: Iterable[int] = (),
        shots: Iterable[float] = (),
        receivers: Iterable[float] = (),
    ) -> None:
        """Make these traces dead for every method, as well as any that are killed already.

        Traces count from 1 in the file's order. A shot goes by its number, or if shots have none
        by its distance along the line in metres. A receiver goes by its distance.

        >>> line.kill(traces=[17, 18], shots=[3])
        """
        killed = self.work.processing.killed.adding(trace_numbers(self.survey, "trace", traces))
        killed = killed.adding(trace_numbers(self.survey, "shot", shots))
        self.set(
            "processing", killed=killed.adding(trace_numbers(self.survey, "receiver", receivers))
        )

    def kill_by_amplitude(self, ratio: float = DEFAULT_RATIO) -> AmplitudeTest:
        """Kill the traces that are `ratio` times louder or weaker than their neighbours.

        The result's `summary` says which they were, and `traces.numbers` lists them all.

        >>> line.kill_by_amplitude().summary
        """
        found = self.run(job(amplitude_test, self.survey, ratio))
        self.kill(found.traces.numbers)
        return found

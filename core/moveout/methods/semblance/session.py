"""A session's velocity spectra and trial stacks."""

from typing import Literal, get_args

from moveout.base import Array, Job, Panel, Sampling, job, one_of, refusal
from moveout.earth import Pick, Picks
from moveout.methods.conditioning import ConditioningSession
from moveout.methods.part import result
from moveout.methods.semblance.hyperbolic import residual_spectrum, slowness_spectrum, spectrum
from moveout.methods.semblance.settings import Scan
from moveout.methods.semblance.trial_stacks import constant_velocity_stacks, mini_stacks

SpectrumKind = Literal["velocity", "slowness", "residual", "mini-stacks", "constant-stacks"]


class SemblanceSession(ConditioningSession, scan=Scan):
    @result
    def spectrum(self, cmp: int | None = None, kind: SpectrumKind = "velocity") -> Job[Panel]:
        """The velocity spectrum of a CMP: coherence `[trial, time]` from 0 to 1, or trial stacks.

        The trials are even in "velocity" (m/s) or in "slowness" (s/m), or "residual" changes to
        the picked velocities, as fractions. "mini-stacks" sets short stacks of those changes side
        by side, and "constant-stacks" those of constant velocities.

        >>> line.spectrum(cmp=40).plot()
        """
        cmp, survey, work = self._cmp(cmp), self.survey, self.work
        gather, stretch = self.gather.job(cmp), work.processing.stretch
        match kind:
            case "velocity":
                return job(spectrum, gather, work.scan, stretch)
            case "slowness":
                return job(slowness_spectrum, gather, work.scan, stretch)
            case "constant-stacks":
                return job(constant_velocity_stacks, survey, cmp, work.processing, work.scan)
            case "residual":
                return job(
                    residual_spectrum, gather, picked_velocities(self, cmp), work.scan, stretch
                )
            case "mini-stacks":
                return job(mini_stacks, survey, cmp, work.processing, picked_velocities(self, cmp))
        return job(one_of, get_args(SpectrumKind), kind, "kind of spectrum")

    def _implied_picks(self, cmp: int) -> list[Pick]:
        """A method that measures stacking velocities in its own way adds them here."""
        return []


def implied_picks(line: SemblanceSession, cmp: int) -> list[Pick]:
    """The stacking velocities that other methods measured at a CMP, to mark on its spectrum."""
    return line._implied_picks(cmp)


def picked_velocities(line: SemblanceSession, cmp: int) -> Job[Array]:
    """The stacking velocity at each sample of a CMP. Picks further off are not in the job."""
    picks = line.work.picks
    if not picks:
        return refusal("There are no velocity picks yet. Pick some, or give them (`picks`).")
    cmps = [cmp] if cmp in picks else picks.neighbours(cmp)
    nearby = Picks({one: picks[one] for one in cmps if one is not None})
    return job(_at_samples, nearby, cmp, line.survey.time)


def _at_samples(picks: Picks, cmp: int, time: Sampling) -> Array:
    return picks.at(cmp, time.values)

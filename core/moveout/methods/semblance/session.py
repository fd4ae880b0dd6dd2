"""A session's velocity spectra and trial stacks."""

from typing import Literal, get_args

from moveout.base import Array, Job, Panel, Sampling, job, one_of, require
from moveout.base.plots import PlotLayer
from moveout.earth import Blend, MoveoutLaw, Pick, blended_moveout
from moveout.methods.conditioning import ConditioningSession
from moveout.methods.part import result
from moveout.methods.semblance.eta import EtaScan, eta_scan
from moveout.methods.semblance.hyperbolic import residual_spectrum, slowness_spectrum, spectrum
from moveout.methods.semblance.plots import implied_layers
from moveout.methods.semblance.settings import Scan
from moveout.methods.semblance.trial_stacks import constant_velocity_stacks, mini_stacks

SpectrumKind = Literal["velocity", "slowness", "residual", "mini-stacks", "constant-stacks"]
_NO_PICKS = "There are no velocity picks yet. Pick some, or give them (`picks`)."


class SemblanceSession(ConditioningSession, scan=Scan):
    @result
    def spectrum(self, cmp: int | None = None, kind: SpectrumKind = "velocity") -> Job[Panel]:
        """The velocity spectrum of a CMP: coherence `[trial, time]` from 0 to 1, or trial stacks.

        The trials are even in "velocity" (m/s) or in "slowness" (s/m), or "residual" changes to
        the picked velocities, as fractions. "mini-stacks" sets short stacks of those changes side
        by side, and "constant-stacks" those of constant velocities. All use the picks' η.

        >>> line.spectrum(cmp=40).plot()
        """
        cmp, survey, work = self._cmp(cmp), self.survey, self.work
        gather, stretch = self.gather.job(cmp), work.processing.stretch
        eta = _picked_eta(self, cmp)
        match kind:
            case "velocity":
                return job(spectrum, gather, work.scan, stretch, eta)
            case "slowness":
                return job(slowness_spectrum, gather, work.scan, stretch, eta)
            case "constant-stacks":
                return job(constant_velocity_stacks, survey, cmp, work.processing, work.scan, eta)
            case "residual":
                return job(
                    residual_spectrum, gather, picked_velocities(self, cmp), work.scan, stretch
                )
            case "mini-stacks":
                return job(mini_stacks, survey, cmp, work.processing, picked_velocities(self, cmp))
        return job(one_of, get_args(SpectrumKind), kind, "kind of spectrum")

    @result
    def eta_scan(self, time: float, cmp: int | None = None) -> Job[EtaScan]:
        """Semblance by velocity and η at a zero-offset `time` (s), round the picked velocity.

        Its `fit` has the best `pick` and the `error` of its η, or a `doubt` if η is not resolved.

        >>> line.eta_scan(0.4, cmp=40).plot()
        """
        cmp, work = self._cmp(cmp), self.work
        pick = job(_pick_in_force, work.picks.blend(cmp), time, self.survey.time)
        return job(eta_scan, self.gather.job(cmp), pick, work.scan.window, work.processing.stretch)

    def _implied_picks(self, cmp: int) -> list[Pick]:
        """A method that measures stacking velocities in its own way adds them here."""
        return []


def implied_overlay(line: SemblanceSession, cmp: int) -> Job[tuple[PlotLayer, ...]]:
    """The stacking velocities that other methods measured at a CMP, as layers for its spectrum."""
    return job(implied_layers, tuple(line._implied_picks(cmp)))


def picked_velocities(line: SemblanceSession, cmp: int) -> Job[MoveoutLaw]:
    """The stacking velocity and η at each sample of a CMP. Picks further off are not in the job."""
    return job(_at_samples, line.work.picks.blend(cmp), line.survey.time)


def _picked_eta(line: SemblanceSession, cmp: int) -> Job[Array] | float:
    """η at each sample of a CMP. Isotropic picks are not in the job, so they change no spectrum."""
    has_eta = any(function.etas.any() for function, _ in line.work.picks.blend(cmp))
    return picked_velocities(line, cmp).part("eta") if has_eta else 0.0


def _at_samples(blend: Blend, time: Sampling) -> MoveoutLaw:
    require(blend, _NO_PICKS)
    return blended_moveout(blend, time.values)


def _pick_in_force(blend: Blend, time: float, record: Sampling) -> Pick:
    require(blend, _NO_PICKS)
    require(0 < time <= record.last, f"Give a time after 0 and up to {record.last:g} s.")
    velocity, eta = blended_moveout(blend, time)
    return Pick(time, float(velocity), eta=float(eta))

"""A session's inversion, and the checks on it."""

from dataclasses import replace

from moveout.base import Job, Noted, Panel, Progress, job
from moveout.earth import isotropy_notes
from moveout.methods.horizons import HorizonsSession, current_horizons
from moveout.methods.inversion.appraisal.l_curve import LCurve, l_curve
from moveout.methods.inversion.appraisal.recovery import Recovery, checkerboard, spike
from moveout.methods.inversion.appraisal.summary import describe_failure
from moveout.methods.inversion.iterated.jobs import iterated_inversion, standard_iteration
from moveout.methods.inversion.iterated.l_curve import iterated_l_curve
from moveout.methods.inversion.iterated.result import AnyInversion
from moveout.methods.inversion.problem import fitted_dips, pose_problem, require_line
from moveout.methods.inversion.result import Inversion, solve
from moveout.methods.inversion.settings import InversionSettings
from moveout.methods.inversion.stretch import Solvable, decompose_stretch, prepare_system
from moveout.methods.inversion.svd import Decomposition
from moveout.methods.part import result

_LEVEL = "The single step takes the floating datum for a level surface, and measures depth from it."


class InversionSession(HorizonsSession, inversion=InversionSettings):
    @result
    def invert(self) -> Job[AnyInversion]:
        """The velocity and the horizons in depth that explain the horizons' picks, with a verdict.

        Its panels `velocity` (m/s) and `anomaly` (s/m) are `[distance, depth]`, in metres. It is an
        `IteratedInversion`; or, if the settings choose `linear`, the `Inversion` of Toldi's single
        step, which has no verdict.

        >>> earth = line.invert()
        >>> earth.verdict, earth.reasons, earth.horizons[0].depth
        >>> line.set("inversion", linear=True, damping=0.05)
        >>> line.invert().anomaly.plot()
        """
        return linear_inversion(self) if self.work.inversion.is_linear else iterated_inversion(self)

    @result
    def l_curve(self) -> Job[LCurve]:
        """The inversion's misfit against its model's size in s/m, as the damping varies.

        >>> curve = line.l_curve()
        >>> line.set("inversion", damping=curve.suggested)
        """
        if self.work.inversion.is_linear:
            return job(l_curve, inversion_svd(self))
        return job(iterated_l_curve, standard_iteration(self))

    @result
    def standard_error(self) -> Job[Panel]:
        """One standard deviation of Δw_in, in s/m, `[distance, depth]`.

        That of the single step is only the scatter that the picks' noise causes.

        >>> line.standard_error().plot()
        """
        return job(_standard_error, self.invert.job())

    @result
    def checkerboard_test(self, width: float = 0.0) -> Job[Recovery]:
        """What the inversion gets back of squares `width` metres wide, or two Fresnel zones.

        >>> line.checkerboard_test(400).plot()
        """
        return job(checkerboard, self.invert.job(), width)

    @result
    def spike_test(self, y: float, z: float) -> Job[Recovery]:
        """What the inversion gets back of a spike at distance `y` and depth `z`, in metres.

        >>> line.spike_test(800, 150).correlation
        """
        return job(spike, self.invert.job(), y, z)


def linear_inversion(line: InversionSession) -> Job[Inversion]:
    """Toldi's single step, whether or not the settings choose it."""
    settings = line.work.inversion
    solved = job(solve, _system(line), settings.damping, settings.focus)
    found = job(_with_decomposition, inversion_svd(line), solved)
    datum = line.work.processing.datum
    has_ground = bool(datum) and datum.elevation is not None
    unused = ["The single step uses no wells."] * bool(line.work.wells)
    return found.noting(" ".join([*isotropy_notes(line.picks), *[_LEVEL] * has_ground, *unused]))


def noting_failure(inversion: Job[AnyInversion]) -> Job[AnyInversion]:
    """The same result, for another method to use: if it fails, all that is made of it says so."""
    return job(_noted, inversion).part("value")


def _noted(inversion: AnyInversion) -> Noted[AnyInversion]:
    return Noted(inversion, describe_failure(inversion))


def inversion_svd(line: InversionSession) -> Job[Decomposition]:
    """The singular vectors behind the single step: those of a stretch, if the line is long."""
    return job(decompose_stretch, _system(line), line.work.inversion.examine_at)


def horizon_dips(line: InversionSession) -> Job[dict[str, float]]:
    """The dip in radians that the inversion takes for each horizon, by name."""
    is_constant = line.work.inversion.constant_background
    return job(fitted_dips, line.survey, current_horizons(line), is_constant)


def _system(line: InversionSession) -> Job[Solvable]:
    """Without the damping and the stretch, so that changing those traces no rays again."""
    settings = replace(
        line.work.inversion, damping=InversionSettings().damping, examine_at=0.0, linear=False
    )
    survey, processing = job(require_line, line.survey), line.work.processing
    return job(
        prepare_system, job(pose_problem, survey, processing, current_horizons(line), settings)
    )


def _standard_error(inversion: AnyInversion, progress: Progress) -> Panel:
    return inversion.standard_error(progress)


def _with_decomposition(decomposition: Decomposition, solved: Inversion) -> Inversion:
    return replace(solved, decomposition=decomposition)

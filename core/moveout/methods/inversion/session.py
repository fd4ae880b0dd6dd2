"""A session's inversion, and the checks on it."""

from dataclasses import replace

from moveout.base import Job, Panel, job
from moveout.methods.horizons import HorizonsSession, current_horizons
from moveout.methods.inversion.appraisal.l_curve import LCurve, l_curve
from moveout.methods.inversion.appraisal.recovery import Recovery, checkerboard, spike
from moveout.methods.inversion.problem import fitted_dips, pose_problem, require_line
from moveout.methods.inversion.result import Inversion, solve
from moveout.methods.inversion.settings import InversionSettings
from moveout.methods.inversion.stretch import Solvable, decompose_stretch, prepare_system
from moveout.methods.inversion.svd import Decomposition
from moveout.methods.part import result


class InversionSession(HorizonsSession, inversion=InversionSettings):
    @result
    def invert(self) -> Job[Inversion]:
        """The interval-slowness anomaly Δw_in that explains the horizons' stacking slownesses.

        Its panels `anomaly` (s/m) and `velocity` (m/s) are `[distance, depth]`, in metres.

        >>> line.set("inversion", damping=0.05)
        >>> earth = line.invert()
        >>> earth.anomaly.plot()
        """
        settings = self.work.inversion
        solved = job(solve, _system(self), settings.damping, settings.focus)
        return job(_with_decomposition, inversion_svd(self), solved)

    @result
    def l_curve(self) -> Job[LCurve]:
        """The inversion's misfit against its model's size in s/m, as the damping varies.

        >>> curve = line.l_curve()
        >>> line.set("inversion", damping=curve.suggested)
        """
        return job(l_curve, inversion_svd(self))

    @result
    def standard_error(self) -> Job[Panel]:
        """The scatter of Δw_in that the picks' noise causes, in s/m, `[distance, depth]`.

        >>> line.standard_error().plot()
        """
        return job(Inversion.standard_error, self.invert.job())

    @result
    def checkerboard_test(self, width: float = 0.0) -> Job[Recovery]:
        """What the inversion gets back of squares `width` metres wide, or as wide as the cut-off.

        >>> line.checkerboard_test(400).plot()
        """
        return job(checkerboard, self.invert.job(), width)

    @result
    def spike_test(self, y: float, z: float) -> Job[Recovery]:
        """What the inversion gets back of a spike at distance `y` and depth `z`, in metres.

        >>> line.spike_test(800, 150).correlation
        """
        return job(spike, self.invert.job(), y, z)


def inversion_svd(line: InversionSession) -> Job[Decomposition]:
    """The singular vectors behind the inversion: those of a stretch, if the line is long."""
    return job(decompose_stretch, _system(line), line.work.inversion.examine_at)


def horizon_dips(line: InversionSession) -> Job[dict[str, float]]:
    """The dip in radians that the inversion takes for each horizon, by name."""
    is_constant = line.work.inversion.constant_background
    return job(fitted_dips, line.survey, current_horizons(line), is_constant)


def _system(line: InversionSession) -> Job[Solvable]:
    """Without the damping and the stretch, so that changing those traces no rays again."""
    settings = replace(line.work.inversion, damping=InversionSettings().damping, examine_at=0.0)
    survey, processing = job(require_line, line.survey), line.work.processing
    return job(
        prepare_system, job(pose_problem, survey, processing, current_horizons(line), settings)
    )


def _with_decomposition(decomposition: Decomposition, solved: Inversion) -> Inversion:
    return replace(solved, decomposition=decomposition)

"""A session's inversion."""

from dataclasses import replace

from moveout.base import Job, job
from moveout.methods.horizons import HorizonsSession, current_horizons
from moveout.methods.inversion.problem import pose_problem, require_line
from moveout.methods.inversion.result import Inversion, solve
from moveout.methods.inversion.settings import InversionSettings
from moveout.methods.inversion.stretch import System, decompose_stretch, prepare_system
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


def inversion_svd(line: InversionSession) -> Job[Decomposition]:
    """The singular vectors behind the inversion: those of a stretch, if the line is long."""
    return job(decompose_stretch, _system(line), line.work.inversion.examine_at)


def _system(line: InversionSession) -> Job[System]:
    """Without the damping and the stretch, so that changing those traces no rays again."""
    settings = replace(line.work.inversion, damping=InversionSettings().damping, examine_at=0.0)
    survey, processing = job(require_line, line.survey), line.work.processing
    return job(
        prepare_system, job(pose_problem, survey, processing, current_horizons(line), settings)
    )


def _with_decomposition(decomposition: Decomposition, solved: Inversion) -> Inversion:
    return replace(solved, decomposition=decomposition)

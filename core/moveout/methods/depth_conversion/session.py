"""A session's stack and horizons in depth, in any model, and that model's misties."""

from moveout.base import Job, Panel, job, ready
from moveout.files import StackedSurvey
from moveout.methods.depth_conversion.misties import Mistie, find_misties
from moveout.methods.depth_conversion.stretching import TimeDepth, converted, stretched
from moveout.methods.depth_model import (
    DepthModelSession,
    ModelSource,
    Velocity,
    earth_model,
    in_best_model,
    line_statics,
    model_named,
)
from moveout.methods.horizons import current_horizons
from moveout.methods.inversion import DepthHorizon, IteratedInversion, noting_failure
from moveout.methods.part import result
from moveout.methods.wells import WellsSession, boreholes


class DepthConversionSession(DepthModelSession, WellsSession):
    @result
    def depth_stack(self, velocity: Velocity = None) -> Job[Panel]:
        """The stack `[distance, depth]`, stretched vertically in any model of `depth_model`.

        Depths are in metres below the panel's `datum`. It is not migrated.

        >>> line.depth_stack("picks").plot()
        """
        is_stacked = isinstance(self.survey, StackedSurvey)
        section = job(StackedSurvey.section, self.survey) if is_stacked else self.stack.job()
        return job(stretched, section, _time_depth(self, velocity)).part("value")

    @result
    def depth_horizons(self, velocity: Velocity = None) -> Job[tuple[DepthHorizon, ...]]:
        """The horizons in depth below the model's datum, in any model that `depth_model` takes.

        The iterated inversion gives its own, which are migrated and have error bars. In any other
        model they are converted vertically.

        >>> depths = {one.name: one.depth for one in line.depth_horizons("picks")}
        """
        named = model_named(self, velocity)
        if named is ModelSource.BEST:
            return in_best_model(self, self.depth_horizons.job)
        if isinstance(named, IteratedInversion):
            return noting_failure(ready(named)).part("horizons")
        if named is ModelSource.ANOMALY and self.horizons and not self.work.inversion.is_linear:
            return noting_failure(self.invert.job()).part("horizons")
        return job(converted, current_horizons(self), _time_depth(self, velocity)).part("value")

    @result
    def misties(self, velocity: Velocity = None) -> Job[tuple[Mistie, ...]]:
        """The seismic less the well, at each top and check-shot, in any model of `depth_model`.

        >>> errors = [(one.well, one.depth, one.metres) for one in line.misties("picks")]
        """
        horizons = self.depth_horizons.job(velocity)
        return job(find_misties, boreholes(self), earth_model(self, velocity), horizons)


def _time_depth(line: DepthModelSession, velocity: Velocity) -> Job[TimeDepth]:
    return job(TimeDepth.of, line.depth_model.job(velocity), line_statics(line))

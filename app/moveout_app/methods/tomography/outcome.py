"""A tomography made ready to draw. Each iteration is a job, so that a run can stop after any."""

from dataclasses import dataclass

from moveout.base import Progress, Unit
from moveout.base.plots import Plot
from moveout.methods.depth_model import ModelVersion
from moveout.methods.tomography import (
    Tomography,
    TomographyFit,
    coverage_plot,
    next_iteration,
    reflector_image_plot,
    velocity_and_anomaly_plots,
)


@dataclass(frozen=True, eq=False)
class Outcome:
    """`models` are the velocity and the anomaly. One from the catalogue has nothing after them."""

    version: ModelVersion
    models: list[Plot]
    result: Tomography | None = None
    coverage: Plot | None = None
    image: Plot | None = None
    remarks: tuple[str, ...] = ()


def outcome_of(fit: TomographyFit, unit: Unit) -> Outcome:
    result = Tomography(fit)
    warnings = (f"⚠ {warning}" for warning in result.warnings)
    remarks = result.describe(unit), result.describe_method(unit), *warnings
    rays = coverage_plot(result), reflector_image_plot(result)
    models = velocity_and_anomaly_plots(result.velocity, result.relative, result.unreached)
    return Outcome(result.as_version(unit), models, result, *rays, remarks)


def next_outcome(fit: TomographyFit, unit: Unit, progress: Progress) -> Outcome:
    done = len(fit.history) / (len(fit.history) + len(fit.plan))
    progress(done)
    return outcome_of(next_iteration(fit, lambda _: progress(done)), unit)


def kept_outcome(version: ModelVersion) -> Outcome:
    return Outcome(
        version, velocity_and_anomaly_plots(version.velocity, version.relative, version.unresolved)
    )

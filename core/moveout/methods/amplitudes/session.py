"""A session's layers, from the amplitudes along reflectors of one shot's image."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Job, Panel, Quantity, job, ready, refusal, require
from moveout.earth import Knot, Layer, require_curve
from moveout.files import Survey, holds_layers, read_layers
from moveout.methods.amplitudes.estimates import (
    WATER_DENSITY,
    AmplitudeAnalysis,
    estimate_layers,
    known_wavelet,
)
from moveout.methods.amplitudes.following import first_strong_depth
from moveout.methods.amplitudes.measuring import (
    MeasuredReflector,
    PickingImage,
    image_to_pick,
    measure_reflector,
    pick_reflector,
    plan_amplitudes,
    pooled_shots,
)
from moveout.methods.amplitudes.settings import AmplitudeSettings, top_down
from moveout.methods.amplitudes.wavelet import Wavelet
from moveout.methods.depth_model import ModelSource, Velocity, earth_model, model_named
from moveout.methods.migration import MigrationPlan, MigrationSession, shot_processing
from moveout.methods.part import result

_NO_GAINS = "The gains were left out, as they would change the amplitudes."
_Knots = tuple[Knot, ...]


class AmplitudesSession(MigrationSession, amplitudes=AmplitudeSettings):
    @result
    def invert_amplitudes(
        self,
        velocity: Velocity = None,
        *,
        reflectors: Sequence[ArrayLike] = (),
        at: float | None = None,
    ) -> Job[AmplitudeAnalysis]:
        """The velocity and density under reflectors, from how their strength changes with angle.

        `velocity`, whatever `depth_model` takes, must be right above them. Each of `reflectors` is
        a depth or a (distance, depth) to follow a reflection from, or a curve's points, in metres.
        By default they are those of the "amplitudes" settings, or else the first strong one. The
        shot is the nearest to `at`, in metres from the first CMP, or else one over the first.

        Each of the `estimates`, from the top down, has a `fit` in m/s and kg/m³.

        >>> line.set("amplitudes", known_velocity=2400)
        >>> found = line.invert_amplitudes(2000, reflectors=[400])
        >>> found.estimates[0].fit.velocity
        >>> found.plot()
        """
        try:
            given = [_flattened(one) for one in reflectors]
        except (TypeError, ValueError):
            return refusal("`reflectors` is a list of depths, (distance, depth) points or curves.")
        settings, plan = self.work.amplitudes, amplitude_plan(self, velocity)
        curves: Sequence[_Knots | Job[_Knots]] = settings.reflectors
        if given or not curves:
            image = picking_image(self, velocity, reflectors, at)
            curves = [job(_reflector, plan, image, one) for one in given or [()]]
            first: _Knots | Job[_Knots] = job(_shallowest, *curves)
        else:
            first = _shallowest(*settings.reflectors)
        shots = job(pooled_shots, plan, _shot(self, plan, reflectors, at), settings.shots)
        density, wavelet = settings.density or job(_top_density, model_layers(self, velocity)), None
        if settings.known_velocity:
            recorded = job(measure_reflector, plan, first, shots, Wavelet())
            known = settings.known_velocity, settings.known_density
            wavelet = job(_known_wavelet, recorded, *known, density)
        # Each is a job of its own, so that moving one reflector measures no other again.
        measured = (job(measure_reflector, plan, one, shots, wavelet) for one in curves)
        return job(estimate_layers, density, *measured)


def amplitude_plan(line: AmplitudesSession, velocity: Velocity = None) -> Job[MigrationPlan]:
    """The line's shots, and an operator that keeps their amplitudes true."""
    model, processing = earth_model(line, velocity), shot_processing(line.work.processing)
    plan = job(plan_amplitudes, line.survey, model, line.work.imaging, processing)
    return plan.noting(
        _NO_GAINS * bool(processing.agc or processing.time_power or processing.balance)
    )


def picking_image(
    line: AmplitudesSession,
    velocity: Velocity = None,
    reflectors: Sequence[ArrayLike] = (),
    at: float | None = None,
) -> Job[PickingImage]:
    """β of the shot that `invert_amplitudes` takes for the same arguments."""
    plan, by_direct = amplitude_plan(line, velocity), not line.work.amplitudes.known_velocity
    return job(image_to_pick, plan, _shot(line, plan, reflectors, at), by_direct)


def model_layers(line: AmplitudesSession, velocity: Velocity = None) -> Job[tuple[Layer, ...]]:
    """The layers that a velocity model is made of. A grid has none."""
    named = model_named(line, velocity)
    if named is ModelSource.FILE:
        named = Path(line.work.layers.file)
    if isinstance(named, Path):
        return job(_layers_in_file, named, line.survey, line.depth_model.job(velocity))
    return ready(line.work.layers.layers if named is ModelSource.LAYERS else ())


def _layers_in_file(path: Path, survey: Survey, _model: Panel) -> tuple[Layer, ...]:
    """The model is an argument because its job changes whenever the file does."""
    return read_layers(path, survey).layers if holds_layers(path) else ()


def _top_density(layers: tuple[Layer, ...]) -> float:
    return (layers[0].density if layers else 0) or WATER_DENSITY


def _flattened(reflector: ArrayLike) -> tuple[float, ...]:
    """A depth alone, or distances and depths in turn. A `Knot`'s third field is dropped."""
    points = np.array(reflector, float, ndmin=2)
    if points.shape[1] > 2 and np.ndim(reflector) == 1:
        raise ValueError
    return tuple(points[:, :2].ravel().tolist())


def _shot(
    line: AmplitudesSession,
    plan: Job[MigrationPlan],
    reflectors: Sequence[ArrayLike],
    at: float | None,
) -> Job[int]:
    chosen = reflectors if len(reflectors) else line.work.amplitudes.reflectors
    first = _flattened(chosen[0]) if len(chosen) else ()
    if at is None and first[1:]:
        return job(MigrationPlan.shot_over, plan, float(np.mean(first[::2])))
    return job(MigrationPlan.nearest_shot, plan, at)


def _reflector(plan: MigrationPlan, shot: PickingImage, numbers: tuple[float, ...]) -> _Knots:
    """A curve as given, or the reflection at a point or a depth, or else the first strong one."""
    distances, depths = (numbers[::2], numbers[1::2]) if numbers[1:] else ((shot.seed,), numbers)
    deepest = float(shot.image.down.values[-1])
    require(
        all(0 < depth <= deepest for depth in depths) and np.isfinite(distances).all(),
        "The image reaches from the surface to "
        f"{plan.survey.unit.show(deepest, Quantity.LENGTH)}. Give depths within it (`reflectors`).",
    )
    if depths[1:]:
        require_curve(knots := tuple(sorted(map(Knot, distances, depths))))
        return knots
    depth = depths[0] if depths else first_strong_depth(shot.image, shot.seed)
    return pick_reflector(plan, shot, distances[0], depth)


def _shallowest(*curves: _Knots) -> _Knots:
    return curves[top_down(curves)[0]]


def _known_wavelet(
    first: MeasuredReflector, velocity: float, below: float, above: float
) -> Wavelet:
    return known_wavelet(first, velocity, below / above)

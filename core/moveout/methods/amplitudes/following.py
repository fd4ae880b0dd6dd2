"""Picking a reflector on one shot's image, by following its envelope."""

import numpy as np
import scipy
from scipy import ndimage

from moveout.base import Array, Panel, refine_peak, require
from moveout.earth import Knot
from moveout.methods.amplitudes.peaks import analytic

_FADED = 0.5
"""A reflection halves at the edge of its illumination."""
_STRONG = 0.5
_MOST_KNOTS, _MISFIT_WAVELENGTHS, _NEARLY = 9, 0.25, 1.5


def first_strong_depth(image: Panel, y: float) -> float:
    """The depth of the shallowest strong reflection under a distance."""
    middle = image.across.nearest(y)
    envelope = np.abs(analytic(image.values[max(middle - 2, 0) : middle + 3])).mean(axis=0)
    is_strong = envelope >= _STRONG * envelope.max()
    is_peak = envelope == ndimage.maximum_filter1d(envelope, 7)
    return float(image.down.values[(is_strong & is_peak).argmax()])


def follow_reflector(image: Panel, y: float, z: float, wavelength: float) -> tuple[Knot, ...]:
    """A smooth curve along the reflection nearest (y, z), as far as it keeps half its strength."""
    envelopes, step = np.abs(analytic(image.values)), image.down.sampling.step
    seed = image.across.nearest(y)
    start = _highest(envelopes[seed], image.down.nearest(z), round(wavelength / step))
    require(envelopes[seed, start] > 0, "The shot's image is blank there. Choose a reflection.")
    reach = max(round(min(image.across.sampling.step, wavelength / 2) / step), 1)
    left, right = (_track(envelopes[seed::way], start, reach) for way in (-1, 1))
    columns = np.arange(seed + 1 - len(left), seed + len(right))
    depths = image.down.at(refine_peak(envelopes[columns], left[:0:-1] + right))
    return _fewest_knots(image.across.values[columns], depths, _MISFIT_WAVELENGTHS * wavelength)


def _highest(envelope: Array, centre: int, reach: int) -> int:
    first = max(centre - reach, 0)
    return first + int(envelope[first : centre + reach + 1].argmax())


def _track(envelopes: Array, start: int, reach: int) -> list[int]:
    path, sizes = [start], [envelopes[0, start]]
    strength = 0.0
    for envelope in envelopes[1:]:
        at = _highest(envelope, path[-1], reach)
        strength = max(strength, float(np.median(sizes)))
        if envelope[at] < _FADED * strength:
            break
        path.append(at)
        sizes.append(envelope[at])
    return path


def _fewest_knots(y: Array, z: Array, tolerance: float) -> tuple[Knot, ...]:
    """The simplest spline that fits to within the tolerance, or nearly as well as any does."""
    if y.size == 1:
        return (Knot(float(y[0]), float(z[0])),)
    fits = [_spline(y, z, count) for count in range(2, min(_MOST_KNOTS, y.size) + 1)]
    tolerance = max(tolerance, _NEARLY * min(misfit for misfit, _ in fits))
    return next(knots for misfit, knots in fits if misfit <= tolerance)


def _spline(y: Array, z: Array, count: int) -> tuple[float, tuple[Knot, ...]]:
    """The ends count for less: where the image fades it curls up, which is not dip."""
    places = np.linspace(y[0], y[-1], count)
    basis = scipy.interpolate.CubicSpline(places, np.eye(count), bc_type="natural")(y)
    weights = np.sqrt(np.hanning(y.size + 2)[1:-1])
    depths = np.linalg.lstsq(weights[:, None] * basis, weights * z, rcond=None)[0]
    misfit = float(np.quantile(np.abs(basis @ depths - z), 0.75))
    return misfit, tuple(map(Knot, places.tolist(), np.maximum(depths, 0).tolist()))

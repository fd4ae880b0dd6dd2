"""Toldi's theory in closed form: a flat reflector, a constant background and offsets from 0 to L.

The normalised wavenumber is k = K·L′/2 = π·L′/λ, and the normalised cable is c = L²/4z_r².
Physical responses are per metre of the anomaly's thickness. Array arguments broadcast.
"""

import numpy as np
import scipy
from numpy.typing import ArrayLike
from scipy import special

from moveout.base import Array, require

_SEARCH_STEP = 0.01


def normalised_cable(reflector_depth: float, cable: float) -> float:
    """c = L²/4z_r²."""
    _require_geometry(reflector_depth, cable)
    return (cable / (2 * reflector_depth)) ** 2


def effective_cable(anomaly_depth: ArrayLike, reflector_depth: float, cable: float) -> Array:
    """L′, the width of the ray fan at the anomaly's depth. It is zero below the reflector."""
    _require_geometry(reflector_depth, cable)
    return cable * np.maximum(1 - np.asarray(anomaly_depth) / reflector_depth, 0)


def normalised_wavenumber(
    wavelength: ArrayLike, anomaly_depth: ArrayLike, reflector_depth: float, cable: float
) -> Array:
    """k = π·L′/λ. An infinite wavelength gives 0."""
    require(np.all(np.asarray(wavelength) > 0), "A wavelength must be positive.")
    return np.pi * effective_cable(anomaly_depth, reflector_depth, cable) / np.asarray(wavelength)


def impulse_response(
    distance: ArrayLike, anomaly_depth: ArrayLike, reflector_depth: float, cable: float
) -> Array:
    """Equation 4.18, in 1/m²: Δw_s for a unit point anomaly at `distance` from the midpoint."""
    width = effective_cable(anomaly_depth, reflector_depth, cable)
    is_inside = 2 * np.abs(distance) < width
    width = np.where(is_inside, width, 1.0)
    squares = (2 * np.asarray(distance) / width) ** 2
    shape = (3 * squares - 1) * (1 + normalised_cable(reflector_depth, cable) * squares)
    return np.where(is_inside, gain(reflector_depth, cable) * shape / width, 0.0)


def gain(reflector_depth: float, cable: float) -> float:
    """15z_r/L², in 1/m: the factor from the normalised transfer function to the physical one."""
    _require_geometry(reflector_depth, cable)
    return 15 * reflector_depth / cable**2


def normalised_transfer(k: ArrayLike, c: float) -> Array:
    """Equation 4.20 divided by the gain.

    As printed it cancels catastrophically at small k. The impulse response is a sum of three
    Legendre polynomials, whose transforms are spherical Bessel functions, and those do not.
    """
    j0, j2, j4 = (special.spherical_jn(order, np.abs(k)) for order in (0, 2, 4))
    return 4 * c / 15 * j0 - (2 + 22 * c / 21) * j2 + 24 * c / 35 * j4


def transfer(
    wavelength: ArrayLike, anomaly_depth: ArrayLike, reflector_depth: float, cable: float
) -> Array:
    """Δw_s over Δw_in·thickness, in 1/m, for a thin layer whose slowness is a sinusoid.

    This is Toldi's equation 4.20, for a uniform earth and offsets from 0 to `cable`. Lengths are
    in metres, and arrays broadcast.

    >>> response = moveout.transfer(np.linspace(300, 8000, 50), 200, 1650, 1600)
    """
    k = normalised_wavenumber(wavelength, anomaly_depth, reflector_depth, cable)
    shape = normalised_transfer(k, normalised_cable(reflector_depth, cable))
    is_seen = np.asarray(anomaly_depth) <= reflector_depth
    return np.where(is_seen, gain(reflector_depth, cable) * shape, 0.0)


def resonance(c: float) -> float:
    """The k of the strongest response, which is negative. It is near π, where λ = L′."""
    found = scipy.optimize.minimize_scalar(
        normalised_transfer, bounds=(2, 5), args=(c,), options={"xatol": 1e-9}
    )
    return float(found.x)


def zeros(c: float, count: int = 3) -> Array:
    """The first k above 0 at which there is no response. The sign reverses at each."""
    k = np.arange(0, np.pi * (count + 2), _SEARCH_STEP)
    values = normalised_transfer(k, c)
    before = np.flatnonzero((values[:-1] != 0) & (values[:-1] * values[1:] <= 0))[:count]
    return np.array(
        [scipy.optimize.brentq(normalised_transfer, k[i], k[i + 1], (c,)) for i in before]
    )


def _require_geometry(reflector_depth: float, cable: float) -> None:
    require(
        0 < reflector_depth < np.inf and 0 < cable < np.inf,
        "The reflector's depth and the cable's length must both be positive.",
    )

"""The statics that a file's headers hold, and the datum that they lead to."""

from dataclasses import dataclass

import numpy as np

from moveout.base import Array
from moveout.earth import HIGHEST_GROUND, LOWEST_GROUND
from moveout.files import Survey
from moveout.methods.field_statics.topography import Topography

FASTEST_NEAR_SURFACE = 7000.0
"""In m/s. Statics that change less with elevation than this allows are not elevation statics."""
_LEAST_CORRELATION = 0.3


@dataclass(frozen=True, eq=False)
class HeaderStatics:
    """By trace, in seconds: the source's and receiver's statics together, and what is `applied`.

    `datum` (m) and `replacement_velocity` (m/s) are those that they were made with, as far as that
    can be told. They `leave_relief` if the ground has some, and they do not follow it.
    """

    stated: Array
    applied: Array
    datum: float | None = None
    replacement_velocity: float = 0.0
    leaves_relief: bool = False
    warnings: tuple[str, ...] = ()

    @property
    def is_stated(self) -> bool:
        return bool(self.stated.any())


def header_statics(survey: Survey, ground: Topography, scale: float = 1.0) -> HeaderStatics:
    """The headers' statics, compared with the `ground`. `scale` is the factor on elevations."""
    surface, record = survey.surface, survey.time.last - survey.time.first
    stated, applied = surface.source_static, surface.applied_static
    if surface.receiver_static.any():
        stated = stated + surface.receiver_static
    if (largest := max(np.abs(stated).max(), np.abs(applied).max())) > record:
        warning = (
            f"The static words (bytes 99–104) reach {largest:.3g} s, more than the record's "
            "length, so they were not used. Give the statics in a geometry table (`table`)."
        )
        return HeaderStatics(0 * stated, 0 * applied, warnings=(warning,))
    datum = _stated_datum(surface.receiver_datum, surface.source_datum, scale=scale)
    if not stated.any() or not ground.relief:
        return HeaderStatics(stated, applied, datum)

    heights = ground.source - ground.source_depth + ground.receiver
    covariance = np.cov(heights, stated) if stated.size > 1 else np.zeros((2, 2))
    follows = -covariance[0, 1] > max(
        covariance[0, 0] / FASTEST_NEAR_SURFACE,
        _LEAST_CORRELATION * np.sqrt(covariance[0, 0] * covariance[1, 1]),
    )
    if not follows:
        # Statics hold whole milliseconds, and weathering, which may hide a little relief.
        is_plain = np.sqrt(covariance[0, 0]) / FASTEST_NEAR_SURFACE > np.sqrt(covariance[1, 1]) / 4
        warning = (
            "The headers' statics (bytes 99–102) do not follow the elevations, so they were taken "
            "for residual statics, and elevation statics were added. If they are the whole "
            "correction, say so (`field_statics=header`)."
        )
        leaves_relief = bool(is_plain and datum is None)
        return HeaderStatics(stated, applied, datum, 0, leaves_relief, (warning,) * leaves_relief)
    velocity = float(-covariance[0, 0] / covariance[0, 1])
    if datum is None:
        datum = float(heights.mean() + velocity * stated.mean()) / 2
    return HeaderStatics(stated, applied, datum, velocity)


def _stated_datum(*words: Array, scale: float) -> float | None:
    """The elevation of the headers' datum, if they state one and it is flat."""
    for elevations in words:
        elevation = scale * float(elevations[0])
        if elevation and not np.ptp(elevations) and LOWEST_GROUND < elevation < HIGHEST_GROUND:
            return elevation
    return None

"""A τ–p model with few, strong events, which tells an event from its aliases.

An event is focused at its own slope, and smeared in τ at each alias. So steepest descent on the
least-squares misfit, with each step weighted by a power of its own envelope, builds the event
first, and the aliases leave the residual with it.
"""

import numpy as np

from moveout.base import Array, kernel
from moveout.methods.dip_filter.operator import SlantStack, dot

_WELL_SAMPLED, _ALIASED = (2,) + (1,) * 7 + (0,) * 2, (3,) * 8 + (2,) * 7 + (1,)
"""Only without aliases is a power of 0 safe."""
_FEW_ALIASES = 1.5
_MUTED_PENALTY = 0.35
"""How far muted slopes are held back, so that what could be either event or alias is kept."""


def powers_against_aliases(operator: SlantStack, period: float) -> tuple[int, ...]:
    """The `powers` for `sparse_model` that suit the aliases among an operator's slopes."""
    aliases = (operator.slopes.last - operator.slopes.first) * operator.spacing / period
    return _ALIASED if aliases > _FEW_ALIASES else _WELL_SAMPLED


def sparse_model(
    operator: SlantStack, traces: Array, period: float, mute: Array, powers: tuple[int, ...]
) -> Array:
    """Values whose adjoint slant stack fits the traces. `mute` is 1 where they will be removed.

    It takes one step for each of `powers`, weighted by that power of the envelope's square.
    """
    quarter = max(round(period / operator.time.step / 4), 1)
    model = np.zeros((operator.slopes.count, operator.intercepts.count), np.float32)
    favour = np.ascontiguousarray(
        np.broadcast_to(1 - _MUTED_PENALTY * mute, model.shape), np.float32
    )
    energy, residual = np.zeros_like(model), operator.precondition(traces)
    for power in powers:
        step = operator.forward(residual)
        _square_envelope(step, quarter, favour, energy)
        if not (peak := energy.max()) > 1e-30:
            break
        energy *= 1 / peak
        for _ in range(power):
            step *= energy
        image = operator.adjoint(step)
        filtered = operator.precondition(image)
        length = dot(image, residual) / dot(image, filtered)
        step *= length
        model += step
        residual -= length * filtered
    return model


@kernel
def _square_envelope(values: Array, quarter: int, weights: Array, energy: Array) -> None:
    """The samples a quarter of a period away stand in for the quadrature trace."""
    for row in range(values.shape[0]):
        early, now, late = values[row], values[row, quarter:], values[row, 2 * quarter :]
        weight, result = weights[row, quarter:], energy[row, quarter:]
        for at in range(late.size):
            beside = early[at] * early[at] + late[at] * late[at]
            result[at] = weight[at] * (now[at] * now[at] + np.float32(0.5) * beside)

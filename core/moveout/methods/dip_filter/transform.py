"""A gather's slant stack, Ψ(τ, p) = Σ Δx·u(τ + p·x, x), and the way back."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Axis, Gather, Panel, Quantity, Sampling, require
from moveout.methods.dip_filter.operator import SlantStack
from moveout.methods.dip_filter.settings import DipMethod
from moveout.methods.dip_filter.slopes import suggest_slopes

_STEPS = 60


def slant_stack(
    gather: Gather,
    slopes: Sampling | ArrayLike | None = None,
    *,
    intercepts: Sampling | ArrayLike | None = None,
) -> Panel:
    """The sums along lines, as `values[slope, intercept]`. Slopes are dt/dx in s/m.

    By default the slopes span the gather's events, and the intercepts run as far past both ends of
    the record as any line does, which the inverse needs. Dead traces are left out. Slopes
    and intercepts (s) that are given must be evenly spaced.

    >>> moveout.slant_stack(gather, np.linspace(0, 6e-4, 121)).plot()
    """
    gather.finite_peak()
    live = gather.live
    slopes = suggest_slopes(gather) if slopes is None else Sampling.of(slopes, "slopes")
    intercepts = None if intercepts is None else Sampling.of(intercepts, "intercepts")
    operator = SlantStack(gather.offsets[live], gather.time, slopes, intercepts)
    weighted = gather.traces[live]
    weighted *= operator.widths
    return Panel(
        operator.forward(weighted),
        Axis("Slope p", Quantity.SLOWNESS, slopes.values),
        Axis("Intercept τ", Quantity.TIME, operator.intercepts.values),
        "Amplitude",
    )


def inverse_slant_stack(
    panel: Panel, like: Gather, *, method: str = DipMethod.LEAST_SQUARES, damping: float = 1e-4
) -> Gather:
    """The traces whose slant stack is `panel`, at the live offsets and the times of `like`.

    `method` is 'rho', or 'least-squares' with this `damping`, a fraction.

    >>> again = moveout.inverse_slant_stack(moveout.slant_stack(gather), gather)
    """
    require(
        method in (DipMethod.RHO, DipMethod.LEAST_SQUARES),
        f"A slant stack is inverted by 'rho' or 'least-squares', not by {str(method)!r}.",
    )
    require(0 < damping <= 1, "The damping is a fraction: give more than 0, and at most 1.")
    require(panel.across.quantity is Quantity.SLOWNESS, "Give a panel that `slant_stack` made.")
    require(panel.across.values.size > 1, "One slope cannot be inverted. Stack along more.")
    live = like.live
    operator = SlantStack(like.offsets[live], like.time, panel.across.sampling, panel.down.sampling)
    spread, traces = operator.adjoint(panel.values), np.zeros_like(like.traces)
    if method == DipMethod.RHO:
        traces[live] = operator.rho(spread)
    else:
        traces[live] = operator.solve(spread, damping, _STEPS) / operator.widths
    return replace(like, traces=traces)

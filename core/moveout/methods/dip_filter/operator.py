"""The slant stack as a linear operator, with its adjoint and its damped inverse."""

import math

import numpy as np

from moveout.base import MAX_PANEL_SAMPLES, Array, Sampling, filter_traces, require
from moveout.methods.dip_filter.shifts import shift_and_sum

_WIDEST_CELL = 2.0
"""In typical spacings. A trace beside a gap does not stand for the whole gap."""
_CONVERGED = 1e-11


class SlantStack:
    """The transform between traces at these offsets and `values[slope, intercept]`.

    Unless `intercepts` are given, they run as far past both ends of the record as any line does.
    """

    def __init__(
        self, offsets: Array, time: Sampling, slopes: Sampling, intercepts: Sampling | None = None
    ) -> None:
        require(
            intercepts is None or math.isclose(intercepts.step, time.step, rel_tol=1e-6),
            "A slant stack's intercepts must have the traces' sample interval.",
        )
        self.time, self.slopes = time, slopes
        self.widths, self.spacing = cell_widths(offsets)
        delays = np.outer(offsets, slopes.values) / time.step
        if intercepts is None:
            early, late = math.ceil(max(delays.max(), 0)), math.ceil(max(-delays.min(), 0))
            count = early + time.count + late
            intercepts = Sampling(time.first - early * time.step, time.step, count)
        require(
            slopes.count * intercepts.count <= MAX_PANEL_SAMPLES,
            f"A slant stack of {slopes.count:,} slopes and {intercepts.count:,} samples is past "
            f"the limit of {MAX_PANEL_SAMPLES:,} values. Take fewer or gentler slopes.",
        )
        self.intercepts = intercepts
        self._shifts = delays + round((intercepts.first - time.first) / time.step, 6)

    def forward(self, traces: Array) -> Array:
        """Sum along each line, with no weights."""
        return shift_and_sum(traces, self._shifts, self.intercepts.count)

    def adjoint(self, values: Array) -> Array:
        """Spread each value along its line."""
        return shift_and_sum(values, -self._shifts.T, self.time.count)

    def rho(self, traces: Array, span: float = 0.0) -> Array:
        """Filter by |f|·Δp.

        Given the `span` of the slopes in use, the gain is level below the frequency that resolves
        them, and above that at which they alias and each wavenumber is summed more than once.
        """
        ends = (0.0, math.inf)
        if span:
            ends = 1 / (span * self.widths.sum()), 1 / (span * self.spacing)
        return filter_traces(traces, self.time, lambda f: np.clip(f, *ends) * self.slopes.step)

    def precondition(self, traces: Array) -> Array:
        """Nearly the inverse of `adjoint` after `forward`."""
        return self.widths * self.rho(traces, self.slopes.step * self.slopes.count)

    def solve(self, traces: Array, damping: float, steps: int) -> Array:
        """The y for which `adjoint(forward(y))`, damped, gives `traces`, by conjugate gradients.

        The damping is added to eigenvalues that the preconditioner has brought near 1.
        """
        solution, residual = np.zeros_like(traces), traces.copy()
        direction, unfiltered, before, first = solution, solution, math.inf, 0.0
        for _ in range(steps):
            whitened = self.precondition(residual)
            size = dot(residual, whitened)
            first = first or size
            if size <= _CONVERGED * first:
                break
            direction = whitened + size / before * direction
            unfiltered = residual + size / before * unfiltered
            image = self.adjoint(self.forward(direction)) + damping * unfiltered
            length, before = size / dot(direction, image), size
            solution = solution + length * direction
            residual -= length * image
        return solution


def dot(first: Array, second: Array) -> float:
    return float(np.einsum("ij,ij->", first, second, dtype=float))


def cell_widths(offsets: Array) -> tuple[Array, float]:
    """The length of line that each trace stands for, as a column, and the typical spacing."""
    places, place_of, repeats = np.unique(offsets, return_inverse=True, return_counts=True)
    require(
        places.size > 1,
        "A slant stack needs live traces at two offsets or more. Choose another gather, or widen "
        "the supergather.",
    )
    gaps = np.diff(places)
    # Weighting by length makes one of a cluster of offsets; the cap keeps a gap from ruling.
    weights = np.minimum(gaps, np.quantile(gaps, 0.9, method="lower"))
    spacing = float(np.quantile(gaps, 0.5, weights=weights, method="inverted_cdf"))
    gaps = np.pad(np.minimum(gaps, _WIDEST_CELL * spacing), 1, constant_values=spacing)
    widths = (gaps[:-1] + gaps[1:]) / 2 / repeats
    return widths[place_of, None].astype(np.float32), spacing

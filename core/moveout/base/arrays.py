"""Array helpers, and the one way that loops are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from moveout.base.kernel_cache import name_for_cache

Array = NDArray[Any]
_Loop = TypeVar("_Loop", bound=Callable[..., Any])


def kernel(loop: _Loop) -> _Loop:
    """Compile a serial loop that releases the GIL, so that any thread may run it.

    Sums may be reordered to vectorise them, but NaN and infinity keep their meaning. The machine
    code is cached beside the source or, if that cannot be written, in the user's cache folder.
    """
    name_for_cache(loop)
    options: dict[str, Any] = {
        "nogil": True,
        "error_model": "numpy",
        "fastmath": {"contract", "reassoc", "nsz"},
    }
    try:
        return numba.njit(cache=True, **options)(loop)
    except RuntimeError:  # No folder is writable, so every run compiles.
        return numba.njit(**options)(loop)


def frozen(values: ArrayLike, dtype: DTypeLike = np.float64) -> Array:
    """A contiguous read-only view, safe to share between threads and undo steps."""
    view = np.ascontiguousarray(values, dtype).view()
    view.flags.writeable = False
    return view


def true_runs(mask: Array) -> list[tuple[int, int]]:
    """The first and last index of each unbroken run of True."""
    edges = np.flatnonzero(np.diff(mask.astype(np.int8), prepend=0, append=0))
    return [(int(start), int(stop) - 1) for start, stop in edges.reshape(-1, 2)]


def refine_peak(values: Array, index: ArrayLike) -> Array:
    """Move each index along the last axis to the top of the parabola through its neighbours."""
    index = np.asarray(index)
    count = values.shape[-1]
    if count < 3:
        return index.astype(float)
    inner = np.clip(index, 1, count - 2)[..., None]
    before, at, after = (np.take_along_axis(values, inner + k, -1)[..., 0] for k in (-1, 0, 1))
    curvature = before - 2 * at + after
    is_peak = (curvature < 0) & (inner[..., 0] == index)
    shift = 0.5 * (before - after) / np.where(is_peak, curvature, -1)
    return index + np.where(is_peak, np.clip(shift, -0.5, 0.5), 0)


def ratio(numerator: Array, denominator: Array) -> Array:
    """The quotient, and zero wherever the denominator is not positive."""
    shape = np.broadcast_shapes(np.shape(numerator), np.shape(denominator))
    quotient = np.zeros(shape, np.result_type(numerator, denominator, np.float32))
    return np.divide(numerator, denominator, out=quotient, where=denominator > 0)

"""The dips and the reflectors of the peaks' image, and smooth shapes that follow them."""

import math
from typing import NamedTuple, Self

import numpy as np
from scipy import ndimage, sparse

from moveout.base import Array, Sampling, ratio
from moveout.earth import EarthModel, Intersections, correlated

_STEEPEST = 1.0
"""In radians. Layers that are steeper cannot be followed from one column of knots to the next."""
_FEW = 0.02
"""Where the image has this share of its mean strength, its dips are taken half way to level."""
_FAINT = 0.002


class Structure(NamedTuple):
    """At the knots `[y, z]`: the layers' `slopes` dz/dy, and how far each knot `reflects`.

    That is about 1 on a strong reflector, and 0 between reflectors.
    """

    y: Sampling
    z: Sampling
    slopes: Array
    reflects: Array

    @classmethod
    def of(cls, earth: EarthModel, mirrors: Intersections, weights: Array, width: float) -> Self:
        """That of the peaks' mirrors, each counted by its weight, smoothed over `width` metres."""
        y, z, is_found = earth.y, earth.z, np.isfinite(mirrors.dip)
        edges = [one.first + one.step * (np.arange(one.count + 1) - 0.5) for one in (y, z)]
        strength, dips = (
            np.histogram2d(mirrors.y[is_found], mirrors.z[is_found], edges, weights=one[is_found])[
                0
            ]
            for one in (weights, weights * mirrors.dip)
        )
        dips, around = (
            ndimage.gaussian_filter(one, width / y.step, mode="constant")
            for one in (dips, strength)
        )
        dips = ratio(dips, around + _FEW * strength.mean()).clip(-_STEEPEST, _STEEPEST)
        strength = ndimage.gaussian_filter1d(strength, width / y.step, axis=0)
        return cls(y, z, np.tan(dips), ratio(strength, np.quantile(strength.max(axis=1), 0.75)))

    def bumps(self, along: float, down: float) -> sparse.csr_array:
        """`[knot, shape]`: Gaussians bent along the dips, whose squares add up to 1 at each knot.

        Random amounts of them are correlated over `along` metres of a layer, and `down` across it.
        """
        return self._shapes(along, down, are_steps=False)

    def steps(self, along: float, down: float) -> sparse.csr_array:
        """As `bumps`, but each goes on downwards, and is as large as it reflects."""
        return self._shapes(along, down, are_steps=True)

    def _shapes(self, along: float, down: float, are_steps: bool) -> sparse.csr_array:
        y, z, blocks = self.y, self.z, []
        levels = down * np.arange(math.floor(z.first / down) - 3, math.ceil(z.last / down) + 4)
        for shares in correlated(y, along).T:
            if not (columns := np.flatnonzero(shares)).size:
                continue
            shares = shares[columns, None, None]
            below = (self._layers(columns, int(shares.argmax()))[..., None] - levels) / down
            shapes = np.exp(-(below**2))
            shapes = ratio(shapes, np.linalg.norm(shapes, axis=-1, keepdims=True))
            if are_steps:
                held = np.einsum("yzl,yz->l", (shares * shapes) ** 2, self.reflects[columns])
                shapes = np.sqrt(held / np.sum(shares**2)) * (1 + np.tanh(1.5 * below)) / 2
            shapes = (shares * shapes * (shapes > _FAINT)).reshape(-1, levels.size)
            knots, own = np.nonzero(shapes)
            entries = shapes[knots, own], (knots + columns[0] * z.count, own)
            blocks.append(sparse.coo_array(entries, (y.count * z.count, levels.size)))
        return sparse.csr_array(sparse.hstack(blocks))

    def _layers(self, columns: Array, middle: int) -> Array:
        """`[column, z]`: where the layer through each knot crosses the `middle` column."""
        z, slopes = self.z.values, self.slopes[columns]
        rises = np.zeros(slopes.shape)
        for column in (*range(middle + 1, len(slopes)), *range(middle - 1, -1, -1)):
            way = 1 if column > middle else -1
            rise = way * self.y.step * (slopes[column] + slopes[column - way]) / 2
            rises[column] = rise + np.interp(z - rise, z, rises[column - way])
        return np.asarray(z - rises)

"""A model from beam stacks, with the rays' coverage, the image and warnings."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import ndimage

from moveout.base import (
    Array,
    Drawable,
    Panel,
    Progress,
    Quantity,
    Unit,
    counted,
    part,
    ratio,
    silent,
)
from moveout.base.plots import Figure
from moveout.earth import NODES_PER_KNOT, BeamPoints, EarthModel, beam_paths, between_knots
from moveout.methods.depth_model import ModelVersion, relative_anomaly
from moveout.methods.inversion import Reason, Verdict, verdict_of
from moveout.methods.tomography.candidates import Candidates
from moveout.methods.tomography.fit import Score, TomographyFit, next_iteration, start_fit
from moveout.methods.tomography.plots import tomography_figure
from moveout.methods.tomography.verdict import find_reasons

_RAYS_AT_ONCE, _RAY_NODES = 4000, 65
_UNREACHED = 0.02
"""Coverage under this share of the usual is a stray ray or two."""


@dataclass(frozen=True, eq=False, repr=False)
class Tomography(Drawable):
    """A smooth velocity fitted to the beam stacks. Its panels are `[distance, depth]`, in metres.

    `velocity` and its `background` are in m/s, and `relative` is the anomaly in slowness as a
    fraction. `coverage` counts rays, `image` shows the reflectors, and `history` has each
    iteration's score. `earth` is the model itself. `verdict` is "pass", "caution" or "fail", and
    `reasons` say why.
    """

    fit: TomographyFit

    def __repr__(self) -> str:
        reasons = "".join(f"\n  {one}" for one in self.reasons)
        return (
            f"<Tomography. {self.describe(Unit.METRE)} It started from {self.start_name}. "
            f"Verdict: {self.verdict}{reasons}>"
        )

    def _description(self, unit: Unit) -> Figure:
        return tomography_figure(self, unit)

    def as_version(self, unit: Unit) -> ModelVersion:
        """The model as the catalogue keeps it, with its description in `unit`."""
        reasons = "".join(f" {one.level.capitalize()}: {one}" for one in self.reasons)
        description = self.describe_method(unit) + reasons
        version = ModelVersion.of_tomography(self.fit.kept(), description, self.unreached)
        origin = replace(version.origin, made_from=self.fit.provenance.made_from)
        return replace(version, origin=origin, verdict=self.verdict)

    @property
    def earth(self) -> EarthModel:
        return self.fit.estimate.earth

    @property
    def nodes(self) -> tuple[Array, Array]:
        """The distances and depths of its panels."""
        return between_knots(self.earth.y).values, between_knots(self.earth.z).values

    @property
    def history(self) -> tuple[Score, ...]:
        return self.fit.history

    @cached_property
    def velocity(self) -> Panel:
        return self.earth.velocity(*self.nodes)

    @cached_property
    def background(self) -> Panel:
        return self.earth.background.velocity(*self.nodes)

    @cached_property
    def relative(self) -> Panel:
        return relative_anomaly(self.velocity, self.background)

    @property
    def peak_weights(self) -> Array:
        """Each peak's weight in the fit: from its semblance, and how near its rays come."""
        return self.fit.weights

    @cached_property
    def explained(self) -> float:
        """The share of the peaks' weight that the rays come within σ of."""
        weights = self.fit.candidates.weights
        return float(weights @ (np.abs(self.fit.misses.errors) < self.fit.width) / weights.sum())

    @cached_property
    def coverage(self) -> Panel:
        """How many rays pass within half a knot of each node, each counted by its peak's weight."""
        blur = NODES_PER_KNOT / 3, max(self.velocity.down.values.size / (2 * _RAY_NODES), 1)
        rays = sum(self._binned(*points) for points in self._ray_points())
        rays = NODES_PER_KNOT * ndimage.gaussian_filter(rays, blur, mode=("constant", "nearest"))
        return self._panel(rays, "Rays", Quantity.NUMBER)

    def _ray_points(self) -> Iterator[tuple[Array, Array, Array]]:
        misses, step = self.fit.misses, self.velocity.down.sampling.step
        for first in range(0, len(misses.candidates), _RAYS_AT_ONCE):
            rows = slice(first, first + _RAYS_AT_ONCE)
            beams = BeamPoints(*np.array(misses.beams)[:, rows])
            paths = beam_paths(misses.medium, beams, _RAY_NODES)
            layers_per_node = np.diff(paths.z[..., :2]) / step
            yield paths.y, paths.z, self.peak_weights[rows, None, None] * layers_per_node

    @cached_property
    def unreached(self) -> Array:
        """True where no ray of any weight passes, so that the model there is only the prior."""
        rays, (y, z) = self.coverage.values, self.nodes
        is_air = z < self.earth.ground(y)[:, None]
        return np.asarray(is_air | (rays <= _UNREACHED * ratio(np.sum(rays**2), rays.sum())))

    @cached_property
    def image(self) -> Panel:
        """The reflectors (§2.3.1): each peak is a short, dipping mirror where its rays meet."""
        ends = self.fit.misses.intersections
        along = self.fit.candidates.search.along * np.linspace(-0.5, 0.5, 21)
        y, z = (
            place[:, None] + along * share[:, None]
            for place, share in ((ends.y, np.cos(ends.dip)), (ends.z, np.sin(ends.dip)))
        )
        image = self._binned(y, z, self.peak_weights[:, None] * np.hanning(along.size))
        return self._panel(ratio(image, image.max()), "Reflector strength", Quantity.NUMBER)

    @property
    def strongest(self) -> tuple[float, float, float]:
        """Where rays pass, the relative anomaly of greatest size, with its distance and depth."""
        return self.relative.strongest(~self.unreached)

    @cached_property
    def reasons(self) -> tuple[Reason, ...]:
        """Why the model does not pass, worst first."""
        at_knots = ~self.unreached[::NODES_PER_KNOT, ::NODES_PER_KNOT]
        return find_reasons(self.fit, np.pad(at_knots, 1))

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.reasons)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The reasons, as lines of text."""
        return tuple(one.text for one in self.reasons)

    @property
    def start_name(self) -> str:
        """What it started from, in a few words."""
        return self.fit.provenance.start

    def describe_method(self, unit: Unit) -> str:
        fit, search = self.fit, self.fit.candidates.search
        length, along, knots = (
            unit.show(one, Quantity.LENGTH)
            for one in (search.length, search.along, self.earth.y.step)
        )
        others = fit.joint.describe() if fit.joint else ""
        if rounds := fit.provenance.rounds:
            others += f", with residual moveout from {counted(rounds, 'migration')}"
        damping = fit.settings.damping or fit.damping
        return (
            f"Started from {self.start_name}. {len(fit.candidates):,} peaks, of beams {length} "
            f"long in offset and {along} along the line{others}. "
            f"Knots {knots} apart{f', damped at {damping:.1%}' * bool(damping)}."
        )

    def describe(self, unit: Unit) -> str:
        now, first = (unit.show(self.history[k].miss, Quantity.LENGTH) for k in (-1, 0))
        if len(self.history) == 1:
            return f"The median miss in offset is {now}."
        return (
            f"{describe_strongest_anomaly(self.relative, self.unreached, unit)} The median miss in "
            f"offset is {now}, from {first} at the start."
        )

    def _panel(self, values: Array, name: str, quantity: Quantity) -> Panel:
        return self.earth.section(values, *self.nodes, name, quantity)

    def _binned(self, y: Array, z: Array, weights: Array) -> Array:
        """Sum weights onto the nearest column, and share each between the two nearest depths."""
        across, down = self.nodes
        columns = np.rint((y - across[0]) / (across[1] - across[0]))
        layers = (z - down[0]) / (down[1] - down[0])
        inside = (columns >= 0) & (columns < across.size) & (layers >= 0) & (layers < down.size - 1)
        upper, share = np.divmod(layers[inside], 1)
        cells = (columns[inside] * down.size + upper).astype(int)
        weights, size = np.broadcast_to(weights, y.shape)[inside], across.size * down.size
        sums = np.bincount(cells, weights * (1 - share), size)
        return (sums + np.bincount(cells + 1, weights * share, size)).reshape(across.size, -1)


def describe_strongest_anomaly(relative: Panel, unreached: Array, unit: Unit) -> str:
    peak, *place = relative.strongest(~unreached)
    y, z = (unit.show(length, Quantity.LENGTH) for length in place)
    down = "below the datum" if relative.datum else "deep"
    return (
        f"The strongest anomaly is {abs(peak):.1%} {'slow' if peak > 0 else 'fast'}, {y} along the "
        f"line and {z} {down}."
    )


def converge(fit: TomographyFit, progress: Progress = silent) -> Tomography:
    """The result after all the iterations that are still planned."""
    planned = len(fit.plan)
    while not fit.is_finished:
        done = 1 - len(fit.plan) / planned
        progress(done)
        fit = next_iteration(fit, part(progress, done, done + 1 / planned))
    progress(1.0)
    return Tomography(fit)


def refit(previous: Tomography, peaks: Candidates, progress: Progress = silent) -> Tomography:
    """A tomography continued with other peaks. All else that it was made from stays."""
    fit = previous.fit
    joint = fit.joint and replace(fit.joint, has_joined=False)
    resumed = start_fit(peaks, fit.settings, fit.kept(), joint=joint)
    return converge(replace(resumed, provenance=fit.provenance), progress)

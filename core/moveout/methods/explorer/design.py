"""A geometry typed in, for survey design and teaching: Toldi's periodic line of section 4.5."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from moveout.base import (
    AUTOMATIC,
    FRACTION,
    LENGTH,
    VELOCITY,
    Array,
    MoveoutError,
    Progress,
    Sampling,
    Settings,
    require,
    setting,
    silent,
)
from moveout.earth import FlatLayers, Reflector
from moveout.methods.explorer.singular_system import HorizonRows, SingularSystem, TypicalGather
from moveout.methods.inversion import ModelGrid, Spreads, illuminate, ray_operator

_MOST_REFLECTORS, _SIZES = 12, (0.01, 1e6)
_OFFSETS, _FEWEST_NODES, _NODES_PER_WAVE = 500, 512, 8
_MOST_WAVES_PER_CABLE, _MOST_CABLES_PER_DEPTH = 100, 100
_SMALLEST = 1e-9
_ANOMALY_AT = 0.45  # In the very middle it would hold none of the sines.


@dataclass(frozen=True)
class Design(Settings, title="Geometry"):
    """A planned survey: offsets that fill `near` to `cable`, over flat reflectors.

    The earth is uniform but for a Gaussian test anomaly near the middle of the line. The defaults
    are Toldi's example. `DesignSystem` shows what it resolves.

    >>> design = moveout.Design(cable=3200, depths=(800, 1650))
    """

    # fmt: off
    cable: float = setting(1600.0, "Cable", "The longest offset.", LENGTH, within=_SIZES, step=100)
    near: float = setting(0.0, "Near offset", "The shortest offset.", LENGTH, step=100)
    depths: tuple[float, ...] = setting(
        (1650.0,), "Reflectors", "The depths of level reflectors.", LENGTH,
        flag="reflector", placeholder="DEPTH",
    )
    layers: int = setting(
        10, "Model layers", "Equal layers, down to the deepest reflector.",
        within=(1, 100), flag=None,
    )
    length: float = setting(
        7900.0, "Line length", "The period of the line, which has no ends.", LENGTH,
        within=_SIZES, flag="line-length", step=100,
    )
    midpoints: int = setting(
        64, "Midpoints", "Picks along each reflector. They see no wavelength under twice their "
        "spacing.", within=(3, 2000), step=8,
    )
    shortest: float = setting(
        330.0, "Shortest wave", "The model's shortest lateral wavelength.", LENGTH,
        within=_SIZES, step=100,
    )
    velocity: float = setting(
        2500.0, "Velocity", "The velocity of the uniform earth.", VELOCITY, within=_SIZES
    )
    strength: float = setting(
        0.05, "Strength", "The test anomaly's change of slowness. Positive is slow.", FRACTION,
        above=-1, below=1, section="Test anomaly",
    )
    anomaly_depth: float = setting(
        0.0, "Its depth", "The anomaly's depth. By default 35% of the deepest reflector's.",
        LENGTH, AUTOMATIC, step=100,
    )
    anomaly_width: float = setting(
        0.0, "Its width", "Its standard deviation. By default an eighth of the cable.",
        LENGTH, AUTOMATIC, within=_SIZES, step=100,
    )
    noise: float = setting(
        0.002, "Pick noise", "The picks' error, as a share of the stacking slowness.", FRACTION,
        below=1, step=0.1,
    )
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "depths", tuple(sorted(self.depths)))
        require(
            0 < len(self.depths) == len(set(self.depths)) <= _MOST_REFLECTORS,
            f"Give 1 to {_MOST_REFLECTORS} reflector depths, all different.",
        )
        require(
            all(_SIZES[0] <= depth <= _SIZES[1] for depth in self.depths),
            f"A reflector's depth must be positive, from {_SIZES[0]:g} to {_SIZES[1]:,.0f} m.",
        )
        require(
            self.near <= 0.99 * self.cable,
            "The near offset must be short of the cable's length, which is the longest offset.",
        )
        require(
            self.cable <= _MOST_CABLES_PER_DEPTH * self.depths[0],
            f"The cable is over {_MOST_CABLES_PER_DEPTH} times as long as the first reflector is "
            "deep. Shorten it, or deepen the reflector.",
        )
        require(self.harmonics > 0, "The shortest wavelength is longer than the line. Shorten it.")
        require(
            self.cable * self.harmonics <= _MOST_WAVES_PER_CABLE * self.length,
            f"Over {_MOST_WAVES_PER_CABLE} of the shortest wavelengths fit in the cable. Lengthen "
            "the shortest wavelength, or shorten the cable.",
        )
        require(
            self.anomaly_depth <= self.depths[-1],
            "The test anomaly must lie between the surface and the deepest reflector.",
        )

    @property
    def harmonics(self) -> int:
        """The most whole waves along the line. Midpoints must sample each more than twice."""
        return min(math.floor(self.length / self.shortest + 1e-9), (self.midpoints - 1) // 2)


def parse_depths(text: str) -> tuple[float, ...]:
    try:
        return tuple(float(word) for word in text.replace(",", " ").split())
    except ValueError:
        raise MoveoutError(
            f"{text!r} is not a list of depths. Give numbers, as in 600, 1100, 1650."
        ) from None


@dataclass(eq=False, init=False, repr=False)
class DesignSystem(SingularSystem):
    """The singular `values` and vectors of a planned survey's map from Δw_in to Δw_s.

    The line is periodic, so each of `wavenumbers`, in cycles/m, has a small SVD of its own. A
    vector is a vertical profile times a cosine or a sine, of unit norm over the midpoints. Models
    are `[layer, node]` and data are by pick, both in s/m.

    >>> svd = moveout.DesignSystem(moveout.Design(cable=3200))
    >>> recovered = svd.solve(svd.data, svd.filter_factors(0.07))
    >>> svd.plot()
    """

    design: Design
    _waves: Array
    _profiles: Array

    def __init__(self, design: Design, progress: Progress = silent) -> None:
        self.design, count = design, design.midpoints
        nodes = count * math.ceil(max(_FEWEST_NODES, _NODES_PER_WAVE * design.harmonics) / count)
        self.line = Sampling(0, design.length / nodes, nodes)
        self.grid = ModelGrid(self.line, design.depths[-1] / design.layers, design.layers)
        self._nodes_per_midpoint = nodes // count
        self.horizons = tuple(self._horizon_rows(index) for index in range(len(design.depths)))
        self._decompose(progress)
        self.truth, self.noise = self._test_anomaly(), design.noise / design.velocity
        self.weights = np.ones(count * len(self.horizons))
        errors = np.random.default_rng(0).normal(0, self.noise, self.weights.size)
        self.data = self.predict(self.truth) + errors

    def model(self, amounts: Array) -> Array:
        return self._synthesise(self._profiles, amounts, self._waves)

    def predict(self, model: Array) -> Array:
        amounts = self._analyse(self._profiles, model, self._waves) / self._nodes_per_midpoint
        return self._synthesise(self._mixes, self.values * amounts, self._sampled_waves).ravel()

    def project(self, data: Array) -> Array:
        return self._analyse(self._mixes, data.reshape(len(self.horizons), -1), self._sampled_waves)

    def fan(self, track: int, pick: int) -> Array:
        gather, step = self.horizons[track].gather, self.line.step
        reach = math.ceil(self.design.cable / 2 / step) + 1
        window = ModelGrid(
            Sampling(-reach * step, step, 2 * reach + 1), self.grid.thickness, self.grid.layers
        )
        spread = Spreads.regular(np.zeros(1), gather.offsets)
        lit = illuminate(gather.background, Reflector(gather.depth), spread)
        weights = ray_operator(lit, lit.fit.slowness_weights, window).toarray()
        nodes = (pick * self._nodes_per_midpoint + np.arange(-reach, reach + 1)) % self.line.count
        layers = weights.reshape(window.shape)
        return np.array([np.bincount(nodes, layer, self.line.count) for layer in layers])

    def _horizon_rows(self, index: int) -> HorizonRows:
        design, count = self.design, self.design.midpoints
        depth, filled = design.depths[index], design.cable - design.near
        offsets = design.near + filled * (np.arange(_OFFSETS) + 0.5) / _OFFSETS
        return HorizonRows(
            f"R{index + 1}",
            slice(index * count, (index + 1) * count),
            self.line.values[:: self._nodes_per_midpoint],
            np.full(count, depth),
            TypicalGather(
                FlatLayers(np.array([depth]), np.array([design.velocity])), depth, offsets
            ),
        )

    def _decompose(self, progress: Progress) -> None:
        design = self.design
        wavenumbers = np.arange(design.harmonics + 1) / design.length
        self.band, blocks = (wavenumbers, np.ones(wavenumbers.size)), []
        for index, horizon in enumerate(self.horizons):
            progress(index / len(self.horizons))
            blocks.append(horizon.gather.transfer(wavenumbers, self.grid.edges))
        mixes, values, profiles = np.linalg.svd(np.stack(blocks, axis=1), full_matrices=False)

        # The lateral functions are the constant, then the cosine and the sine of each harmonic.
        functions = np.arange(2 * design.harmonics + 1)
        harmonic, is_sine = (functions + 1) // 2, (functions > 0) & (functions % 2 == 0)
        phases = 2 * np.pi * wavenumbers[harmonic, None] * self.line.values
        waves = np.cos(phases - np.pi / 2 * is_sine[:, None])
        self._waves = waves * np.sqrt(np.where(harmonic, 2, 1) / design.midpoints)[:, None]
        self._sampled_waves = self._waves[:, :: self._nodes_per_midpoint]

        every = values[harmonic].ravel()
        order = np.argsort(-every, kind="stable")[: np.sum(every > _SMALLEST * every.max())]
        self._function, branch = np.divmod(order, values.shape[1])
        of_rank = harmonic[self._function]
        self.values, self.wavenumbers = every[order], wavenumbers[of_rank]
        self.largest = float(self.values[0])
        self._mixes, self._profiles = mixes[of_rank, :, branch], profiles[of_rank, branch]

    def _synthesise(self, shapes: Array, amounts: Array, waves: Array) -> Array:
        by_function = np.zeros((len(waves), shapes.shape[1]))
        np.add.at(by_function, self._function, amounts[:, None] * shapes)
        return by_function.T @ waves

    def _analyse(self, shapes: Array, values: Array, waves: Array) -> Array:
        return np.sum(shapes * (waves @ values.T)[self._function], axis=1)

    def _test_anomaly(self) -> Array:
        design, deepest = self.design, self.design.depths[-1]
        depth, height = design.anomaly_depth or 0.35 * deepest, deepest / 10
        width = design.anomaly_width or design.cable / 8
        down = np.diff(special.ndtr((self.grid.edges - depth) / height))
        down *= height * math.sqrt(2 * math.pi) / self.grid.thickness
        across = np.exp(-0.5 * ((self.line.values - _ANOMALY_AT * design.length) / width) ** 2)
        return design.strength / design.velocity * np.outer(down, across)

"""Toldi's model study (section 4.6): the linear theory against bent rays, and the inversion."""

import tomllib
from dataclasses import dataclass, replace
from functools import cache
from importlib import resources
from typing import NamedTuple

import numpy as np
import scipy

from moveout.base import Array, Panel, Progress, Quantity, Sampling, Unit, ratio, require, silent
from moveout.earth import (
    Anomaly,
    EarthModel,
    FlatLayers,
    Horizon,
    Reflector,
    bend_rays,
    depth_panel,
    slowness_of,
)
from moveout.methods.inversion import (
    Decomposition,
    Illumination,
    Inversion,
    ModelGrid,
    ObservedPicks,
    Spreads,
    assemble_problem,
    illuminate,
    ray_operator,
)

STUDY_LINE = Sampling(0, 100, 80)
STUDY_CABLES = 1600.0, 3200.0
STUDY_STRENGTHS = 0.01, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3
STUDY_DAMPING = 0.03
"""Less than for field data, as these picks hold no noise."""
_FOLD, _LAYERS = 16, 40
_CUTOFF = 600.0
"""The sinusoids taper from here to nothing at 300 m, the paper's shortest wavelength."""
_FINE, _COARSE = 25.0, 50.0


class Zone(NamedTuple):
    """A Gaussian body, slow if `sign` is 1 and fast if it is −1."""

    y: float
    z: float
    width: float = 280.0
    height: float = 80.0
    sign: int = 1


@dataclass(frozen=True)
class Study:
    """Zones in a layered earth. Each peaks at `strength` times the slowness at its depth."""

    background: EarthModel
    zones: tuple[Zone, ...]
    strength: float = 0.1

    @property
    def anomalies(self) -> list[Anomaly]:
        slowness = self.background.slowness(0, [one.z for one in self.zones])
        return [
            Anomaly(*one[:4], one.sign * self.strength * own)
            for one, own in zip(self.zones, slowness, strict=True)
        ]

    @property
    def depths(self) -> list[float]:
        """Those of the reflectors."""
        return [float(depth) for depth in self.background.interfaces[0]]


@dataclass(frozen=True, eq=False)
class LinearComparison:
    """Δw_s `[reflector, midpoint]`: by bent rays, and by G in each background.

    `delay` is the largest vertical delay to any reflector, as a fraction of its time. `falling`
    counts the gathers whose t²–x² line slopes down: their stacking slowness is taken as zero.
    """

    traced: Array
    constant: Array
    gradient: Array
    delay: float
    falling: int

    def misfit(self, linear: Array) -> float:
        """The norm of the linear theory's error, over that of the ray-traced Δw_s."""
        return float(ratio(*np.linalg.norm([linear - self.traced, self.traced], axis=(1, 2))))


@cache
def toldi_study() -> Study:
    """Toldi's earth, with its three slow zones."""
    text = resources.files("moveout_resources").joinpath("models/model_study.toml")
    model = tomllib.loads(text.read_text("utf-8"))
    margin = STUDY_CABLES[-1] / 2
    y = Sampling(-margin, _COARSE, round((STUDY_LINE.last + 2 * margin) / _COARSE) + 1)
    z = Sampling(-_FINE, _FINE, round(model["reflectors"][-1] / _FINE) + 3)
    background = EarthModel(y, model["velocity"], model["reflectors"], model["gradient"], z)
    return Study(background, tuple(Zone(**zone) for zone in model["zones"]))


def true_model(study: Study) -> Panel:
    """Δw_in as a fraction of the background's slowness."""
    y, z = (
        np.arange(STUDY_LINE.first, STUDY_LINE.last + _FINE, _FINE),
        _fine_grid(study.background).depths,
    )
    shares = slowness_of(study.anomalies, y, z) / study.background.slowness(0, z)
    return depth_panel(shares, y, z, "Δwᵢₙ / w", Quantity.FRACTION)


def traced_fits(earth: EarthModel, midpoints: Array, cable: float) -> tuple[Array, Array]:
    """The zero-offset times and stacking slownesses `[reflector, midpoint]` of bent rays."""
    spreads = _spreads(midpoints, cable)
    ends = spreads.midpoints - spreads.offsets / 2, spreads.midpoints + spreads.offsets / 2
    fits = [spreads.fit(bend_rays(earth, k, *ends).times) for k in range(earth.interfaces.shape[1])]
    return np.array([fit.times for fit in fits]), np.array([fit.slowness for fit in fits])


def traced_changes(study: Study, cable: float) -> Array:
    """Δw_s `[reflector, midpoint]` from t²–x² fits to the times of bent rays."""
    background, z = study.background, study.background.z.values
    change = slowness_of(study.anomalies, background.y.values, z)
    require(
        (change > -0.7 * background.slowness(0, z)).all(),
        "Overlapping fast zones leave almost no slowness. Move them apart, or weaken them.",
    )
    _, under_line = traced_fits(background.adding_slowness(change), STUDY_LINE.values, cable)
    return under_line - _undisturbed(study.background, cable)


def compare_with_rays(study: Study) -> LinearComparison:
    """Ray-traced and linear Δw_s, with the shorter cable. Only G's background differs."""
    grid = _fine_grid(study.background)
    model = slowness_of(study.anomalies, grid.y.values, grid.depths).T
    constant, gradient = (
        (operator @ model.ravel()).reshape(-1, STUDY_LINE.count)
        for operator in _forward_operators(study.background)
    )
    above = grid.depths < np.array(study.depths)[:, None]
    times = above @ study.background.slowness(0, grid.depths)
    delay = float(np.abs(above @ model / times[:, None]).max())
    traced = traced_changes(study, STUDY_CABLES[0])
    falling = int((traced + _undisturbed(study.background, STUDY_CABLES[0]) < 1e-9).sum())
    return LinearComparison(traced, constant, gradient, delay, falling)


def comparisons_by_strength(
    background: EarthModel, zones: tuple[Zone, ...], progress: Progress = silent
) -> tuple[LinearComparison, ...]:
    """The comparison at each of `STUDY_STRENGTHS`."""
    found = []
    for done, strength in enumerate(STUDY_STRENGTHS):
        progress(done / len(STUDY_STRENGTHS))
        found.append(compare_with_rays(Study(background, zones, strength)))
    return tuple(found)


def study_decomposition(background: EarthModel, cable: float) -> Decomposition:
    """The SVD of G itself, which here is far smaller than GᵀG: the layers outnumber the data."""
    lights = _illuminations(background, _layers(background), cable)
    observed = [_as_observed(lit) for lit in lights]
    problem = assemble_problem(observed, lights, _LAYERS, _CUTOFF, STUDY_LINE, Unit.METRE)
    rows = problem.operator.toarray().reshape(-1, problem.grid.y.count) @ problem.basis
    rows = problem.centred(rows.reshape(problem.weights.size, -1))
    squares, data_vectors = np.linalg.eigh(rows @ rows.T)
    kept = np.flatnonzero(squares > 1e-10 * squares[-1])[::-1]
    values = np.sqrt(squares[kept])
    return Decomposition(problem, values, rows.T @ data_vectors[:, kept] / values)


def invert_changes(decomposition: Decomposition, changes: Array, damping: float) -> Panel:
    """The damped inversion of `changes`, as a fraction of the background's slowness."""
    problem = decomposition.problem
    model = decomposition.solve(problem.centred(changes.ravel()), damping)
    return Inversion(problem, model).relative


def _spreads(midpoints: Array, cable: float) -> Spreads:
    return Spreads.regular(midpoints, cable * np.arange(1, _FOLD + 1) / _FOLD)


@cache
def _undisturbed(background: EarthModel, cable: float) -> Array:
    return traced_fits(background, np.zeros(1), cable)[1]


def _fine_grid(background: EarthModel) -> ModelGrid:
    margin = STUDY_CABLES[0] / 2 + _FINE
    y = Sampling(-margin, _FINE, round((STUDY_LINE.last + 2 * margin) / _FINE) + 1)
    return ModelGrid(y, _FINE, round(background.interfaces[0, -1] / _FINE))


def _layers(background: EarthModel) -> FlatLayers:
    grid = _fine_grid(background)
    return FlatLayers(grid.edges[1:], 1 / background.slowness(0, grid.depths))


def _illuminations(background: EarthModel, layers: FlatLayers, cable: float) -> list[Illumination]:
    return [
        illuminate(layers, Reflector(depth), _spreads(STUDY_LINE.values, cable))
        for depth in background.interfaces[0].tolist()
    ]


@cache
def _forward_operators(background: EarthModel) -> "list[scipy.sparse.csr_array]":
    """G for a constant background, whose velocity cancels, and for the true one."""
    grid, operators = _fine_grid(background), []
    for earth in (replace(background, gradients=0 * background.gradients), background):
        lights = _illuminations(earth, _layers(earth), STUDY_CABLES[0])
        blocks = [ray_operator(lit, lit.fit.slowness_weights, grid) for lit in lights]
        operators.append(scipy.sparse.vstack(blocks, "csr"))
    return operators


def _as_observed(lit: Illumination) -> ObservedPicks:
    """The background's own picks, all of full quality."""
    every, ones = np.arange(STUDY_LINE.count), np.ones(STUDY_LINE.count)
    near, far, never = 0 * ones, lit.spreads.offsets.max() * ones, ones < 0
    name, fit = f"{lit.reflector.depth:.0f} m", lit.fit
    horizon = Horizon(name, every, fit.times, fit.slowness, ones, near, far, never, never)
    return ObservedPicks(horizon, lit.spreads, every)

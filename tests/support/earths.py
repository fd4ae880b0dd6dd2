"""Earths whose answers are known, and the lines and gathers that the tests make from them."""

import json
from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

import moveout
from moveout import Gather, Sampling
from moveout.earth.rays.layered import FlatLayers
from moveout.earth.shapes import Anomaly, Reflector
from moveout.methods.horizons.following import measure_horizon
from moveout.methods.inversion.background import illuminate
from moveout.methods.inversion.operator import ModelGrid, cable_operator, ray_operator
from moveout.methods.inversion.spreads import Spreads
from moveout.synthetic.lines import Acquisition, model_traces, ricker, write_traces
from plane_earth import Earth

FOOT = 0.3048
GAS_SEEP_TIMES = 0.5, 0.9, 1.35, 1.69
TIME = Sampling(0, 0.004, 501)
OFFSETS = np.arange(50.0, 1601, 50)

_FOLDER = TemporaryDirectory(prefix="moveout-earths-")


class Line(NamedTuple):
    earth: Earth
    acquisition: Acquisition
    seed: int = 0

    def traces(self):
        """Their times owe nothing to the rays of the methods that they test."""
        return model_traces(self.earth.arrivals(self.acquisition), self.acquisition, self.seed)

    def write(self, path):
        write_traces(path, self.traces(), self.acquisition)

    def over(self, *anomalies):
        return self._replace(earth=replace(self.earth, anomalies=anomalies))

    def recorded(self, **changes):
        return self._replace(acquisition=replace(self.acquisition, **changes))

    @property
    def times(self):
        """Each reflector's zero-offset time in the middle of the line."""
        middle = np.array([self.acquisition.shots.values.mean()])
        earth = replace(self.earth, anomalies=())
        return [earth.traveltimes(one, middle, middle)[0] for one in earth.reflectors]

    def rms_velocity(self, times):
        """The closed form for v = v₀ + gz."""
        growth = self.earth.gradient * np.asarray(times)
        return self.earth.velocity * np.sqrt(np.expm1(growth) / growth)

    def truth(self, panel):
        """The true anomalous slowness at the points of a model's panel."""
        y = panel.across.values + self.acquisition.first_midpoint
        return self.earth.anomaly(y, panel.down.values)


def layered(velocity, gradient, *depths):
    return Earth(velocity, gradient, tuple(Reflector(depth) for depth in depths))


LAND = Line(
    layered(1800, 0.6, 480, 900, 1400, 1950),
    Acquisition(Sampling(0, 50, 120), Sampling(50, 50, 32), TIME, noise=0.3),
)
SHORT = LAND.recorded(shots=Sampling(0, 50, 30), noise=0.2)
NEAR_SURFACE = Line(
    layered(240, 9, 7, 14, 24),
    Acquisition(Sampling(0, 1, 90), Sampling(1, 1, 24), Sampling(0, 0.0005, 501), 180, 0.3),
)
MARINE = Line(
    layered(1500, 0.45, 700, 1500, 2500, 3600),
    Acquisition(Sampling(0, 100, 120), Sampling(-3400, 100, 32), Sampling(0, 0.008, 501), 15, 0.3),
)
SPLIT_SPREAD = Line(
    layered(3200, 0.8, 700, 1500, 2400),
    Acquisition(Sampling(0, 100, 90), Sampling(-1950, 100, 40), Sampling(0, 0.004, 401), 35, 0.3),
)
LOW_FOLD = LAND.recorded(shots=Sampling(0, 150, 44))
SLOW_POCKET = Anomaly(y=3400, z=170, width=300, height=90, slowness=5e-5)
BROAD_POCKET = Anomaly(y=3400, z=350, width=900, height=250, slowness=2e-5)
SLAB = tuple(
    Anomaly(y, z, 45, 30, 1.7e-5) for y in range(2900, 3901, 60) for z in range(150, 311, 40)
)
"""A flat-topped body, 1 km by 200 m, whose edges are far sharper than the cut-off."""


@cache
def survey_of(line):
    path = Path(_FOLDER.name) / f"{hash(line) % 2**64:x}.sgy"
    line.write(path)
    return moveout.open_survey(path)


@cache
def work_on(survey):
    return moveout.suggest_work(survey)


@cache
def picked(survey):
    """The suggested work, with the automatic picks that a stack is made from."""
    return replace(work_on(survey), picks=moveout.auto_pick(survey, work_on(survey)))


@cache
def main_job(survey, times):
    """The horizons and the model, with no setting but the times."""
    work = picked(survey)
    horizons = moveout.follow_horizons(survey, times, work)
    return horizons, moveout.invert(survey, horizons, processing=work.processing)


def inverted_with(line, **settings):
    survey = survey_of(line)
    chosen = moveout.InversionSettings(**settings)
    return moveout.invert(survey, inverted(line)[0], chosen, work_on(survey).processing)


def recovery_of(line, inversion):
    """The model's correlation with the truth, and its peak as a share of the true one."""
    model = inversion.anomaly
    truth = line.truth(model)
    return correlation(truth, model.values), model.values.max() / truth.max()


def error_over_scatter(line, realisations, supergather=0, **settings):
    """The rms predicted standard error over the rms scatter, with new noise in the traces.

    With no `supergather`, each horizon chooses its own.
    """
    processing = moveout.Processing(supergather=supergather or 1, steady=not supergather)
    models, errors = [], []
    for seed in range(realisations):
        survey = survey_of(line._replace(seed=seed))
        level = np.ones(survey.cmps.size)
        horizons = [
            measure_horizon(
                survey, processing, f"H{k}", time * level, level / line.rms_velocity(time)
            )
            for k, time in enumerate(line.times)
        ]
        chosen = moveout.InversionSettings(cutoff=800, **settings)
        inversion = moveout.invert(survey, horizons, chosen, processing)
        models.append(inversion.anomaly.values)
        errors.append(inversion.standard_error().values)
    return np.sqrt(np.mean(np.square(errors)) / np.var(models, axis=0, ddof=1).mean())


def ray_traced_miss(gradient, dip, effective_cable=False):
    """The largest miss of linear Δw_s against bent rays' t²–x² fits, as a share of their peak."""
    reflector, pocket = Reflector(1650, dip), Anomaly(0, 400, 250, 120, 2e-6)
    midpoints, offsets = np.arange(-1500.0, 1501, 50), np.arange(50.0, 1601, 50)

    def slowness(*anomalies):
        earth = Earth(2000, gradient, (), anomalies)
        times = [earth.traveltimes(reflector, y - offsets / 2, y + offsets / 2) for y in midpoints]
        return np.sqrt(np.polyfit(offsets**2, np.transpose(times) ** 2, 1)[0])

    grid = ModelGrid(Sampling(-4000, 20, 401), 25, 100)
    layers = FlatLayers(grid.edges[1:], 2000 + gradient * grid.depths)
    lit = illuminate(layers, reflector, Spreads.regular(midpoints, offsets))
    exact = ray_operator(lit, lit.fit.slowness_weights, grid)
    operator = cable_operator(lit, grid) if effective_cable else exact
    model = Earth(2000, gradient, (), (pocket,)).anomaly(grid.y.values, grid.depths).T
    traced = slowness(pocket) - slowness()
    return np.abs(operator @ model.ravel() - traced).max() / np.abs(traced).max()


def inverted(line):
    return main_job(survey_of(line), tuple(line.times))


def hyperbolas(*events, offsets=OFFSETS, time=TIME, frequency=25, noise=0.0):
    """A gather of Ricker wavelets. An event is (t₀, v), or (t₀, v, amplitude by trace)."""
    traces = noise * np.random.default_rng(1).standard_normal((offsets.size, time.count))
    for zero_offset, velocity, *amplitude in events:
        lags = time.values - np.hypot(zero_offset, offsets / velocity)[:, None]
        traces += np.reshape(amplitude or 1, (-1, 1)) * ricker(lags, frequency)
    return Gather(traces, time, offsets)


def best_at(panel, time, reach=0.0):
    """The `across` coordinate of the highest value within `reach` of `time`."""
    near = np.abs(panel.down.values - time) <= max(reach, panel.down.sampling.step / 2 + 1e-9)
    return panel.across.values[panel.values[:, near].max(axis=1).argmax()]


def correlation(first, second):
    return np.corrcoef(np.ravel(first), np.ravel(second))[0, 1]


@cache
def gas_seep(folder, **settings):
    """The inversion of gas-seep.sgy from four times alone."""
    survey, horizons = _gas_seep_horizons(folder)
    chosen = moveout.InversionSettings(**settings)
    return moveout.invert(survey, horizons, chosen, work_on(survey).processing)


@cache
def _gas_seep_horizons(folder):
    survey = moveout.open_survey(folder / "gas-seep.sgy")
    return survey, main_job(survey, GAS_SEEP_TIMES)[0]


def gas_seep_peak(inversion, truth_file):
    """As a share of the pocket's own, which falls between the model's layers."""
    (pocket,) = json.loads(truth_file.read_text())["anomalies"]
    return inversion.anomaly.values.max() * FOOT / pocket["slowness"]


def gas_seep_figures(inversion, truth_file):
    """Correlation with the truth, the peak's miss along the line in feet, and the plain misfit."""
    model, (pocket,) = inversion.anomaly, json.loads(truth_file.read_text())["anomalies"]
    y, z = model.across.values / FOOT + 50, model.down.values / FOOT
    across, down = (y - pocket["y"]) / pocket["sigma_y"], (z - pocket["z"]) / pocket["sigma_z"]
    truth = np.exp(-0.5 * (across[:, None] ** 2 + down**2))
    observed = inversion.problem.data
    return (
        correlation(truth, model.values),
        abs(y[model.values.max(axis=1).argmax()] - pocket["y"]),
        np.linalg.norm(inversion.predicted - observed) / np.linalg.norm(observed),
    )

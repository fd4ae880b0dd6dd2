"""The tomography's times and figures on the shared lines, and the Δw_in model's beside them."""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace

import numpy as np
from scipy import ndimage

import moveout
import random_earths
from earths import FOOT, GAS_SEEP_TIMES, main_job, picked
from moveout.earth.depth import depth_panel, resampled
from scores import Truth, rms
from tomographies import (
    background_of,
    candidates_of,
    correlation,
    depth_error,
    ends_in,
    fitted,
    picks_start,
    shared_survey,
    true_earth,
    uniform,
    velocity_of,
)

SHARED = Path(__file__).parents[3] / "shared" / "data"


def time_commands():
    line = SHARED / "modelled" / "dipping-bed.sgy"
    for flags in ([], ["--focus"]):
        with TemporaryDirectory() as folder:
            started, before = time.perf_counter(), os.times()
            command = [sys.executable, "-m", "moveout_app.cli", "tomography", line, *flags]
            subprocess.run(
                [*command, "-o", Path(folder) / "x.npz"], check=True, capture_output=True
            )
        cpu = sum(os.times()[2:4]) - sum(before[2:4])
        print(f"tomography {flags}: {time.perf_counter() - started:.1f} s, {cpu:.1f} s of CPU")


def dipping_bed():
    survey, earth = shared_survey(SHARED, "dipping-bed"), true_earth(SHARED, "dipping-bed")
    constant = np.nanmedian(np.abs(ends_in(uniform(2500), candidates_of(survey)).miss))
    print(f"dipping-bed: the median miss at 2500 m/s is {constant:.1f} m")
    for focus in (False, True):
        result = fitted(survey, focus=focus)
        (y, z), velocity = result.nodes, result.velocity.values
        column, layer = np.unravel_index(velocity.argmax(), velocity.shape)
        print(
            f"  focus {focus}: fastest {velocity.max():.0f} m/s "
            f"at {y[column]:.0f}, {z[layer]:.0f} m; "
            f"slowest {velocity[~result.unreached].min():.0f} m/s; "
            f"miss {np.nanmedian(np.abs(result.fit.misses.intersections.miss)):.1f} m; "
            f"correlation {correlation(earth, y, z, velocity):.2f}; "
            f"bed {depth_error(result, earth.reflectors[0]):.1f} m"
        )


def gas_seep():
    survey, earth = shared_survey(SHARED, "gas-seep"), true_earth(SHARED, "gas-seep")
    work = picked(survey)
    horizons = main_job(survey, GAS_SEEP_TIMES)[0]
    y, z = survey.positions, np.arange(0, earth.reflectors[-1].depth, 10)
    models = {"truth": depth_panel(velocity_of(earth, y, z), y, z)}
    for focus in (False, True):
        settings = moveout.InversionSettings(focus=focus)
        anomaly = moveout.invert(survey, horizons, settings, work.processing).velocity
        starts = {
            "scan": None,
            "picks": picks_start(survey, work.picks),
            "Δw_in": moveout.EarthModel.from_panel(anomaly),
        }
        models[f"Δw_in, focus {focus}"] = anomaly
        for name, start in starts.items():
            models[f"from {name}, focus {focus}"] = fitted(survey, start, focus=focus).velocity
    print("gas-seep, above the last reflector:")
    for name, model in models.items():
        velocity = resampled(model, y, z).values
        lateral = np.median(velocity, axis=0) / velocity - 1
        column, layer = np.unravel_index(lateral.argmax(), lateral.shape)
        error = np.sqrt(np.mean((velocity / models["truth"].values - 1) ** 2))
        level = 1 / (1 / velocity - np.median(1 / velocity, axis=0) + 1 / background_of(earth, z))
        print(
            f"  {name}: {lateral.max():.1%} slow "
            f"at {y[column] / FOOT:.0f}, {z[layer] / FOOT:.0f} ft; "
            f"correlation {correlation(earth, y, z, level):.2f}; rms error {error:.2%}"
        )


def marmousi():
    """It has no markers, so it is scored down to two depths."""
    line = moveout.open(SHARED / "modelled" / "marmousi.sgy")
    truth, found = Truth(line.survey, line.survey.points.real.min()), line.tomography()
    for deepest in (1200, 2400):
        truth.markers = np.full((1, truth.y.size), deepest)
        error = truth.score(SimpleNamespace(velocity=found.velocity, datum=0))[0]
        print(f"marmousi, tomography to {deepest} m: velocity {error:.1%}, {found.verdict}")


def random_lines(seeds=range(10, 30)):
    """Folds, faults, bodies, noise and multiples, under the CMPs of good fold."""
    for seed in seeds:
        earth, recording = random_earths.random_earth(seed)
        with TemporaryDirectory() as folder:
            line = moveout.open(random_earths.shoot(Path(folder) / "line.sgy", earth, recording))
            found, survey = line.tomography(), line.survey
        y, z = survey.positions[survey.fold >= 0.75 * survey.fold.max()], np.arange(5, 2800, 10)
        true_y = y + survey.cmps[0] * random_earths.STATION / 2
        velocities = earth.velocity(true_y[:, None], z), found.earth.velocity(y, z).values
        true, own = (ndimage.gaussian_filter(1 / one, 5, mode="nearest") for one in velocities)
        inside = z < np.interp(true_y, random_earths.Y, earth.depths[-1])[:, None]
        print(f"random earth {seed}: velocity {rms((true / own - 1)[inside]):.1%}, {found.verdict}")


def main():
    time_commands()
    dipping_bed()
    gas_seep()
    marmousi()
    random_lines()


if __name__ == "__main__":
    main()

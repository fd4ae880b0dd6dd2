"""The shared lines' true velocities, and their peaks, which are found once for all the tests."""

import json
from dataclasses import dataclass
from functools import cache

import numpy as np

import moveout
from earths import FOOT, work_on
from moveout.earth.depth import depth_panel
from moveout.earth.model import EarthModel
from moveout.earth.rays.beams import intersect
from moveout.earth.rays.medium import sampled_medium
from moveout.earth.shapes import Anomaly, Reflector
from moveout.methods.tomography.candidates import find_candidates
from moveout.methods.tomography.fit import start_fit
from moveout.methods.tomography.result import converge
from moveout.methods.tomography.settings import TomographySettings
from moveout.methods.tomography.starts import start_from_picks
from plane_earth import Earth

_FIRST_CMPS = {"dipping-bed": 650, "gas-seep": 50}


@dataclass(frozen=True)
class RingingEarth(Earth):
    """A flat earth, in which a reflector listed n times gives n - 1 surface multiples."""

    def traveltimes(self, reflector, sources, receivers):
        place = next(k for k, one in enumerate(self.reflectors) if one is reflector)
        trips = self.reflectors[: place + 1].count(reflector)
        bounces = sources + (receivers - sources) / trips
        return trips * super().traveltimes(reflector, sources, bounces)


def true_earth(shared, name):
    """In metres, with y from the first CMP."""
    truth = json.loads((shared / "modelled" / f"{name}.json").read_text())
    metres, first = FOOT if truth["unit"] == "ft" else 1, _FIRST_CMPS[name]
    dips = [np.radians(one["dip"]) for one in truth["reflectors"]]
    reflectors = [
        Reflector(metres * (one["z"] + first * np.tan(dip)), dip)
        for one, dip in zip(truth["reflectors"], dips, strict=True)
    ]
    anomalies = [
        Anomaly(
            *metres * np.array([one["y"] - first, one["z"], one["sigma_y"], one["sigma_z"]]),
            one["slowness"] / metres,
        )
        for one in truth["anomalies"]
    ]
    return Earth(metres * truth["v0"], truth["gradient"], tuple(reflectors), tuple(anomalies))


def background_of(earth, z):
    return earth.velocity + earth.gradient * z


def velocity_of(earth, y, z):
    return 1 / (1 / background_of(earth, z) + earth.anomaly(y, z))


def correlation(earth, y, z, velocity):
    """Of the slowness less the true background with the true anomaly, above the last reflector."""
    is_above = z < earth.reflectors[-1].depth_at(y)[:, None]
    found = 1 / velocity - 1 / background_of(earth, z)
    return np.corrcoef(found[is_above], earth.anomaly(y, z)[is_above])[0, 1]


def depth_error(result, reflector):
    """The rms distance in depth from the reflector to each lit column's brightest point."""
    image = result.image
    is_lit = image.values.max(axis=1) > 0.1
    depths = image.down.values[image.values.argmax(axis=1)]
    return np.sqrt(np.mean((depths - reflector.depth_at(image.across.values))[is_lit] ** 2))


def uniform(velocity):
    return EarthModel.from_panel(depth_panel([[velocity]], [0], [0]))


def ends_in(earth, candidates):
    """Where the peaks' rays end in any earth, under the first 6 km of a line."""
    y, z = moveout.Sampling(-1000, 20, 351), moveout.Sampling(0, 20, 176)
    return intersect(sampled_medium(earth, y, z), candidates.beams)


def picks_start(survey, picks):
    return EarthModel.from_panel(start_from_picks(candidates_of(survey).statics, picks))


@cache
def shared_survey(shared, name):
    return moveout.open_survey(shared / "modelled" / f"{name}.sgy")


@cache
def candidates_of(survey):
    return find_candidates(survey, work_on(survey).processing, work_on(survey).scan)


@cache
def fitted(survey, start=None, **settings):
    return converge(start_fit(candidates_of(survey), TomographySettings(**settings), start))

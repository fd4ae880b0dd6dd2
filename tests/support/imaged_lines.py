"""The true models of the shared lines, and how an image is held to them."""

import json
from dataclasses import replace

import numpy as np
from scipy.ndimage import map_coordinates

from moveout.base.arrays import refine_peak
from moveout.base.attributes import envelope
from moveout.earth.depth import depth_panel
from moveout.earth.model import EarthModel
from moveout.earth.rays.tables import RAY_ANGLE, RAY_SIGMA, RAY_TIME, RECEIVER_WEIGHT, SOURCE_WEIGHT

FOOT = 0.3048
FIRST_CMP = {"salt-ridge": 400, "gas-seep": 50}


def truth(shared, name):
    return json.loads((shared / "modelled" / f"{name}.json").read_text())


def true_velocity(shared, name, step=20, has_anomalies=True):
    earth = truth(shared, name)
    x, z = np.arange(0, 28001, 2 * step), np.arange(0, 12001, step)
    slowness = np.tile(1 / (earth["v0"] + earth["gradient"] * z), (x.size, 1))
    for one in earth["anomalies"] * has_anomalies:
        across, down = (x - one["y"]) / one["sigma_y"], (z - one["z"]) / one["sigma_z"]
        slowness += one["slowness"] * np.exp(-np.add.outer(across**2, down**2) / 2)
    for one in earth.get("interfaces", ()):
        slowness[z >= np.interp(x, one["y"], one["z"])[:, None]] = 1 / one["below"]
    return depth_panel(FOOT / slowness, FOOT * (x - FIRST_CMP[name]), FOOT * z)


def envelope_errors(image, name, x, z, between):
    """In feet, how far below the polyline each column has its envelope's peak, within 300 ft."""
    places = image.across.values / FOOT + FIRST_CMP[name]
    inside = (places >= between[0]) & (places <= between[1])
    strength, depths = envelope(image.values[inside]), image.down.values / FOOT
    true = np.interp(places[inside], x, z)
    peak = np.where(np.abs(depths - true[:, None]) <= 300, strength, -1).argmax(axis=1)
    return refine_peak(strength, peak) * depths[1] - true


def salt_shares(shared, image):
    """For each of the five interfaces, the share of columns that are within 80 ft."""
    earth = truth(shared, "salt-ridge")
    lines = [(one["y"], one["z"]) for one in earth["interfaces"]]
    lines.append(([0], [earth["reflectors"][0]["z"]]))
    errors = (envelope_errors(image, "salt-ridge", *line, (3000, 21000)) for line in lines)
    return [float(np.mean(np.abs(error) <= 80)) for error in errors]


def plain_sum(operator, tables, gather, source, is_oblique=True):
    """One shot on the whole grid, with every time and weight found at every point.

    It has no mute and no guard against aliasing, and takes the receivers as evenly spaced.
    """
    settings, time, sides = operator.settings, gather.time, tables.layout.sides
    y, z = np.meshgrid(operator.y.values, operator.z.values, indexing="ij")
    frequencies = np.fft.rfftfreq(2 * time.count, time.step)
    response = np.interp(frequencies, settings.band, [0, 1, 1, 0])
    response = response * np.sqrt(2 * np.pi * frequencies) * np.exp(-0.25j * np.pi)
    data = 16 * np.fft.irfft(np.fft.rfft(gather.traces, 2 * time.count) * response, 32 * time.count)
    times = time.first + time.step / 16 * np.arange(data.shape[1])

    def leg(station, *fields):
        index = np.full(y.shape, (station - tables.stations.first) / tables.stations.step)
        at = [index, (y - station - sides.first) / sides.step, z / tables.layout.depths.step]
        return (map_coordinates(tables.values[:, :, k], at, order=1) for k in fields)

    def window(size, limit):
        share = np.clip((1 - np.abs(size) / limit) / settings.taper, 0, 1)
        return 3 * share**2 - 2 * share**3

    t_s, going, sigma_s, sending = leg(source, RAY_TIME, RAY_ANGLE, RAY_SIGMA, SOURCE_WEIGHT)
    image = np.zeros(y.shape)
    for offset, trace in zip(gather.offsets, data, strict=True):
        t_r, coming, sigma_r, receiving = leg(
            source + offset, RAY_TIME, RAY_ANGLE, RAY_SIGMA, RECEIVER_WEIGHT
        )
        weight = np.sqrt(8 * np.pi * (sigma_s + sigma_r)) * sending * receiving
        weight *= window(y - source - offset / 2, settings.aperture)
        weight *= window((going + coming) / 2, settings.dip_limit)
        weight *= window((going - coming) / 2, settings.angle_limit)
        weight *= np.cos((going - coming) / 2) ** is_oblique
        image += weight * np.interp(t_s + t_r, times, trace, 0, 0)
    return image * np.median(np.diff(gather.offsets))


def true_earth_of(line):
    """The earth of a session on any modelled line, with the weathering that delays its traces."""
    path = line.survey.paths[0]
    if not path.with_suffix(".npz").exists():
        return EarthModel.from_panel(line.depth_model(path.with_suffix(".json")))
    stored = np.load(path.with_suffix(".npz"))
    y = stored["y"] - line.survey.points.real.min()
    given = replace(depth_panel(stored["velocity"].T, y, stored["z"]), datum=0.0)
    earth = EarthModel.from_panel(line.depth_model(given))
    return replace(earth, delays=np.interp(earth.y.values, y, stored["weathering_delay"]))

"""Estimates as files, and as layers of a model."""

import math
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from moveout.base import Array, Panel, Quantity, Unit, require
from moveout.earth import Layer, curve_depths
from moveout.files import PathLike, csv_text, write_archive, write_text
from moveout.methods.amplitudes.estimates import NOT_LIT, AmplitudeAnalysis, LayerEstimate
from moveout.methods.depth_model import ModelSettings


def with_estimated_layer(
    layers: ModelSettings, estimate: LayerEstimate, model: Panel
) -> ModelSettings:
    """With the estimate under the interface along its reflector, which is drawn if none is there.

    If the line fit is poor, the layer takes the velocity for no change of density.
    """
    require(estimate.used.any(), f"{NOT_LIT} Pick the reflector under the shot's midpoints.")
    fit, knots = estimate.fit, estimate.knots
    velocity, density = fit.velocity, fit.density
    if fit.is_poor:
        velocity, density = estimate.typical(estimate.velocities), estimate.density_above
    y, z = estimate.peaks.y[estimate.used], estimate.peaks.z[estimate.used]
    gaps = [np.abs(curve_depths(layer.top, y) - z).mean() for layer in layers.layers[1:]]
    if gaps and min(gaps) < estimate.peaks.period * estimate.typical(estimate.peaks.above) / 2:
        index = 1 + int(np.argmin(gaps))
        knots = layers.layers[index].top
    else:
        layers, index = layers.starting(knots[len(knots) // 2], model)
    above = layers.layers[index - 1]
    above = replace(above, density=above.density or estimate.density_above)
    return layers.changing(index - 1, above).changing(index, Layer(velocity, density, top=knots))


def _columns(estimate: LayerEstimate) -> dict[str, tuple[Array, Quantity]]:
    peaks = estimate.peaks
    return {
        "shot_y": (peaks.sources, Quantity.LENGTH),
        "y": (peaks.y, Quantity.LENGTH),
        "z": (peaks.z, Quantity.LENGTH),
        "angle": (peaks.angles, Quantity.ANGLE),
        "ray_angle": (peaks.ray_angles, Quantity.ANGLE),
        "coefficient": (estimate.coefficients, Quantity.NUMBER),
        "velocity_above": (peaks.above, Quantity.VELOCITY),
        "velocity_below": (estimate.velocities, Quantity.VELOCITY),
        "illuminated": (estimate.illuminated, Quantity.NUMBER),
        "used": (estimate.used, Quantity.NUMBER),
    }


def write_amplitudes(
    path: PathLike, analysis: AmplitudeAnalysis, unit: Unit, inputs: Iterable[PathLike] = ()
) -> None:
    """Every peak, as CSV in `unit` and degrees; or with the fits too, as .npz in SI units."""
    estimates = analysis.estimates
    tables = [_columns(one) for one in estimates]
    kinds = {"reflector": Quantity.NUMBER} | {name: kind for name, (_, kind) in tables[0].items()}
    arrays = {"reflector": 1 + np.repeat(range(len(tables)), [one.used.size for one in estimates])}
    arrays |= {name: np.concatenate([table[name][0] for table in tables]) for name in tables[0]}
    if Path(path).suffix.lower() == ".csv":
        ends = {
            Quantity.LENGTH: f"_{unit}",
            Quantity.VELOCITY: f"_{unit}_s",
            Quantity.ANGLE: "_degrees",
        }
        headings = [name + ends.get(kind, "") for name, kind in kinds.items()]
        rows = np.round([arrays[name] * unit.scale(kind) for name, kind in kinds.items()], 5).T
        cells = ([("" if math.isnan(one) else one) for one in row] for row in rows.tolist())
        write_text(path, csv_text(headings, cells), inputs)
        return
    velocity, density, *errors = np.array([one.fit[2:] for one in estimates]).T
    fits = {
        "velocity": velocity,
        "density": density,
        "velocity_error": velocity * errors[0],
        "density_error": density * errors[1],
        "poor": [one.fit.is_poor for one in estimates],
    }
    wavelet = {f"wavelet_{name}": value for name, value in analysis.wavelet._asdict().items()}
    write_archive(path, arrays | fits | wavelet, inputs)

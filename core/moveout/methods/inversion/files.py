"""A model as a NumPy archive in SI units or as SEG-Y in depth, and its horizons as CSV."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from moveout.base import Array, MoveoutError, require
from moveout.earth import depth_panel
from moveout.files import (
    ModelOptions,
    PathLike,
    Survey,
    archived_failure,
    csv_text,
    describe_cover,
    is_segy,
    map_columns,
    read_archive,
    read_model_section,
    require_model,
    round_depth_step,
    write_archive,
    write_depth_segy,
    write_text,
)
from moveout.methods.inversion.anomaly import GriddedAnomaly
from moveout.methods.inversion.iterated.result import AnyInversion, DepthHorizon
from moveout.methods.inversion.result import Inversion

NO_DEPTHS = (
    "Toldi's single step takes horizons as planes, and finds no depths for them. Switch it off "
    "(`InversionSettings.linear`), with any setting that only it has."
)
_ARRAYS = "y", "z", "dw", "velocity"
_ITERATED = "horizon_depth", "surface_delay"
_SAMPLES_PER_LAYER = 8
_WAY_OUT = (
    "Give a model that `moveout invert` wrote for this line: y, z, dw[z, y] and velocity[z, y], "
    "in metres and seconds."
)


def write_anomaly(
    path: PathLike,
    result: AnyInversion,
    inputs: Iterable[PathLike] = (),
    survey: Survey | None = None,
) -> None:
    """Write an inversion: as velocity in depth if the name ends in .sgy or .segy, else as .npz.

    The archive has `y`, `z`, `dw[z, y]` and `velocity[z, y]`, in metres and seconds. With `survey`,
    the SEG-Y has the CMP numbers and coordinates of its stack. None of `inputs` is overwritten.

    >>> moveout.write_anomaly("anomaly.npz", line.invert())
    """
    if is_segy(path):
        _write_depth_section(path, result, inputs, survey)
    else:
        write_archive(path, anomaly_arrays(result), inputs)


def anomaly_arrays(result: AnyInversion) -> dict[str, Any]:
    """`dw[z, y]` and `velocity[z, y]`, and each pick's observed and predicted Δw_s.

    An iterated model also has its horizons `[horizon, y]`, its errors and its verdict.
    """
    anomaly, fits = result.anomaly, result.fits
    arrays = {
        "y": anomaly.across.values,
        "z": anomaly.down.values,
        "dw": anomaly.values.T,
        "velocity": result.velocity.values.T,
        "misfit": result.misfit,
        "horizon_names": [fit.name for fit in fits],
        "horizon": np.repeat(np.arange(len(fits)), [fit.y.size for fit in fits]),
        "pick_y": np.concatenate([fit.y for fit in fits]),
        "pick_z": np.concatenate([fit.depths for fit in fits]),
        "observed": np.concatenate([fit.observed for fit in fits]),
        "predicted": np.concatenate([fit.predicted for fit in fits]),
        "weight": np.concatenate([fit.weights for fit in fits]),
    }
    if isinstance(result, Inversion):
        return arrays | ({} if anomaly.datum is None else {"datum": anomaly.datum})
    return arrays | {
        "datum": result.datum,
        "elevation": result.earth.along(result.earth.elevation, anomaly.across.values),
        "horizon_depth": np.array([one.depth for one in result.horizons]),
        "depth_error": np.array([one.error for one in result.horizons]),
        "horizon_picked": np.array([one.is_picked for one in result.horizons]),
        "velocity_error": result.velocity_error.values.T,
        "surface_delay": result.earth.along(result.earth.delays, anomaly.across.values),
        "verdict": result.verdict,
        "reasons": np.array(result.warnings, str),
    }


def write_horizon_depths(
    path: PathLike, result: AnyInversion, inputs: Iterable[PathLike] = ()
) -> None:
    """Write an iterated model's horizons as CSV, in the line's unit; never over the `inputs`.

    There is a row for each horizon and each CMP under which it is picked: its place on the map, if
    the line has coordinates, its depth below the datum, and one standard deviation of that.

    >>> moveout.write_horizon_depths("depths.csv", line.invert())
    """
    if isinstance(result, Inversion):
        raise MoveoutError(NO_DEPTHS)
    survey = result.fit.survey
    write_depth_horizons(path, survey, result.horizons, result.datum, inputs, result.verdict)


def write_depth_horizons(
    path: PathLike,
    survey: Survey,
    horizons: Iterable[DepthHorizon],
    datum: float | None,
    inputs: Iterable[PathLike] = (),
    verdict: str = "",
) -> None:
    """As `write_horizon_depths`, for any horizons whose depths are below the elevation `datum`."""
    unit, rows, datum = survey.unit, [], datum or 0.0
    y, (map_headings, on_map) = survey.positions, map_columns(survey, unit)
    for one in horizons:
        depth, error, share = (np.interp(y, one.y, own) for own in one[2:])
        lengths = np.column_stack([y, depth, datum - depth, error])
        for cmp, row in zip(survey.cmps[share >= 0.5], lengths[share >= 0.5], strict=True):
            cells = ("" if np.isnan(each) else round(each / unit.metres, 3) for each in row)
            rows.append((one.name, cmp, *on_map.get(cmp, ("", "")), *cells, verdict))
    names = "distance", "depth", "elevation", "depth_error"
    places = map_headings or (f"x_{unit}", f"y_{unit}")
    headings = "horizon", "cmp", *places, *(f"{name}_{unit}" for name in names), "verdict"
    write_text(path, csv_text(headings, rows), (*inputs, *survey.inputs))


def _write_depth_section(
    path: PathLike, result: AnyInversion, inputs: Iterable[PathLike], survey: Survey | None
) -> None:
    unit, edges, line = (
        result.unit,
        result.edges,
        result.velocity.across.values,
    )
    y = survey.positions if survey else line
    step = round_depth_step(np.diff(edges).min() / _SAMPLES_PER_LAYER, unit)
    depths = np.arange(0, edges[-1], step)
    slowness = np.array([np.interp(y, line, 1 / layer) for layer in result.velocity.values.T])
    # Each sample holds the mean slowness round it, so that vertical times are kept.
    cells = np.minimum(_edges(depths) if depths.size > 1 else edges[[0, -1]], edges[-1])
    slowness = GriddedAnomaly(y, edges, slowness, slowness[:, 0]).between(cells).dw
    section = depth_panel(1 / slowness.T, y, depths, "Interval velocity")
    if isinstance(result, Inversion):
        section = replace(section, datum=result.problem.datum)
    else:
        section = result.earth.section(section.values, y, depths, section.name, section.quantity)
    write_depth_segy(path, section, step, unit, survey, inputs)


def read_anomaly(path: PathLike, survey: Survey) -> tuple[GriddedAnomaly, tuple[str, ...]]:
    """The anomaly in an .npz or SEG-Y file that fits the line, and notes on what was assumed.

    Its `dw[layer, y]` is in s/m, between the depths `edges` and at the distances `y`, in metres.

    >>> moveout.write_anomaly("anomaly.npz", line.invert())
    >>> anomaly, notes = moveout.read_anomaly("anomaly.npz", survey)
    """
    path = Path(path)
    notes, held = list[str](), list[str]()
    if is_segy(path):
        (arrays, read), is_for_one_line = _read_depth_section(path, survey), True
        notes += read
        notes.append("SEG-Y holds only total velocity: each depth's median is the background.")
    else:
        arrays, held = read_archive(path, _ARRAYS, _WAY_OUT)
        is_for_one_line = "pick_y" in held  # An inversion's model spans just its own line.
        notes += archived_failure(path)
    model = _checked(path, *arrays)
    if set(_ITERATED) <= set(held):
        model = _with_horizons(path, model, 1 / arrays[-1] - model.dw)
    if {"datum", "elevation"} <= set(held):
        model = _with_ground(path, model)
    length, slack = survey.positions[-1], 1.01 * survey.spacing
    beyond = np.array([-model.y[0], model.y[-1] - length])
    spans = describe_cover(model.y, survey)
    require(
        beyond.min() >= -slack and not (is_for_one_line and beyond.max() > slack),
        f"{path.name} is not for this line: it {spans}. {_WAY_OUT}",
    )
    if beyond.max() > survey.cable + slack:
        notes.append(f"The model {spans}. Check that y is in metres from the first CMP.")
    return model, tuple(notes)


def _read_depth_section(path: Path, survey: Survey) -> tuple[list[Array], tuple[str, ...]]:
    section = read_model_section(path, survey, ModelOptions())
    velocity = section.velocity.T
    slowness = 1 / np.where(velocity > 0, velocity, np.inf)
    anomaly = slowness - np.median(slowness, axis=1, keepdims=True)
    return [section.y, section.z, anomaly, velocity], section.notes


def _checked(path: Path, *arrays: Array) -> GriddedAnomaly:
    require_model(path, dict(zip(_ARRAYS, arrays, strict=True)), _WAY_OUT)
    y, z, dw, velocity = (values.astype(float) for values in arrays)
    require(y.size > 1, f"{path.name} has a single y, and so no anomaly. {_WAY_OUT}")
    background = np.median(1 / velocity - dw, axis=1)
    require(
        (background > 0).all() and (np.abs(dw) < 10 * background[:, None]).all(),
        f"{path.name} is not a sound model: dw outweighs the slowness that velocity gives, so it "
        f"is not in s/m. {_WAY_OUT}",
    )
    return GriddedAnomaly(y, _edges(z), dw, background)


def _with_horizons(path: Path, model: GriddedAnomaly, trend: Array) -> GriddedAnomaly:
    (horizons, delays), _ = read_archive(path, _ITERATED, _WAY_OUT)
    require(
        horizons.shape[1:] == delays.shape == model.y.shape
        and all(one.dtype.kind in "fiu" and np.isfinite(one).all() for one in (horizons, delays))
        and (trend > 0).all(),
        f"{path.name} is not a sound model: horizon_depth[horizon, y] and surface_delay[y] must be "
        f"finite, and dw less than the slowness that velocity gives. {_WAY_OUT}",
    )
    return replace(model, horizons=horizons, trend=trend, surface_delays=delays)


def _with_ground(path: Path, model: GriddedAnomaly) -> GriddedAnomaly:
    (datum, elevation), _ = read_archive(path, ("datum", "elevation"), _WAY_OUT)
    require(
        (datum.shape, elevation.shape) == ((), model.y.shape)
        and all(one.dtype.kind in "fiu" and np.isfinite(one).all() for one in (datum, elevation)),
        f"{path.name} is not a sound model: datum and elevation[y] must be finite. {_WAY_OUT}",
    )
    return replace(model, elevation=elevation, datum=float(datum))


def _edges(depths: Array) -> Array:
    """Layers that reach half-way to the next depth, and the first up to the surface."""
    last = 1.5 * depths[-1] - 0.5 * depths[-2] if depths.size > 1 else 2 * depths[0]
    return np.concatenate([[0], (depths[:-1] + depths[1:]) / 2, [last]])

"""Models and images in depth: NumPy archives in SI units, SEG-Y, and layers."""

import math
import zipfile
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import scipy

from moveout.base import Array, MoveoutError, Panel, Quantity, Sampling, require
from moveout.earth import (
    MAX_VELOCITY,
    MIN_VELOCITY,
    MODEL_DEPTHS,
    DepthsFromTime,
    EarthModel,
    Layer,
    depth_panel,
    model_columns,
    require_in_depth,
    resampled,
    slowness_of,
    with_surface_delays,
)
from moveout.files.disk import PathLike, reading, replacing
from moveout.files.models import segy as depth_segy
from moveout.files.models.bare_grid import float_type, read_bare_grid
from moveout.files.models.layers import holds_layers, read_layers
from moveout.files.models.options import ModelOptions
from moveout.files.models.values import METRES_PER_SECOND, MOST_NODES, GriddedVelocity
from moveout.files.models.velocity_section import read_model_section
from moveout.files.seismic.section import holds_samples, holds_stacking_velocity
from moveout.files.seismic.survey import Survey

FAILED_MODEL = "The model's verdict is “fail”, so what is made from it may be wrong."
_ARCHIVE = ".npz"
_HIGHEST_DATUM = 1e5
_WAY_OUT = "A model holds y, z and velocity[z, y], in metres and seconds."


def is_segy(path: PathLike) -> bool:
    """Whether the name ends in .sgy or .segy."""
    return Path(path).suffix.lower() in depth_segy.SUFFIXES


def holds_model(path: Path) -> bool:
    """Whether a file is meant as a model, and not as picks."""
    if _is_binary(path):
        return not holds_stacking_velocity(path)
    return holds_layers(path)


def _is_binary(path: Path) -> bool:
    is_named = is_segy(path) or path.suffix.lower() in (_ARCHIVE, ".su")
    return is_named or holds_samples(path) or bool(float_type(path))


def write_depth_section(
    path: PathLike,
    survey: Survey,
    section: Panel,
    inputs: Iterable[PathLike] = (),
    *,
    extras: Mapping[str, Any] | None = None,
) -> None:
    """Write a model or image in depth: as SEG-Y if the name ends in .sgy or .segy, else as .npz.

    An .npz holds `y`, `z` below the elevation `datum`, `extras`, and `velocity[z, y]` or an image's
    `values[z, y]`, in SI units. Neither the survey's files nor the `inputs` are overwritten.

    >>> model = moveout.depth_panel([[1800, 2400], [1900, 2500]], y=[0, 1600], z=[0, 900])
    >>> moveout.write_depth_section("model.npz", survey, model)
    """
    require_in_depth(section, "section")
    inputs = (*inputs, *survey.inputs)
    if is_segy(path):
        step = depth_segy.storable_step(section.down.sampling.step, survey.unit)
        regular = _from_surface(section, step)
        depth_segy.write_depth_segy(path, regular, step, survey.unit, survey, inputs)
    else:
        key = "velocity" if section.quantity is Quantity.VELOCITY else "values"
        arrays = {"y": section.across.values, "z": section.down.values, key: section.values.T}
        write_archive(path, {**arrays, "datum": section.datum or 0.0, **(extras or {})}, inputs)


def _from_surface(panel: Panel, step: float) -> Panel:
    """At every `step` from depth 0. An image goes by splines, as straight lines would dull it."""
    y, old = panel.across.values, panel.down.values
    z = step * np.arange(math.floor(old[-1] / step + 1e-6) + 1)
    if panel.quantity is Quantity.VELOCITY or old.size < 6:
        return resampled(panel, y, z)
    values = scipy.interpolate.make_interp_spline(old, np.nan_to_num(panel.values), k=5, axis=1)(z)
    return replace(
        panel, values=values * (z > old[0] - step / 2), down=replace(panel.down, values=z)
    )


def write_archive(path: PathLike, arrays: Mapping[str, Any], inputs: Iterable[PathLike]) -> None:
    """Write an .npz, whole or not at all, and never over one of the `inputs`."""
    with replacing(path, inputs) as scratch, scratch.open("wb") as file:
        np.savez(file, **arrays)


def read_archive(path: Path, names: Sequence[str], way_out: str) -> tuple[list[Array], list[str]]:
    """The named arrays, and the names of all that the archive holds."""
    with reading(path) as file:
        require(zipfile.is_zipfile(file), f"{path.name} is not a whole .npz archive. {way_out}")
        file.seek(0)
        try:
            with np.load(file) as archive:
                missing = ", ".join(name for name in names if name not in archive)
                require(not missing, f"{path.name} lacks {missing}. {way_out}")
                return [np.asarray(archive[name]) for name in names], list(archive)
        except (ValueError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
            raise MoveoutError(
                f"{path.name} is damaged, or holds objects and not numbers. {way_out}"
            ) from error


def archived_failure(path: Path) -> tuple[str, ...]:
    """A note if the archive holds a model whose verdict is "fail"; otherwise none."""
    if not {"verdict", "reasons"} <= set(read_archive(path, (), _WAY_OUT)[1]):
        return ()
    verdict, reasons = read_archive(path, ("verdict", "reasons"), _WAY_OUT)[0]
    return (" ".join([FAILED_MODEL, *map(str, reasons.flat[:1])]),) * (str(verdict) == "fail")


def archived_datum(path: Path) -> float | None:
    """The elevation (m) that an archive's depths are measured from, if it states one."""
    if "datum" not in read_archive(path, (), _WAY_OUT)[1]:
        return None
    (datum,), _ = read_archive(path, ("datum",), _WAY_OUT)
    require(
        datum.size == 1 and datum.dtype.kind in "fiu" and abs(datum.item()) < _HIGHEST_DATUM,
        f"{path.name} has a datum that is not one elevation in metres. Correct it.",
    )
    return float(datum.item())


def require_model(
    path: Path, arrays: Mapping[str, Array], way_out: str, has_datum: bool = False
) -> None:
    """Refuse all but rising `y` and `z`, with `velocity[z, y]` in m/s and other grids like it.

    Depths may be negative only in a model that `has_datum`.
    """

    def check(condition: object, fault: str) -> None:
        require(condition, f"{path.name} is not a sound model: {fault}. {way_out}")

    for name, values in arrays.items():
        check(values.dtype.kind in "fiu", f"{name} does not hold real numbers")
        check(np.isfinite(values).all(), f"{name} holds NaN or infinity")
    y, z, velocity = arrays["y"].astype(float), arrays["z"].astype(float), arrays["velocity"]
    check(y.ndim == 1 and y.size and (np.diff(y) > 0).all(), "y must be a rising list")
    is_rising = z.ndim == 1 and z.size and (np.diff(z) > 0).all()
    check(
        is_rising and ((has_datum and z.size > 1) or (z[0] >= 0 and z[-1] > 0)),
        "z must be a rising list of depths, none negative",
    )
    for name in sorted(arrays.keys() - {"y", "z"}):
        shape = arrays[name].shape
        check(shape == (z.size, y.size), f"{name} is {shape}, where [z, y] is {z.size, y.size}")
    check(
        velocity.min() >= MIN_VELOCITY and velocity.max() <= MAX_VELOCITY,
        f"its velocities run from {velocity.min():g} to {velocity.max():g}, which is not in m/s",
    )


def read_depth_model(
    path: PathLike, survey: Survey, options: ModelOptions | None = None
) -> tuple[Panel, tuple[str, ...]]:
    """A file's velocity as a `Panel` `[y, z]` in m/s along this line, and notes on assumptions.

    The file is an .npz, SEG-Y or SU in depth or time, bare floats, or layers as text or JSON.

    >>> np.savez("model.npz", y=[0, 1600], z=[0, 900], velocity=[[1800, 1900], [2400, 2500]])
    >>> model, notes = moveout.read_depth_model("model.npz", survey)
    """
    path, options = Path(path), options or ModelOptions()
    if not _is_binary(path):
        return _read_layered(path, survey)
    if path.suffix.lower() == _ARCHIVE:
        way_out = _WAY_OUT
        (y, z, velocity), _ = read_archive(path, ("y", "z", "velocity"), way_out)
        if options.velocity_unit and velocity.dtype.kind in "fiu":
            velocity = velocity * METRES_PER_SECOND[options.velocity_unit]
        notes, datum, is_from_time = archived_failure(path), archived_datum(path), False
        if datum is None and survey.surface.receiver_elevation.any():
            datum, notes = 0.0, (*notes, "It has no `datum`, so z was taken from elevation 0.")
    else:
        way_out = "Give interval velocity, and check its unit (`ModelOptions.velocity_unit`)."
        columns, y, z, notes, is_from_time = _read_columns(path, survey, options)
        velocity, datum = columns.T, depth_segy.own_datum(path)
    require_model(path, {"y": y, "z": z, "velocity": velocity}, way_out, datum is not None)
    panel = replace(depth_panel(velocity.T, y, z), datum=datum)
    if y.size > 1:
        notes += _check_cover(path, panel.across.values, survey)
    columns = _regular(panel.across.values) if y.size > 1 else line_columns(survey)
    regular = resampled(panel, columns, _regular(panel.down.values))
    if path.suffix.lower() == _ARCHIVE and (delays := _archived_delays(path, y.size)).any():
        regular = with_surface_delays(regular, np.interp(columns, y, delays))
    return DepthsFromTime(**vars(regular)) if is_from_time else regular, notes


def _archived_delays(path: Path, count: int) -> Array:
    """The one-way surface delays that an inversion found with its velocity, or else zeros."""
    if "surface_delay" not in read_archive(path, (), _WAY_OUT)[1]:
        return np.zeros(count)
    (delays,), _ = read_archive(path, ("surface_delay",), _WAY_OUT)
    require(
        delays.shape == (count,) and delays.dtype.kind in "fiu" and (np.abs(delays) < 1).all(),
        f"{path.name} has a surface_delay that is not a time in seconds at each y. Correct it.",
    )
    return delays


def _read_columns(path: Path, survey: Survey, options: ModelOptions) -> GriddedVelocity:
    if kind := float_type(path):
        return read_bare_grid(path, kind, survey.unit, options)
    return read_model_section(path, survey, options)


def line_columns(survey: Survey) -> Array:
    """Distances a CMP apart, which span every source and receiver."""
    reached = np.concatenate([survey.positions, *(end.places for end in survey.ends)])
    spacing = survey.spacing
    return model_columns(reached.min(), reached.max(), round(np.ptp(reached) / spacing) + 1)


def layered_velocity(layers: tuple[Layer, ...], survey: Survey) -> Panel:
    """The layers under the whole line, as deep as its record reaches."""
    y = line_columns(survey)
    earth = EarthModel.from_layers(layers, Sampling(y[0], y[1] - y[0], y.size))
    return velocity_under_line(earth, survey)


def velocity_under_line(earth: EarthModel, survey: Survey) -> Panel:
    """An earth's velocity under the whole line, at least as deep as its record reaches."""
    bottom = max(earth.depth_reached(survey.time.last), earth.z.last)
    return earth.velocity(line_columns(survey), np.linspace(0, bottom, MODEL_DEPTHS))


def _read_layered(path: Path, survey: Survey) -> tuple[Panel, tuple[str, ...]]:
    layers, anomalies, notes = read_layers(path, survey)
    panel = layered_velocity(layers, survey)
    if not anomalies:
        return panel, notes
    y, z = panel.across.values, panel.down.values
    slowness = 1 / panel.values + slowness_of(anomalies, y, z)
    require(
        slowness.min() > 0.5 / MAX_VELOCITY,
        f"{path.name} has an anomaly that outweighs the slowness round it. Check its unit.",
    )
    return replace(panel, values=1 / slowness), notes


def _regular(nodes: Array) -> Array:
    if nodes.size == 1:
        return np.array([0, 2 * nodes[0]])
    count = round(np.ptp(nodes) / np.diff(nodes).min()) + 1
    return np.linspace(nodes[0], nodes[-1], min(count, max(MOST_NODES, nodes.size)))


def describe_cover(y: Array, survey: Survey) -> str:
    """For a message: how far a model at the distances `y` reaches, and how far the line does."""
    first, last, whole = (
        survey.unit.show(end, Quantity.LENGTH) for end in (y[0], y[-1], survey.positions[-1])
    )
    return f"runs from {first} to {last}, and the CMPs of {survey.name} from 0 to {whole}"


def _check_cover(path: Path, y: Array, survey: Survey) -> tuple[str, ...]:
    length, spans = survey.positions[-1], describe_cover(y, survey)
    require(
        y[0] <= length and y[-1] >= 0,
        f"{path.name} is not for this line: it {spans}. Measure y from the first CMP.",
    )
    if max(y[0], length - y[-1]) > survey.cable / 2:
        return (f"The model {spans}. Its edges are held beyond its ends.",)
    if max(-y[0], y[-1] - length) > max(length, 2 * survey.cable):
        return (f"The model {spans}. Check that y is in metres from the first CMP.",)
    return ()

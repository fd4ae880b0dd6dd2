"""A model as a NumPy archive in SI units, or as SEG-Y in depth."""

import re
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from moveout.data.arrays import Array
from moveout.data.errors import MoveoutError, require
from moveout.data.progress import silent
from moveout.data.sampling import Sampling
from moveout.data.units import Quantity, Unit
from moveout.inversion.corrections import Model
from moveout.inversion.result import Inversion
from moveout.io.coordinates import Stations
from moveout.io.ends import cmp_spacing
from moveout.io.files import PathLike, reading, replacing
from moveout.io.options import HeaderBytes, ImportOptions, Notes
from moveout.io.segy_writer import Headers, write_segy
from moveout.io.survey import Survey
from moveout.io.traces import Traces
from moveout.processing.export import section_headers

_SEGY = ".sgy", ".segy"
_ARRAYS = "y", "z", "dw", "velocity"
_STEPS = 25, 20, 10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001
"""Depth steps whose thousandths fit SEG-Y's interval word."""
_SAMPLES_PER_LAYER = 8
_DISTANCE_BYTE, _DISTANCE_SCALE = 233, 100
_VELOCITIES = 20.0, 100_000.0
_WAY_OUT = "Give a model that `moveout invert` wrote for this line."


def write_model(
    path: PathLike, result: Inversion, inputs: Iterable[PathLike] = (), survey: Survey | None = None
) -> None:
    """Total velocity in depth if the name ends in .sgy or .segy, and else NumPy arrays.

    With `survey`, the SEG-Y has the CMP numbers and coordinates of its stack.
    """
    if Path(path).suffix.lower() in _SEGY:
        _write_depth_section(path, result, inputs, survey)
    else:
        _write_arrays(path, result, inputs)


def _write_arrays(path: PathLike, result: Inversion, inputs: Iterable[PathLike]) -> None:
    """`dw[z, y]` and `velocity[z, y]`, and each pick's observed and predicted Δw_s."""
    anomaly, fits = result.anomaly, result.fits
    with replacing(path, inputs) as scratch, scratch.open("wb") as file:
        np.savez(
            file,
            y=anomaly.across.values,
            z=anomaly.down.values,
            dw=anomaly.values.T,
            velocity=result.velocity.values.T,
            misfit=result.misfit,
            horizon_names=[fit.name for fit in fits],
            horizon=np.repeat(np.arange(len(fits)), [fit.y.size for fit in fits]),
            pick_y=np.concatenate([fit.y for fit in fits]),
            pick_z=np.concatenate([fit.depths for fit in fits]),
            observed=np.concatenate([fit.observed for fit in fits]),
            predicted=np.concatenate([fit.predicted for fit in fits]),
            weight=np.concatenate([fit.weights for fit in fits]),
        )


def _write_depth_section(
    path: PathLike, result: Inversion, inputs: Iterable[PathLike], survey: Survey | None
) -> None:
    unit, edges, line = (
        result.problem.unit,
        result.problem.grid.edges,
        result.velocity.across.values,
    )
    y = survey.positions if survey else line
    finest = np.diff(edges).min() / unit.metres / _SAMPLES_PER_LAYER
    step = next((step for step in _STEPS if step <= finest), _STEPS[-1])
    depths = np.arange(0, edges[-1], step * unit.metres)
    slowness = np.array([np.interp(y, line, 1 / layer) for layer in result.velocity.values.T])
    # Each sample holds the mean slowness round it, so that vertical times are kept.
    cells = np.minimum(_edges(depths) if depths.size > 1 else edges[[0, -1]], edges[-1])
    slowness = Model(y, edges, slowness, slowness[:, 0]).between(cells).dw
    plain = Headers(1 + np.arange(y.size), 0 * y, Stations(y + 0j, y + 0j))
    headers = section_headers(survey) if survey else plain
    description = (
        f"Moveout: {unit.label('Interval velocity', Quantity.VELOCITY)} in depth, by CMP",
        f"Depth step {step:g} {unit}, from depth 0; the interval word holds it in thousandths",
        f"Bytes {_DISTANCE_BYTE}-{_DISTANCE_BYTE + 3}: distance from the first CMP, in hundredths",
    )
    distances = {_DISTANCE_BYTE: y / unit.metres * _DISTANCE_SCALE}
    write_segy(
        path,
        1 / slowness.T / unit.metres,
        Sampling(0, step / 1000, depths.size),
        Headers(headers.cmps, headers.offsets, headers.stations, distances),
        unit,
        description,
        inputs,
    )


def read_model(path: PathLike, survey: Survey) -> tuple[Model, tuple[str, ...]]:
    """The model in a file, once it is known to fit the line, and notes on what was assumed."""
    path = Path(path)
    notes = []
    if path.suffix.lower() in _SEGY:
        arrays, is_for_one_line = _read_depth_section(path), True
        notes.append("SEG-Y holds only total velocity: each depth's median is the background.")
    else:
        arrays, is_for_one_line = _read_arrays(path)
    model = _checked(path, *arrays)
    length, slack = survey.positions[-1], 1.01 * cmp_spacing(survey.positions)
    beyond = np.array([-model.y[0], model.y[-1] - length])
    first, last, whole = (
        survey.unit.show(y, Quantity.LENGTH) for y in (model.y[0], model.y[-1], length)
    )
    spans = f"runs from {first} to {last}, and the CMPs of {survey.name} from 0 to {whole}"
    require(
        beyond.min() >= -slack and not (is_for_one_line and beyond.max() > slack),
        f"{path.name} is not for this line: it {spans}. {_WAY_OUT}",
    )
    if beyond.max() > survey.cable + slack:
        notes.append(f"The model {spans}. Check that y is in metres from the first CMP.")
    return model, tuple(notes)


def _read_arrays(path: Path) -> tuple[list[Array], bool]:
    """The arrays, and whether an inversion wrote them, in which case they span just its line."""
    with reading(path) as file:
        require(zipfile.is_zipfile(file), f"{path.name} is not a whole .npz archive. {_WAY_OUT}")
        file.seek(0)
        try:
            with np.load(file) as archive:
                missing = ", ".join(name for name in _ARRAYS if name not in archive)
                require(
                    not missing,
                    f"{path.name} lacks {missing}: a model holds y, z, dw[z, y] and "
                    f"velocity[z, y], in metres and seconds. {_WAY_OUT}",
                )
                return [np.asarray(archive[name]) for name in _ARRAYS], "pick_y" in archive
        except (ValueError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
            raise MoveoutError(
                f"{path.name} is damaged, or holds objects and not numbers. {_WAY_OUT}"
            ) from error


def _read_depth_section(path: Path) -> list[Array]:
    notes, options = Notes(), ImportOptions(header_bytes=HeaderBytes(offset=_DISTANCE_BYTE))
    traces = Traces([path], options, notes, silent)
    stated = re.search(r"Depth step (\d+(?:\.\d+)?) (m|ft), from depth 0", traces.layouts[0].text)
    if not stated:
        raise MoveoutError(
            f"{path.name} states no depth step, so it is not a model in depth. {_WAY_OUT}"
        )
    metres = Unit(stated[2]).metres
    velocity = np.column_stack([traces.read(np.array([k]))[0] for k in range(len(traces))])
    slowness = 1 / (metres * np.where(velocity > 0, velocity.astype(float), np.inf))
    dw = slowness - np.median(slowness, axis=1, keepdims=True)
    y = traces.words["offset"] * metres / _DISTANCE_SCALE
    return [y, float(stated[1]) * metres * np.arange(len(velocity)), dw, metres * velocity]


def _checked(path: Path, y: Array, z: Array, dw: Array, velocity: Array) -> Model:
    def check(condition: object, fault: str) -> None:
        require(condition, f"{path.name} is not a sound model: {fault}. {_WAY_OUT}")

    for name, values in zip(_ARRAYS, (y, z, dw, velocity), strict=True):
        check(values.dtype.kind in "fiu", f"{name} does not hold real numbers")
        check(np.isfinite(values).all(), f"{name} holds NaN or infinity")
    y, z, dw, velocity = (values.astype(float) for values in (y, z, dw, velocity))
    check(y.ndim == 1 and y.size > 1 and (np.diff(y) > 0).all(), "y must be a rising list")
    check(
        z.ndim == 1 and z.size and (np.diff(z) > 0).all() and z[0] >= 0 and z[-1] > 0,
        "z must be a rising list of depths, none negative",
    )
    check(
        dw.shape == velocity.shape == (z.size, y.size),
        f"dw is {dw.shape} and velocity {velocity.shape}, where [z, y] is {z.size, y.size}",
    )
    low, high = _VELOCITIES
    check(
        low <= velocity.min() and velocity.max() <= high,
        f"its velocities run from {velocity.min():g} to {velocity.max():g}, which is not in m/s",
    )
    background = np.median(1 / velocity - dw, axis=1)
    check(
        (background > 0).all() and (np.abs(dw) < 10 * background[:, None]).all(),
        "dw outweighs the slowness that velocity gives, so it is not in s/m",
    )
    return Model(y, _edges(z), dw, background)


def _edges(depths: Array) -> Array:
    """Layers that reach half-way to the next depth, and the first up to the surface."""
    last = 1.5 * depths[-1] - 0.5 * depths[-2] if depths.size > 1 else 2 * depths[0]
    return np.concatenate([[0], (depths[:-1] + depths[1:]) / 2, [last]])

"""Layers as text, and as the JSON of a modelled earth."""

import json
import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from moveout.base import Array, MoveoutError, Unit, require
from moveout.earth import Anomaly, Knot, Layer
from moveout.files.disk import PathLike, write_text
from moveout.files.seismic.section_headers import extrapolate
from moveout.files.seismic.survey import Survey
from moveout.files.tables.lines import (
    line_error,
    may_be_grouped,
    parse_number,
    read_lines,
    read_text,
)

LAYERS_SUFFIX = ".layers"
_PROPERTIES = "velocity", "density", "gradient"
_KG_M3 = 1000.0
"""Of one g/cm³, which is the files' unit of density."""
_MOST_LAYERS = 200
_EARTH_KEYS = {"unit", "v0", "gradient", "density", "interfaces", "anomalies"}
_INTERFACE_KEYS = {"y", "z", "below", "gradient", "density"}
_ANOMALY_KEYS = {"y", "z", "sigma_y", "sigma_z", "slowness"}
_NUMBER_KEYS = {"v0", *_INTERFACE_KEYS, *_ANOMALY_KEYS}
_UNITS = {
    **dict.fromkeys(("m", "metre", "metres", "meter", "meters"), Unit.METRE),
    **dict.fromkeys(("ft", "foot", "feet"), Unit.FOOT),
}


class LayerFile(NamedTuple):
    layers: tuple[Layer, ...]
    anomalies: tuple[Anomaly, ...] = ()
    notes: tuple[str, ...] = ()


def write_layers(
    path: PathLike, layers: tuple[Layer, ...], unit: Unit, inputs: Iterable[PathLike] = ()
) -> None:
    """Write layers as the text that `read_layers` reads, with lengths in `unit`."""
    require(layers, "There are no layers to write. Draw some first.")
    lines = [
        "# Moveout layers, from the top down. Under each: the distance and depth of its top.",
        "# Distances are from the first CMP, densities in g/cm3, gradients per second.",
        f"unit {unit}",
    ]
    for layer in layers:
        values = layer.velocity / unit.metres, layer.density / _KG_M3, layer.gradient
        stated = (
            f"{name} {one:.10g}" for name, one in zip(_PROPERTIES, values, strict=True) if one
        )
        lines.append(f"layer {' '.join(stated)}")
        lines += [
            f"  {y / unit.metres:.10g} {z / unit.metres:.10g}{' corner' * corner}"
            for y, z, corner in layer.top
        ]
    write_text(path, "\n".join([*lines, ""]), inputs)


def holds_layers(path: Path) -> bool:
    """Whether a text file is meant as layers, sound or not."""
    is_named = path.suffix.lower() in (LAYERS_SUFFIX, ".json")
    return is_named or any(
        _words(line)[:2] == ["layer", "velocity"] or re.search(r'(?i)"v0"\s*:', line)
        for line in read_lines(path)
    )


def read_layers(path: PathLike, survey: Survey) -> LayerFile:
    """The layers in SI units, with distances from the first CMP of `survey`."""
    path = Path(path)
    text = read_text(path)
    is_json = path.suffix.lower() == ".json" or text.lstrip().startswith("{")
    found = _read_json(path, text, survey) if is_json else _read_statements(path)
    require(
        len(found.layers) <= _MOST_LAYERS,
        f"{path.name} has over {_MOST_LAYERS} layers. Give so fine a model as a grid, in .npz.",
    )
    return found


def _words(line: str) -> list[str]:
    return re.findall(r'[^\s;=:"]+', re.sub(r",(\s|$)", " ", line.partition("#")[0]).lower())


def _read_statements(path: Path) -> LayerFile:
    unit: Unit | None = None
    layers: list[Layer] = []
    starts = []
    for number, line in enumerate(read_lines(path), 1):
        try:
            match _words(line):
                case []:
                    pass
                case ["unit" | "units", name] if name in _UNITS and not unit:
                    unit = _UNITS[name]
                case _ if not unit:
                    raise MoveoutError("start with the line 'unit m' or 'unit ft'.")
                case ["layer", *pairs] if unit:
                    layers.append(_layer(pairs, unit))
                    starts.append(number)
                case [y, z, *rest] if unit and layers[1:] and rest in ([], ["corner"]):
                    knot = Knot(_number(y) * unit.metres, _number(z) * unit.metres, bool(rest))
                    layers[-1] = replace(layers[-1], top=(*layers[-1].top, knot))
                case _:
                    raise MoveoutError(
                        "this is neither 'layer velocity V' nor, under any layer but the first, a "
                        "distance and a depth. Correct it, or start it with #."
                    )
        except MoveoutError as error:
            raise line_error(path, number, str(error)) from None
    require(layers, f"{path.name} holds no layers. Each starts with a line 'layer velocity V'.")
    for layer, number in zip(layers[1:], starts[1:], strict=True):
        if not layer.top:
            raise line_error(path, number, "this layer has no top. Give a distance and a depth.")
    return LayerFile(tuple(layers))


def _layer(pairs: list[str], unit: Unit) -> Layer:
    given = dict(zip(pairs[::2], pairs[1::2], strict=False))
    require(
        "velocity" in given and 2 * len(given) == len(pairs) and given.keys() <= {*_PROPERTIES},
        "give 'layer velocity V', and after it 'density D' or 'gradient G' if you wish.",
    )
    velocity, density, gradient = (_number(given.get(name, "0")) for name in _PROPERTIES)
    return Layer(velocity * unit.metres, density * _KG_M3, gradient)


def _number(word: str) -> float:
    require(
        not may_be_grouped(word, ","),
        f"the comma in {word} may mark decimals or thousands. Write it with a point, or without.",
    )
    if (number := parse_number(word)) is None:
        raise MoveoutError(f"{word[:40]!r} is not a number. Correct it.")
    return number


def _read_json(path: Path, text: str, survey: Survey) -> LayerFile:
    try:
        return _modelled_earth(json.loads(text, object_pairs_hook=_checked_object), survey)
    except json.JSONDecodeError as error:
        raise line_error(
            path, error.lineno, f"this is not JSON: {error.msg}. Correct it."
        ) from None
    except MoveoutError as error:
        raise MoveoutError(f"{path.name}: {error}") from None
    except (
        KeyError,
        TypeError,
        ValueError,
        AttributeError,
        OverflowError,
        RecursionError,
    ) as error:
        fault = f"lacks {error}" if isinstance(error, KeyError) else "holds a wrong kind of value"
        raise MoveoutError(
            f"{path.name} {fault}. A model has a unit (m or ft), v0 and interfaces, each with a "
            "velocity below, and lists y and z of one length."
        ) from None


def _checked_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """An object whose keys may be typed in any letter case, and whose numbers in quotes."""
    found: dict[str, Any] = {}
    for typed, value in pairs:
        key = re.sub(r"[ -]", "_", typed.strip().lower())
        require(key not in found, f"the key {key[:40]!r} is given twice. Remove one.")
        if key in _NUMBER_KEYS:
            is_list = isinstance(value, list)
            value = (
                [_json_number(key, one) for one in value] if is_list else _json_number(key, value)
            )
        found[key] = value
    return found


def _json_number(key: str, value: object) -> float:
    try:
        return _number(value if isinstance(value, str) else json.dumps(value))
    except MoveoutError as error:
        raise MoveoutError(f"in {key!r}, {error}") from None


def _unknown_keys(earth: dict[str, Any]) -> list[str]:
    """A note on the keys that are not read, since a misspelt one would change the model unseen."""
    unknown = set(earth.keys() - _EARTH_KEYS)
    for group, known in (("interfaces", _INTERFACE_KEYS), ("anomalies", _ANOMALY_KEYS)):
        for item in earth.get(group, ()):
            unknown |= {f"{group}.{key}" for key in item.keys() - known}
    listed = ", ".join(repr(key[:40]) for key in sorted(unknown)[:10])
    note = (
        f"These keys were not read: {listed}. A model's keys are {', '.join(sorted(_EARTH_KEYS))}."
    )
    return [note] if unknown else []


def _modelled_earth(earth: dict[str, Any], survey: Survey) -> LayerFile:
    """Its y is the headers' x coordinate, and its interfaces are straight between their points."""
    name = str(earth["unit"]).strip().lower()
    require(name in _UNITS, f"the unit is {name[:20]!r}. Give 'm' or 'ft'.")
    metres, notes = _UNITS[name].metres, _unknown_keys(earth)
    if (points := survey.points) is None or points.size < 2:
        x, positions = np.arange(2.0), np.arange(2.0)
        notes.append(
            "The line has no coordinates to place y by, so it was taken from the first CMP."
        )
    else:
        order = np.argsort(points.real)
        x, positions = points.real[order], survey.positions[order]
        require(
            np.ptp(x) > 0.1 * np.ptp(positions),
            f"its y is the headers' x coordinate, which hardly changes along {survey.name}. Give "
            f"the layers in a {LAYERS_SUFFIX} file, by distance along the line.",
        )

    def along(y: Any) -> Array:
        return extrapolate(metres * np.array(y, float), x, positions)

    def below(interface: dict[str, Any]) -> Layer:
        knots = zip(along(interface["y"]).tolist(), interface["z"], strict=True)
        top = sorted(Knot(y, metres * z, True) for y, z in knots)
        require(top, "an interface has no points. Give it some, or remove it.")
        density = interface.get("density", 0) * _KG_M3
        return Layer(metres * interface["below"], density, interface.get("gradient", 0.0), (*top,))

    def body(anomaly: dict[str, Any]) -> Anomaly:
        z, wide, tall = (metres * anomaly[name] for name in ("z", "sigma_y", "sigma_z"))
        found = Anomaly(float(along(anomaly["y"])), z, wide, tall, anomaly["slowness"] / metres)
        require(
            np.isfinite(found).all() and min(wide, tall) > 0, "an anomaly has no size. Correct it."
        )
        return found

    first = Layer(
        metres * earth["v0"], earth.get("density", 0) * _KG_M3, earth.get("gradient", 0.0)
    )
    layers = first, *map(below, earth.get("interfaces", ()))
    return LayerFile(layers, tuple(map(body, earth.get("anomalies", ()))), tuple(notes))

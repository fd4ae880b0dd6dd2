"""An experiment's two files: an earth, as plain JSON, and an exercise, with that JSON packed."""

import base64
import zlib
from collections.abc import Iterable
from dataclasses import replace
from importlib import resources
from pathlib import Path
from typing import Any

from moveout.base import MoveoutError, one_of, require
from moveout.files import PathLike, Survey, read_text, reading, write_text
from moveout.laboratory.experiment import Experiment
from moveout.session import as_fields, as_json, parsed, restored

EARTH_SUFFIX, EXERCISE_SUFFIX = ".earth", ".exercise"
EXAMPLES = "pocket", "resonance", "fold"
"""The earths that come with Moveout."""
_EARTH, _EXERCISE, _VERSION = "Moveout earth", "Moveout exercise", 1
_MOST_BYTES = 2**24
_DAMAGED = "truth: it is damaged"


def write_experiment(
    path: PathLike, experiment: Experiment, inputs: Iterable[PathLike] = ()
) -> None:
    """Write an earth; or an exercise, if the experiment `is_hidden`."""
    content = as_fields(experiment)
    kind = _EXERCISE if content.pop("is_hidden") else _EARTH
    if kind == _EXERCISE:
        content = {"truth": base64.b64encode(zlib.compress(as_json(content).encode())).decode()}
    write_text(path, as_json({"format": kind, "version": _VERSION, **content}) + "\n", inputs)


def holds_experiment(path: Path) -> bool:
    """Whether a file is meant as an earth or an exercise, sound or not."""
    if path.suffix.lower() in (EARTH_SUFFIX, EXERCISE_SUFFIX):
        return True
    with reading(path) as file:
        start = file.read(100)
    return any(f'"{kind}"'.encode() in start for kind in (_EARTH, _EXERCISE))


def read_experiment(path: PathLike) -> Experiment:
    """The experiment in an earth's or an exercise's file."""
    path = Path(path)
    require(holds_experiment(path), _not_ours(path.name))
    return _experiment(read_text(path), path.name)


def example(name: str) -> Experiment:
    """One of `EXAMPLES`."""
    file = f"{one_of(EXAMPLES, name, 'example')}{EARTH_SUFFIX}"
    text = resources.files("moveout_resources").joinpath(f"models/{file}").read_text("utf-8")
    return _experiment(text, file)


def truth_beside(survey: Survey) -> Path | None:
    """The exercise or the earth that lies beside a line under the same name, if one does."""
    paths = (survey.paths[0].with_suffix(suffix) for suffix in (EXERCISE_SUFFIX, EARTH_SUFFIX))
    return next((path for path in paths if path.is_file()), None)


def _not_ours(name: str) -> str:
    return f"{name} is not an earth or an exercise. Choose a file that the laboratory saved."


def _experiment(text: str, name: str) -> Experiment:
    way_out = "Correct it, or get a new copy."
    try:
        plain = parsed(text)
    except (ValueError, RecursionError) as error:
        raise MoveoutError(f"{name} is cut short, or is not JSON: {error}. {way_out}") from None
    require(isinstance(plain, dict) and plain.get("format") in (_EARTH, _EXERCISE), _not_ours(name))
    is_hidden, version = plain.pop("format") == _EXERCISE, plain.pop("version", None)
    require(type(version) is int and version > 0, f"{name} has no format version. {way_out}")
    require(
        version <= _VERSION,
        f"{name} has format version {version}, and this Moveout reads {_VERSION}. Update Moveout.",
    )
    try:
        found = restored(Experiment, _unpacked(plain.get("truth")) if is_hidden else plain)
    except MoveoutError as error:
        raise MoveoutError(f"{name} cannot be used: {str(error).rstrip('.')}. {way_out}") from None
    return replace(found, is_hidden=is_hidden)


def _unpacked(truth: Any) -> Any:
    unpacker = zlib.decompressobj()
    try:
        text = unpacker.decompress(base64.b64decode(truth), _MOST_BYTES).decode()
        require(unpacker.eof, _DAMAGED)
        return parsed(text)
    except (TypeError, ValueError, RecursionError, zlib.error):
        raise MoveoutError(_DAMAGED) from None

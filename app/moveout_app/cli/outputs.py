"""Checking outputs before the work starts, and writing arrays whole or not at all."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from moveout.base import MoveoutError, require
from moveout.files import VELOCITY_FORMATS, scratch_in, write_archive
from moveout.session import SUFFIX, is_project, load_project, require_replaceable

ARRAYS, FIGURES, SEGY = (".npz",), (".png", ".pdf", ".svg"), (".sgy", ".segy")
CSV, PROJECT = (".csv",), (SUFFIX,)


def kind_of(path: Path, *kinds: tuple[str, ...], otherwise: str = "") -> tuple[str, ...]:
    """The one of `kinds` that holds the path's extension."""
    for kind in kinds:
        if path.suffix.lower() in kind:
            return kind
    listed = ", ".join(suffix for kind in kinds for suffix in kind)
    raise MoveoutError(
        f"{path} does not say what to write. End the name in one of {listed}{otherwise}."
    )


def require_outputs(outputs: Sequence[Path], inputs: Sequence[Path]) -> None:
    """Refuse outputs that cannot be made, or that are inputs or that an input project refers to."""
    projects = [load_project(path) for path in inputs if is_project(path)]
    inputs = [*inputs, *(path for project in projects for path in project.inputs)]
    targets = [Path(os.path.realpath(path)) for path in outputs]
    for path, target in zip(outputs, targets, strict=True):
        require(targets.count(target) == 1, f"{path} is named for two outputs. Give each its own.")
        require_replaceable(path, inputs)
        try:
            _try_folder(target.parent)
        except OSError as error:
            raise MoveoutError(
                f"{path} cannot be written: {error.strerror or error}. Choose another place."
            ) from error


def _try_folder(folder: Path) -> None:
    """Not with `tempfile`, which on Windows goes on trying names in a folder that refuses it."""
    probe = scratch_in(folder)
    probe.touch(exist_ok=False)
    probe.unlink()


def velocity_suffixes() -> tuple[str, ...]:
    return tuple(suffix for one in VELOCITY_FORMATS.values() for suffix in one.suffixes)


def write_arrays(path: Path, **arrays: Any) -> None:
    write_archive(path, arrays, ())

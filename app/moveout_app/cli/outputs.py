"""The flags that name outputs, and the checks on those before the work starts."""

import os
from collections.abc import Sequence
from pathlib import Path

from moveout.base import MoveoutError, require
from moveout.files import VELOCITY_FORMATS, scratch_in
from moveout.session import SUFFIX, is_project, load_project, require_replaceable
from moveout_app.cli.flags import Flag
from moveout_app.cli.values import FILE

Suffixes = tuple[str, ...]
ARRAYS, FIGURES, SEGY = (".npz",), (".png", ".pdf", ".svg"), (".sgy", ".segy")
CSV, PROJECT = (".csv",), (SUFFIX,)


class Output(Flag):
    """A flag that names a file to write, of one of `kinds`. With none, the command checks it."""

    def __init__(self, names: str, text: str, *kinds: Suffixes, required: bool = False) -> None:
        super().__init__(names, FILE, "FILE", text, required=required)
        self.kinds = kinds


def output_flag(text: str, *kinds: Suffixes, required: bool = True) -> Output:
    """-o, for a file of one of `kinds`, which `text` describes, or else a figure."""
    text += "; or a figure: .png, .pdf, .svg."
    return Output("-o --output", text, *(kinds and (*kinds, FIGURES)), required=required)


def kind_of(path: Path, *kinds: Suffixes, otherwise: str = "") -> Suffixes:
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


def velocity_suffixes() -> Suffixes:
    return tuple(suffix for one in VELOCITY_FORMATS.values() for suffix in one.suffixes)

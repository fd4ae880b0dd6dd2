"""A project: one readable, versioned file that holds all the work on a line."""

import hashlib
import json
import os
import shutil
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, count
from pathlib import Path
from typing import Any

from moveout.base import MoveoutError, NeedsInput, Progress, is_bin, objections, require, silent
from moveout.files import (
    ImportOptions,
    PathLike,
    Survey,
    geometry_files,
    lasting_options,
    line_sizes,
    open_survey,
    read_text,
    reading,
    replacing,
    require_writable,
    write_text,
)
from moveout.session.carrying import carry_work
from moveout.session.encoding import parsed
from moveout.session.project_format import FORMAT, VERSION, project_fields, project_text
from moveout.session.work import Work

SUFFIX = ".moveout"
_OPENING = f'{{\n  "format": "{FORMAT}",\n  "version": {VERSION},'.encode()


@dataclass(frozen=True)
class Project:
    """What a project file holds: the `paths` and import `options` of a line, and the `work` on it.

    `checksums` are those of the files when it was saved; `cmp` is where work stopped.

    >>> moveout.save_project("line.moveout", moveout.Project.of(survey, work))
    """

    paths: tuple[Path, ...]
    options: ImportOptions
    checksums: tuple[int, ...]
    work: Work
    cmp: int | None = None
    table_checksum: int | None = None

    def __repr__(self) -> str:
        more = f" and {len(self.paths) - 1} more" * (len(self.paths) > 1)
        return f"<Project on {self.paths[0].name}{more}: {self.work}>"

    @classmethod
    def of(cls, survey: Survey, work: Work, cmp: int | None = None) -> "Project":
        """The project that holds `work` on an open survey.

        With a line chosen in a 3-D survey, it is that of the whole survey.
        """
        if survey.line and not survey.options.line:
            work = carry_work(work, survey, survey.whole).value
            cmp = cmp if cmp is None or is_bin(cmp) else survey.bin_of(cmp)
            survey = survey.whole
        checksums, options = survey.traces.checksums, lasting_options(survey)
        return cls(survey.paths, options, checksums, work, cmp, survey.table_checksum)

    @property
    def inputs(self) -> tuple[Path, ...]:
        """Every file that the project refers to. No output may replace one."""
        tables: tuple[Path, ...] = ()
        with suppress(MoveoutError):  # The table may be missing.
            tables = geometry_files(self.options.table)
        return self._line_files + tables[1:] + self.work.layers.inputs

    @property
    def _line_files(self) -> tuple[Path, ...]:
        return self.paths + ((self.options.table,) if self.options.table else ())

    @property
    def missing(self) -> list[Path]:
        """The files of the line that are not where the project expects them."""
        return [path for path in self._line_files if not os.path.exists(path)]  # noqa: PTH110

    def relocated(self, old: Path, new: Path) -> "Project":
        """With the file `old` found at `new`, and any others that moved along with it."""

        def moved(path: Path) -> Path:
            beside = new.with_name(path.name)
            is_beside = not os.path.exists(path) and os.path.exists(beside)  # noqa: PTH110
            return new if path == old else beside if is_beside else path

        table = self.options.table and moved(self.options.table)
        options = replace(self.options, table=table)
        layers = self.work.layers
        layers = replace(layers, file=layers.file and str(moved(Path(layers.file))))
        work = replace(self.work, layers=layers)
        return replace(self, paths=tuple(map(moved, self.paths)), options=options, work=work)

    def open_survey(self, progress: Progress = silent) -> Survey:
        """The line, with a warning for each data file that has changed since the save."""
        if self.missing:
            raise NeedsInput(
                f"The project's file {self.missing[0]} is missing. Put it back, or open the "
                "project in the window and locate it.",
                "data",
            )
        survey = open_survey(self.paths, self.options, progress=progress)
        before = *self.checksums, self.table_checksum
        after = *survey.traces.checksums, survey.table_checksum
        for path, then, now in zip(self._line_files, before, after, strict=False):
            if then not in (None, now):
                survey.warnings += (
                    f"{path.name} has changed since the project was saved. Check that the picks "
                    "still fit it.",
                )
        if survey.traces.interval:
            absurd = objections(Work, vars(self.work), line_sizes(survey), survey.unit)
            kept = "The project keeps a setting that is out of range."
            survey.warnings += tuple(f"{kept} {one}" for one in absurd)
        return survey


def is_project(path: PathLike) -> bool:
    path = Path(path)
    with reading(path) as file:
        start = file.read(400).replace(b"\0", b"")
    return path.suffix.lower() == SUFFIX or f'"{FORMAT}"'.encode() in start


def project_among(paths: Sequence[PathLike]) -> Path | None:
    """The project that these files are, or None if they are traces."""
    projects = [Path(path) for path in paths if is_project(path)]
    if projects and len(paths) > 1:
        raise MoveoutError(f"{projects[0].name} names its own data files. Give it alone.")
    return projects[0] if projects else None


def save_project(path: PathLike, project: Project) -> None:
    """Write a project file, whole or not at all, and never over one of a newer format.

    >>> moveout.save_project("line.moveout", moveout.Project.of(survey, work))
    """
    stored = require_replaceable(path, project.inputs)
    text = _as_text(path, project)
    if stored < VERSION:
        _keep_beside(Path(path), stored)
    write_text(path, text)


def save_keeping_old(path: PathLike, project: Project, seen: str = "") -> tuple[str, Path | None]:
    """The fingerprint of the saved file, and where the file that it replaced is kept, if it is.

    It is not kept if it equals the new one, or has the fingerprint `seen`: that of the version
    which the caller last read or wrote. One of an older format is always kept.
    """
    path = Path(path)
    stored = require_replaceable(path, project.inputs)
    text = _as_text(path, project)
    new = hashlib.sha256(text.encode("utf-8", "backslashreplace")).hexdigest()
    is_known = stored == VERSION and fingerprint(path) in ("", seen, new)
    kept = None if is_known else _keep_beside(path, stored)
    write_text(path, text)
    return new, kept


def fingerprint(path: PathLike) -> str:
    """A digest of the file's content, or "" if there is no file."""
    if not os.path.isfile(path):  # noqa: PTH113
        return ""
    with reading(Path(path)) as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def has_changed(path: PathLike, seen: str) -> bool:
    """Whether there is a file at `path` other than the one whose fingerprint was `seen`."""
    try:
        return fingerprint(path) not in ("", seen)
    except MoveoutError:
        return True


def require_replaceable(path: PathLike, inputs: Iterable[PathLike] = ()) -> int:
    """Refuse an output that cannot be made, is an input, or is a project of a newer format.

    It gives the format of an older project that is there, and otherwise today's.
    """
    path, plain = Path(path), None
    try:
        require_writable(path, inputs)
    except OSError as error:
        raise MoveoutError(
            f"{path} cannot be written: {error.strerror or error}. Choose another place."
        ) from error
    with suppress(MoveoutError, ValueError, RecursionError):
        with reading(path) as file:  # Autosave must not parse a large project each time.
            if file.read(len(_OPENING)) == _OPENING:
                return VERSION
        plain = json.loads(read_text(path, [])) if is_project(path) else None
    if isinstance(plain, dict) and plain.get("format") == FORMAT:
        _require_known_format(path, plain, "Choose another name")
        return next((old for old in range(1, VERSION) if old == plain.get("version")), VERSION)
    return VERSION


def _require_known_format(path: Path, plain: dict[str, Any], cure: str) -> None:
    require(
        not isinstance(plain.get("version"), int | float) or plain["version"] <= VERSION,
        f"{path.name} is in project format {plain.get('version')}, and this Moveout reads up to "
        f"format {VERSION}. {cure}; the file was left as it is.",
    )


def _keep_beside(path: Path, stored: int) -> Path:
    """A copy of a file of the format `stored`: one that is there already, or else a new one."""
    content = fingerprint(path)
    tags = chain(
        [f"format-{stored}"] * (stored < VERSION), (f"old-{number}" for number in count(1))
    )
    copies = (path.with_name(f"{path.stem}.{tag}{path.suffix}") for tag in tags)
    copy = next(one for one in copies if not os.path.lexists(one) or fingerprint(one) == content)
    if not copy.exists():
        with replacing(copy) as scratch:
            shutil.copyfile(path, scratch)
            copy.touch(exist_ok=False)  # Fails if another writer has taken the name meanwhile.
    return copy


def _as_text(path: PathLike, project: Project) -> str:
    try:
        return project_text(project, Path(path).absolute().parent)
    except ValueError as error:
        raise MoveoutError(f"{Path(path).name} cannot be written: {error}.") from None


def load_project(path: PathLike) -> Project:
    """The `Project` in a file of this or any earlier format. Its traces are not opened yet.

    >>> line.save("line.moveout")
    >>> picks = moveout.load_project("line.moveout").work.picks
    """
    path = Path(path).absolute()
    damaged = f"{path.name} is not a sound Moveout project: {{}}. Correct it, or restore a copy."
    guesses: list[str] = []
    try:
        plain = parsed(read_text(path, guesses))
    except (ValueError, RecursionError) as error:
        raise MoveoutError(damaged.replace("{}", str(error))) from None
    require(
        isinstance(plain, dict) and plain.get("format") == FORMAT,
        f"{path.name} is not a Moveout project. Choose a {SUFFIX} file.",
    )
    _require_known_format(path, plain, "Update Moveout to open it")
    require(not guesses, f"{path.name} is no longer in Unicode. Save it as UTF-8 in your editor.")
    try:
        return Project(*project_fields(plain, path.parent))
    except MoveoutError as error:
        raise MoveoutError(damaged.replace("{}", str(error).rstrip("."))) from None

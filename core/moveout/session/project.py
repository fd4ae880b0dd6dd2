"""A project: one readable, versioned file that holds all the work on a line."""

import hashlib
import json
import os
import shutil
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from moveout.base import MoveoutError, NeedsInput, Progress, require, silent
from moveout.files import (
    ImportOptions,
    PathLike,
    Survey,
    open_survey,
    read_text,
    reading,
    replacing,
    require_writable,
    write_text,
)
from moveout.session.work import Work

SUFFIX, VERSION = ".moveout", 1
_FORMAT = "Moveout project"


@dataclass(frozen=True)
class Project:
    """`checksums` are those of the files when it was saved; `cmp` is where work stopped."""

    paths: tuple[Path, ...]
    options: ImportOptions
    checksums: tuple[int, ...]
    work: Work
    cmp: int | None = None
    table_checksum: int | None = None

    @classmethod
    def of(cls, survey: Survey, work: Work, cmp: int | None = None) -> "Project":
        checksums = survey.traces.checksums
        return cls(survey.paths, survey.options, checksums, work, cmp, survey.table_checksum)

    @property
    def inputs(self) -> tuple[Path, ...]:
        """Every file that the project refers to. No output may replace one."""
        return self._line_files + self.work.layers.inputs

    @property
    def _line_files(self) -> tuple[Path, ...]:
        return self.paths + ((self.options.table,) if self.options.table else ())

    @property
    def missing(self) -> list[Path]:
        return [path for path in self._line_files if not os.path.exists(path)]  # noqa: PTH110

    def relocated(self, old: Path, new: Path) -> "Project":
        """With the file `old` found at `new`, and any others that moved along with it."""

        def moved(path: Path) -> Path:
            beside = new.with_name(path.name)
            return (
                new if path == old else beside if path in self.missing and beside.exists() else path
            )

        table = self.options.table and moved(self.options.table)
        options = replace(self.options, table=table)
        return replace(self, paths=tuple(map(moved, self.paths)), options=options)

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
        return survey


def is_project(path: PathLike) -> bool:
    path = Path(path)
    with reading(path) as file:
        start = file.read(400).replace(b"\0", b"")
    return path.suffix.lower() == SUFFIX or f'"{_FORMAT}"'.encode() in start


def project_among(paths: Sequence[PathLike]) -> Path | None:
    """The project that these files are, or None if they are traces."""
    projects = [Path(path) for path in paths if is_project(path)]
    if projects and len(paths) > 1:
        raise MoveoutError(f"{projects[0].name} names its own data files. Give it alone.")
    return projects[0] if projects else None


def save_project(path: PathLike, project: Project) -> None:
    """The file is replaced whole or not at all, and never if it is of a newer format."""
    require_replaceable(path, project.inputs)
    write_text(path, _as_text(path, project))


def save_keeping_old(path: PathLike, project: Project, seen: str = "") -> tuple[str, Path | None]:
    """The fingerprint of the saved file, and where the file that it replaced is kept, if it is.

    It is not kept if it equals the new one, or has the fingerprint `seen`: that of the version
    which the caller last read or wrote.
    """
    path = Path(path)
    require_replaceable(path, project.inputs)
    text = _as_text(path, project)
    new = hashlib.sha256(text.encode("utf-8", "backslashreplace")).hexdigest()
    kept = None if fingerprint(path) in ("", seen, new) else _keep_beside(path)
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


def require_replaceable(path: PathLike, inputs: Iterable[PathLike] = ()) -> None:
    """Refuse an output that cannot be made, is an input, or is a project of a newer format."""
    path, plain = Path(path), None
    try:
        require_writable(path, inputs)
    except OSError as error:
        raise MoveoutError(
            f"{path} cannot be written: {error.strerror or error}. Choose another place."
        ) from error
    with suppress(MoveoutError, ValueError, RecursionError):
        plain = json.loads(read_text(path, [])) if is_project(path) else None
    if isinstance(plain, dict) and plain.get("format") == _FORMAT:
        _require_known_format(path, plain, "Choose another name")


def _require_known_format(path: Path, plain: dict[str, Any], cure: str) -> None:
    require(
        not isinstance(plain.get("version"), int | float) or plain["version"] <= VERSION,
        f"{path.name} is in project format {plain.get('version')}, and this Moveout reads up to "
        f"format {VERSION}. {cure}; the file was left as it is.",
    )


def _keep_beside(path: Path) -> Path:
    """A copy such as `line.old-1.moveout`: one that is there already, or else a new one."""
    content = fingerprint(path)
    copies = (path.with_name(f"{path.stem}.old-{number}{path.suffix}") for number in count(1))
    copy = next(one for one in copies if not os.path.lexists(one) or fingerprint(one) == content)
    if not copy.exists():
        with replacing(copy) as scratch:
            shutil.copyfile(path, scratch)
            copy.touch(exist_ok=False)  # Fails if another writer has taken the name meanwhile.
    return copy


def _as_text(path: PathLike, project: Project) -> str:
    from moveout.session.project_schema import Document  # pydantic is slow to import.

    folder = Path(path).absolute().parent
    data = [
        {"path": _relative(one, folder), "last_seen_at": _escape(one), "checksum": checksum}
        for one, checksum in zip(project.paths, project.checksums, strict=True)
    ]
    table = project.options.table and Path(_relative(project.options.table.absolute(), folder))
    document = Document.of(
        project.work,
        format=_FORMAT,
        version=VERSION,
        data=data,
        options=replace(project.options, table=table),
        table_last_seen_at=_escape(project.options.table.absolute())
        if project.options.table
        else "",
        table_checksum=project.table_checksum,
        cmp=project.cmp,
    )
    return _lay_out(document.model_dump(mode="json")) + "\n"


def load_project(path: PathLike) -> Project:
    from pydantic import ValidationError

    from moveout.session.project_schema import Document

    path = Path(path).absolute()
    damaged = f"{path.name} is not a sound Moveout project: {{}}. Correct it, or restore a copy."
    guesses: list[str] = []
    try:
        plain = json.loads(read_text(path, guesses), object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise MoveoutError(damaged.replace("{}", str(error))) from None
    require(
        isinstance(plain, dict) and plain.get("format") == _FORMAT,
        f"{path.name} is not a Moveout project. Choose a {SUFFIX} file.",
    )
    _require_known_format(path, plain, "Update Moveout to open it")
    require(not guesses, f"{path.name} is no longer in Unicode. Save it as UTF-8 in your editor.")
    try:
        document = Document.model_validate(plain)
        work = document.work
    except ValidationError as error:
        first = error.errors()[0]
        cause = f"{'.'.join(map(str, first['loc']))}: {first['msg'].lower()}"
        raise MoveoutError(damaged.replace("{}", cause)) from None
    except (MoveoutError, OverflowError) as error:
        raise MoveoutError(damaged.replace("{}", str(error).rstrip("."))) from None
    paths = tuple(_find(path.parent, one.path, one.last_seen_at) for one in document.data)
    table = document.options.table and _find(
        path.parent, str(document.options.table), document.table_last_seen_at
    )
    checksums = tuple(one.checksum for one in document.data)
    options = replace(document.options, table=table)
    return Project(paths, options, checksums, work, document.cmp, document.table_checksum)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON lets a repeated key replace the first, which here would lose picks unseen."""
    for key, times in Counter(key for key, _ in pairs).items():
        if times > 1:
            raise ValueError(f"{key!r} is given twice")
    return dict(pairs)


def _escape(path: Path) -> str:
    """A path as text. Bytes that are not UTF-8, and % itself, are written as %XX."""
    text = path.as_posix().replace("%", "%25")
    return "".join(f"%{ord(c) - 0xDC00:02X}" if "\udc80" <= c <= "\udcff" else c for c in text)


def _relative(path: Path, folder: Path) -> str:
    with suppress(ValueError):  # On Windows, no path leads from one drive to another.
        path = Path(os.path.relpath(path.parent.resolve(), folder.resolve())) / path.name
    return _escape(path)


def _find(folder: Path, *stored: str) -> Path:
    """The first of the stored paths that exists, so that the project or the data may move."""
    names = (unquote(text, errors="surrogateescape") for text in stored if text)
    paths = [Path(os.path.normpath(folder.resolve() / name)) for name in names]
    return next(filter(os.path.exists, paths), paths[0])


def _lay_out(value: Any, indent: str = "") -> str:
    """JSON with each CMP's picks, and each column of a horizon, on a line of its own."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        rows = (f"{inner}{json.dumps(key)}: {_lay_out(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(rows) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + _lay_out(item, inner) for item in value) + f"\n{indent}]"
    return json.dumps(value, ensure_ascii=False)

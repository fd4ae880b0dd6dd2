"""What a project file holds, and the migrations from older formats.

Beside `Header`'s keys it has one for each field of `Work`. Lengths are metres, but in `options`.
"""

import os
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import unquote

from moveout.base import require
from moveout.earth import KeptModel
from moveout.files import ImportOptions
from moveout.methods.depth_model import ModelVersion
from moveout.session.encoding import LooseText, Misfit, as_fields, as_json, parsed, restored
from moveout.session.work import KEPT_TOMOGRAPHY, Work

if TYPE_CHECKING:
    from moveout.session.project import Project

FORMAT, VERSION = "Moveout project", 2


@dataclass(frozen=True)
class _DataFile:
    path: str
    last_seen_at: str
    checksum: int


@dataclass(frozen=True)
class Header:
    """The files that a project refers to, each by a relative path and an absolute one."""

    format: str
    version: int
    data: tuple[_DataFile, ...]
    options: ImportOptions
    table_last_seen_at: str = ""
    table_checksum: int | None = None
    model_last_seen_at: str = ""
    cmp: int | None = None


def project_text(project: "Project", folder: Path) -> str:
    """The content of a project file that is to lie in `folder`."""
    work, table = project.work, project.options.table and project.options.table.absolute()
    model = Path(work.layers.file).absolute() if work.layers.file else None
    data = zip(project.paths, project.checksums, strict=True)
    header = Header(
        FORMAT,
        VERSION,
        tuple(_DataFile(_relative(path, folder), _escape(path), crc) for path, crc in data),
        replace(project.options, table=table and Path(_relative(table, folder))),
        _escape(table) if table else "",
        project.table_checksum,
        _escape(model) if model else "",
        project.cmp,
    )
    # What the file holds elsewhere is not written again.
    stored = {
        "horizons": [
            replace(one, picked_with=None) if one.picked_with == work.processing else one
            for one in work.horizons
        ],
        "tomography": as_fields(work.tomography)
        | {"kept": work.catalogue.name_of(work.tomography.kept) or None},
        "layers": replace(work.layers, file=_relative(model, folder) if model else ""),
    }
    plain = as_fields(header) | as_fields(work) | stored
    return as_json({key: item for key, item in plain.items() if key != "lines" or item}) + "\n"


def project_fields(plain: dict[str, Any], folder: Path) -> tuple[Any, ...]:
    """`Project`'s fields, from the JSON of a file of any known format that lies in `folder`."""
    version = restored(int, plain.get("version"), "version")
    require(version > 0, "version: it must be 1 or more")
    for migrate in _MIGRATIONS[version - 1 :]:
        plain = migrate(plain)
    names = {one.name for one in fields(Header)}
    header: Header = restored(Header, {key: plain[key] for key in plain.keys() & names})
    work = _work({key: item for key, item in plain.items() if key not in names})
    require(header.data and all(one.path for one in header.data), "data: it must name a file")
    paths = tuple(_find(folder, one.path, one.last_seen_at) for one in header.data)
    table = header.options.table and _find(
        folder, str(header.options.table), header.table_last_seen_at
    )
    if work.layers.file:
        model = _find(folder, work.layers.file, header.model_last_seen_at)
        is_lost = header.model_last_seen_at and not os.path.exists(model)  # noqa: PTH110
        file = _unescape(header.model_last_seen_at) if is_lost else str(model)
        work = replace(work, layers=replace(work.layers, file=file))
    checksums, options = tuple(one.checksum for one in header.data), header.options
    return paths, replace(options, table=table), checksums, work, header.cmp, header.table_checksum


def _work(plain: dict[str, Any]) -> Work:
    for key in ("picks", "horizons"):
        require(key in plain, f"the key {key!r} is missing")
    kept = restored(str | None, _pop(plain, "tomography", "kept"), "tomography.kept")
    work: Work = restored(Work, plain)
    for name, version in work.catalogue.items():
        try:
            version.origin.is_outdated(work)
        except (AttributeError, TypeError, ValueError):
            raise Misfit(f"catalogue.{name}: `made_from` must name parts of the work") from None
    if kept is None:
        return work
    spline = getattr(work.catalogue.get(kept), "spline", None)
    require(spline, f"tomography.kept: the catalogue has no tomography “{kept}”")
    return replace(work, tomography=replace(work.tomography, kept=spline))


def _pop(plain: dict[str, Any], group: str, key: str) -> Any:
    return plain[group].pop(key, None) if isinstance(plain.get(group), dict) else None


def _from_format_1(plain: dict[str, Any]) -> dict[str, Any]:
    """The kept tomography goes into the catalogue, and the model file gets its two paths.

    The inversion stays Toldi's single step, and Dix's model unconstrained, as there were then no
    others. The traces are read as they were picked on: every component together, unweighted,
    unnumbered ones as one shot, and as one line unless an inline was chosen.
    """
    plain = _lenient(plain)
    if isinstance(inversion := plain.setdefault("inversion", {}), dict):
        inversion["linear"] = True
    if isinstance(layers := plain.setdefault("layers", {}), dict):
        layers["constrained_dix"] = False
        layers.setdefault("source", "picks")
    if isinstance(options := plain.get("options"), dict):
        options |= {"component": "all", "weighting": False}
        options["one_line"] = options.get("inline") is None
        if options.get("spread"):
            options["channels"] = 0
    kept = restored(KeptModel | None, _pop(plain, "tomography", "kept"), "tomography.kept")
    if kept:
        plain["tomography"]["kept"] = KEPT_TOMOGRAPHY
        plain["catalogue"] = parsed(as_json({KEPT_TOMOGRAPHY: ModelVersion.of_tomography(kept)}))
    if file := restored(str | None, _pop(plain, "layers", "file"), "layers.file"):
        model = Path(file).absolute()
        plain["layers"]["file"] = plain["model_last_seen_at"] = _escape(model)
        data = restored(tuple[_DataFile, ...], plain.get("data"), "data")
        if data and not os.path.exists(model):  # noqa: PTH110
            with suppress(ValueError):  # It may have moved with the data.
                beside = os.path.relpath(_escape(model), Path(data[0].last_seen_at).parent)
                plain["layers"]["file"] = (Path(data[0].path).parent / beside).as_posix()
    return plain


def _lenient(plain: Any, key: str = "") -> Any:
    """Format 1 took numbers in quotes, and statics in any order, from a file edited by hand."""
    if isinstance(plain, dict):
        return {name: _lenient(item, name) for name, item in plain.items()}
    if not isinstance(plain, list):
        return LooseText(plain) if isinstance(plain, str) else plain
    items = [*map(_lenient, plain)]
    if key in ("shots", "receivers"):
        points = restored(tuple[tuple[float, float], ...], items, f"statics.{key}")
        return [*map(list, sorted(points))]
    return items


_MIGRATIONS = (_from_format_1,)
"""The first takes format 1 to format 2, and so on."""


def _escape(path: Path) -> str:
    """A path as text. Bytes that are not UTF-8, and % itself, are written as %XX."""
    text = path.as_posix().replace("%", "%25")
    return "".join(f"%{ord(c) - 0xDC00:02X}" if "\udc80" <= c <= "\udcff" else c for c in text)


def _unescape(text: str) -> str:
    name = unquote(text, errors="surrogateescape")
    require("\0" not in name, "a path cannot hold a null character")
    return str(Path(name))


def _relative(path: Path, folder: Path) -> str:
    with suppress(ValueError):  # On Windows, no path leads from one drive to another.
        path = Path(os.path.relpath(path.parent.resolve(), folder.resolve())) / path.name
    return _escape(path)


def _find(folder: Path, *stored: str) -> Path:
    """The first of the stored paths that exists, so that the project or the data may move."""
    paths = [Path(os.path.normpath(folder.resolve() / _unescape(text))) for text in stored if text]
    return next(filter(os.path.exists, paths), paths[0])

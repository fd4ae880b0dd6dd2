"""What was found in indexing a large line, kept in the user's cache folder for the next time.

An entry is a line of JSON, plain NumPy arrays and a checksum. It is named by a digest of all that
it depends on, so a stale one is never found, and goes when the folder is full.
"""

import hashlib
import json
import os
import secrets
import zlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import BinaryIO

import numpy as np
import platformdirs

from moveout.base import Array
from moveout.files.disk import reading
from moveout.files.seismic.options import ImportNotes
from moveout.files.seismic.segy.layout import FileLayout, read_at

Arrays = dict[str, Array]

FOLDER_BYTES = 2 * 2**30
LEAST_BYTES, LEAST_TRACES = 2**28, 50_000
"""A line under both is indexed in a fraction of a second."""

_SUFFIX = ".index"
_PROBES, _PROBE_BYTES = 16, 4096
_WHOLE = 0x2144DF1C
"""The CRC-32 of any bytes that end in their own CRC-32."""


def index_folder() -> Path:
    if home := os.environ.get("MOVEOUT_HOME"):
        return Path(home) / "cache" / "indexes"
    return platformdirs.user_cache_path("moveout", appauthor=False) / "indexes"


@dataclass(frozen=True)
class SavedIndex:
    """The entries of one line, as its files were when this was made. A small line has none."""

    fingerprints: tuple[object, ...] = ()

    @classmethod
    def of(cls, paths: Sequence[Path], layouts: Sequence[FileLayout]) -> "SavedIndex":
        size = sum(layout.stop - layout.start for layout in layouts)
        traces = sum((layout.stop - layout.start) // layout.stride for layout in layouts)
        is_large = size >= LEAST_BYTES or traces >= LEAST_TRACES
        return cls(tuple(map(fingerprint, paths)) if is_large else ())

    def recall(
        self, given: object, find: Callable[[ImportNotes], Arrays], notes: ImportNotes
    ) -> Arrays:
        """The result and warnings of `find`, cached under the files and the `repr` of `given`."""
        if not self.fingerprints:
            return find(notes)
        key = ascii((_program(), self.fingerprints, given)).encode()
        path, own = index_folder() / (hashlib.sha256(key).hexdigest() + _SUFFIX), ImportNotes()
        try:
            arrays = _load(path, own)
            if arrays is None:
                arrays = find(own)
                _save(path, arrays, own)
            return arrays
        finally:
            for warning in own.warnings:
                notes.warn(warning, own.ambiguous)


def fingerprint(path: Path) -> tuple[object, ...]:
    """A file's size and times, with a sample of its bytes for disks whose clocks are coarse."""
    with reading(path) as file:
        status = os.fstat(file.fileno())
        places = np.linspace(0, max(status.st_size - _PROBE_BYTES, 0), _PROBES)
        sample = zlib.crc32(b"".join(read_at(file, int(at), _PROBE_BYTES) for at in places))
    return str(path), status.st_size, status.st_mtime_ns, status.st_ctime_ns, sample


@cache
def _program() -> tuple[str, int]:
    """The release, and the reader's own text, which changes between releases too."""
    sources = b"".join(
        path.read_bytes() for path in sorted(Path(__file__).parents[2].rglob("*.py"))
    )
    try:
        return metadata.version("moveout"), zlib.crc32(sources)
    except metadata.PackageNotFoundError:
        return "", zlib.crc32(sources)


def _checksum(file: BinaryIO) -> int:
    file.seek(0)
    checksum = 0
    while block := file.read(2**20):
        checksum = zlib.crc32(block, checksum)
    return checksum


def _load(path: Path, notes: ImportNotes) -> Arrays | None:
    try:
        with path.open("rb") as file:
            if _checksum(file) != _WHOLE:
                return None
            file.seek(0)
            names, warnings, ambiguous = json.loads(file.readline())
            arrays = {name: np.load(file, allow_pickle=False) for name in names}
    except (OSError, ValueError, EOFError):
        return None
    notes.warnings, notes.ambiguous = warnings, ambiguous
    with suppress(OSError):
        os.utime(path)
    return arrays


def _save(path: Path, arrays: Arrays, notes: ImportNotes) -> None:
    """A cache that is full or cannot be written only makes the next opening slower."""
    size = sum(values.nbytes for values in arrays.values())
    if size > FOLDER_BYTES / 2:
        return
    # It has the suffix too, so that one left by a crash is cleared like any old entry.
    scratch = path.with_stem(secrets.token_hex(8))
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with scratch.open("xb+") as file:
            file.write(json.dumps([list(arrays), notes.warnings, bool(notes.ambiguous)]).encode())
            file.write(b"\n")
            for values in arrays.values():
                np.save(file, values, allow_pickle=False)
            file.write(_checksum(file).to_bytes(4, "little"))
        scratch.replace(path)
        _trim(path.parent)
    with suppress(OSError):
        scratch.unlink()


def _trim(folder: Path) -> None:
    """Delete the entries that have gone longest unused, until the rest fit."""
    entries = []
    for path in folder.glob(f"*{_SUFFIX}"):
        with suppress(OSError):  # Another process may be trimming too.
            entries.append((path.stat(), path))
    room = FOLDER_BYTES
    for status, path in sorted(entries, key=lambda entry: -entry[0].st_mtime_ns):
        room -= status.st_size
        if room < 0:
            with suppress(OSError):
                path.unlink()

"""Opening files for reading, and replacing them whole or not at all."""

import os
import re
import secrets
import shutil
import socket
import sys
import time
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from io import BufferedReader
from itertools import pairwise
from pathlib import Path

import numpy as np

from moveout.base import Array, MoveoutError, require

PathLike = str | os.PathLike[str]
# Moveout 1.0.0 did not put the machine and the process in the name.
_SCRATCH = re.compile(r"\.(?:moveout-([0-9a-f]{8})-([0-9]{1,9})-)?[0-9a-f]{12}\.part")
_WEEK = 7 * 24 * 3600


@contextmanager
def reading(path: Path) -> Iterator[BufferedReader]:
    """Open a file in binary, with the system's errors turned into ours."""
    try:
        require(
            path.is_file() or not path.exists(),
            f"{path} is a folder or a device, not a file. Choose a file.",
        )
        with path.open("rb") as file:
            yield file
    except FileNotFoundError:
        raise MoveoutError(
            f"{path} does not exist. Check the name, or put the file back if it was moved."
        ) from None
    except OSError as error:
        raise MoveoutError(
            f"{path} cannot be read: {error.strerror or error}. Check its permissions and its disk."
        ) from error


def read_records(file: BufferedReader, positions: Array, size: int) -> Array:
    """The `size` bytes at each position, `[record, byte]`. Adjoining ones are read at once.

    It raises `EOFError` if the file ends too soon.
    """
    records = np.empty((positions.size, size), np.uint8)
    breaks = np.ones(positions.size + 1, bool)
    breaks[1:-1] = positions[1:] - positions[:-1] != size
    edges, space = np.flatnonzero(breaks), records.reshape(-1).data
    parts = [space[start:stop] for start, stop in pairwise((size * edges).tolist())]
    reads, done = zip(positions[edges[:-1]].tolist(), parts, strict=True), 0
    if hasattr(os, "preadv"):  # One call to the system, where seeking and reading are two.
        descriptor = file.fileno()
        done = sum(os.preadv(descriptor, [part], position) for position, part in reads)
    else:
        for position, part in reads:
            file.seek(position)
            done += file.readinto(part)
    if done < records.size:
        raise EOFError
    return records


def require_writable(path: PathLike, inputs: Iterable[PathLike | None] = ()) -> None:
    """Refuse an output that cannot be made, or that is one of the inputs under any name."""
    path = Path(path)
    require(
        path.parent.is_dir(),
        f"{path} cannot be written: its folder does not exist. Create it, or choose another.",
    )
    require(
        path.is_file() or not path.exists(), f"{path} is a folder or a device. Give a file's name."
    )
    require(
        not path.exists() or os.access(path, os.W_OK),
        f"{path} is read-only. Choose another name, or allow writing to it.",
    )
    for source in inputs:
        with suppress(OSError):
            require(
                source is None or not path.samefile(source),
                f"{path} is one of the inputs, and is never overwritten. Choose another name.",
            )


@contextmanager
def replacing(path: PathLike, inputs: Iterable[PathLike | None] = ()) -> Iterator[Path]:
    """Yield a scratch file that takes the place of `path` once it is whole and on the disk."""
    target = Path(os.path.realpath(path))
    scratch = scratch_in(target.parent)
    try:
        require_writable(path, inputs)
        _clear_abandoned(target.parent)
        yield scratch
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
        _sync_folder(target.parent)
    except OSError as error:
        is_barred = isinstance(error, PermissionError)
        cure = "close it in any other program," if is_barred else "free some space"
        raise MoveoutError(
            f"{path} cannot be written: {error.strerror or error}. Nothing was changed; "
            f"{cure} or choose another folder."
        ) from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def scratch_in(folder: Path) -> Path:
    """A new name for a file that is not yet whole. It says which process is writing it."""
    return folder / f".moveout-{_machine()}-{os.getpid()}-{secrets.token_hex(6)}.part"


def _machine() -> str:
    """A tag shared by processes that can see each other, which those in containers cannot."""
    name = socket.gethostname()
    with suppress(OSError):
        name += str(Path("/proc/self/ns/pid").readlink())
    return f"{zlib.crc32(os.fsencode(name)):08x}"


def _clear_abandoned(folder: Path) -> None:
    """Remove the scratch files of killed processes. Where the writer is unknown, wait a week."""
    with suppress(OSError):
        for path in folder.glob(".*.part"):
            if named := _SCRATCH.fullmatch(path.name):
                with suppress(OSError):
                    is_old = time.time() - path.stat().st_mtime > _WEEK
                    if _has_ended(int(named[2])) if named[1] == _machine() else is_old:
                        path.unlink()


def _has_ended(process: int) -> bool:
    try:
        if sys.platform == "win32":  # There, `os.kill` cannot merely ask.
            import _winapi

            _winapi.CloseHandle(_winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process))
        else:
            os.kill(process, 0)
    except OSError as error:
        return not isinstance(error, PermissionError)
    return False


def _sync_folder(folder: Path) -> None:
    """Make a renaming outlast a power cut, on the systems that let a folder be opened."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def write_text(path: PathLike, text: str, inputs: Iterable[PathLike | None] = ()) -> None:
    """Write UTF-8 text, whole or not at all, and never over one of the `inputs`."""
    with replacing(path, inputs) as scratch:
        scratch.write_bytes(text.encode("utf-8", "backslashreplace"))

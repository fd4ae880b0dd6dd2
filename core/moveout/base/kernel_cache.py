"""What numba needs if its cache is to outlast an upgrade, and to work in a frozen build."""

import sys
import zlib
from functools import cache
from numbers import Number
from pathlib import Path
from typing import Any

import numpy as np

_SIGNS_OF_COMPILED_CODE = b"@kernel", b"numba.extending"


def name_for_cache(loop: Any) -> None:
    """Rename a loop so that numba's cache drops it when anything that it inlines has changed."""
    if getattr(sys, "frozen", False):
        # Here numba watches the whole program, but the path is relative to the working folder.
        loop.__code__ = loop.__code__.replace(co_filename=loop.__globals__["__file__"])
    elif borrowed := _borrowed(loop.__module__):
        loop.__qualname__ += f"_{zlib.crc32(b''.join(sorted(borrowed))):08x}"


@cache
def _borrowed(module: str) -> frozenset[bytes]:
    """What may be compiled into a module's loops from the package's other files.

    That is the text of those with compiled code, and the value of each constant, since a constant
    does not say which file it came from.
    """
    package = module.partition(".")[0] + "."
    names = {k: value for k, value in vars(sys.modules[module]).items() if not k.startswith("__")}
    found = {k.encode() + _as_bytes(value) for k, value in names.items() if _as_bytes(value)}
    imported = {getattr(value, "__module__", "") for value in names.values()}
    for other in imported - {module}:
        if str(other).startswith(package):
            source = Path(vars(sys.modules[other])["__file__"]).read_bytes()
            if any(sign in source for sign in _SIGNS_OF_COMPILED_CODE):
                found |= {source, *_borrowed(other)}
    return frozenset(found)


def _as_bytes(constant: object) -> bytes:
    """A number, an array or a tuple of them. Anything else gives nothing."""
    if isinstance(constant, tuple):
        return b"".join(map(_as_bytes, constant))
    if isinstance(constant, np.ndarray):
        return constant.tobytes()
    return f"{constant},".encode() if isinstance(constant, Number) else b""

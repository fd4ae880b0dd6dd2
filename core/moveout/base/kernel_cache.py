"""What numba needs if its cache is to outlast an upgrade, and to work in a frozen build."""

import sys
import zlib
from functools import cache
from pathlib import Path
from typing import Any

_SIGNS_OF_COMPILED_CODE = b"@kernel", b"numba.extending"


def name_for_cache(loop: Any) -> None:
    """Rename a loop so that numba's cache drops it when code that it inlines has changed."""
    if getattr(sys, "frozen", False):
        # Here numba watches the whole program, but the path is relative to the working folder.
        loop.__code__ = loop.__code__.replace(co_filename=loop.__globals__["__file__"])
    elif borrowed := _borrowed_sources(loop.__module__):
        loop.__qualname__ += f"_{zlib.crc32(b''.join(sorted(borrowed))):08x}"


@cache
def _borrowed_sources(module: str) -> frozenset[bytes]:
    """The text of the package's other files whose code may be compiled into this one's loops."""
    package = module.partition(".")[0] + "."
    imported = {getattr(value, "__module__", "") for value in vars(sys.modules[module]).values()}
    sources: set[bytes] = set()
    for other in imported - {module}:
        if str(other).startswith(package):
            source = Path(vars(sys.modules[other])["__file__"]).read_bytes()
            if any(sign in source for sign in _SIGNS_OF_COMPILED_CODE):
                sources |= {source, *_borrowed_sources(other)}
    return frozenset(sources)

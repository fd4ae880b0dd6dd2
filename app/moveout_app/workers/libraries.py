"""The slow libraries that the window starts without."""

from importlib import import_module
from threading import Lock

_NAMES = "scipy.linalg", "scipy.sparse.linalg", "scipy.spatial"
_importing = Lock()


def load_libraries() -> None:
    """Call this before any work. Two threads that import parts of SciPy at once can deadlock."""
    with _importing:
        for name in _NAMES:
            import_module(name)

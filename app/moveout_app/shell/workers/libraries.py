"""The slow libraries that the window starts without."""

from importlib import import_module
from threading import Lock

# scipy.signal is left out: it would hold up the first page, and only one lesson uses it. It cannot
# deadlock while it is the only way into the parts of SciPy that are not loaded here.
_NAMES = (
    "scipy.linalg", "scipy.sparse.linalg", "scipy.spatial", "scipy.optimize", "scipy.interpolate",
)  # fmt: skip
_importing = Lock()


def load_libraries() -> None:
    """Call this before any work. Two threads that import parts of SciPy at once can deadlock."""
    with _importing:
        for name in _NAMES:
            import_module(name)

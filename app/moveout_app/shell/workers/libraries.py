"""The slow libraries that the window starts without."""

from importlib import import_module
from threading import Lock

# scipy.signal and scipy.stats would hold up the first page, so a worker gets them from `load_scipy`
# when it needs them. Its lock is not the one below, for which the GUI thread may have to wait.
_NAMES = (
    "scipy.linalg", "scipy.sparse.linalg", "scipy.spatial", "scipy.optimize", "scipy.interpolate",
)  # fmt: skip
_importing = Lock()


def load_libraries() -> None:
    """Call this before any work. Two threads that import parts of SciPy at once can deadlock."""
    with _importing:
        for name in _NAMES:
            import_module(name)

"""The slowest parts of SciPy, which are loaded by the first computation that needs them."""

from importlib import import_module
from threading import Lock
from typing import Any, Literal

_importing = Lock()


def load_scipy(name: Literal["signal", "stats"]) -> Any:
    """That part of SciPy. They share modules, and two threads that import those can deadlock."""
    with _importing:
        return import_module(f"scipy.{name}")

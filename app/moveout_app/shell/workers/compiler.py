"""Numba's work behind the scenes: knowing when it compiles, and having it start early."""

from importlib import import_module
from typing import Any

import numpy as np
from numba.core import event

from moveout.base import Gather, Progress, Sampling


class CompileWatch(event.Listener):
    """Counts the kernels being compiled, on any thread. One read from the cache is not counted."""

    def __init__(self) -> None:
        self.running = 0
        event.register("numba:compile", self)

    def on_start(self, _: Any) -> None:
        self.running += 1

    def on_end(self, _: Any) -> None:
        self.running -= 1

    def stop(self) -> None:
        event.unregister("numba:compile", self)


def warm_up(modules: tuple[str, ...], progress: Progress) -> None:
    """Load, or on the first start compile, the kernels that every line needs, and `modules`."""
    from moveout.earth import nmo
    from moveout.methods.semblance import semblance

    gather = Gather(np.ones((4, 64)), Sampling(0, 0.004, 64), np.arange(4.0))
    for use in (semblance, nmo):
        progress(0.0)
        use(gather, 2000)
    for name in modules:
        progress(0.0)
        import_module(name)

"""Garbage is collected only on the GUI thread, since a worker could destroy a widget."""

import gc
import sys

from PySide6.QtCore import QObject, QTimer

_EVERY_MS, _TURNS_PER_AGE = 200, 12
_FLOOD = 100_000
"""So many new objects in one turn come from the compiler, and would take too long to search."""


class Collector(QObject):
    """Collects little and often. What imports and compiling leave is set aside for good."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._turn = self._modules = 0
        gc.disable()
        timer = QTimer(self, interval=_EVERY_MS)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        self._turn += 1
        if len(sys.modules) != self._modules or gc.get_count()[0] > _FLOOD:
            self._modules = len(sys.modules)
            gc.freeze()
        gc.collect(sum(self._turn % _TURNS_PER_AGE**age == 0 for age in (1, 2)))

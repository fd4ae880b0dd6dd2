"""An animation up the wavenumber axis, which dwells at each landmark."""

from collections.abc import Sequence

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

FIRST_K, LAST_K = 0.3, 10.5
_K_PER_SECOND, _DWELL, _FRAME_MS = 0.7, 1.8, 33
_LONGEST_FRAME = 0.25


class Sweep(QObject):
    """It keeps its pace by the clock, so a slow machine only shows fewer frames."""

    moved = Signal(float)
    running = Signal(bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.stops: Sequence[float] = ()
        self.k, self._rest = FIRST_K, 0.0
        self._timer, self._clock = QTimer(self, interval=_FRAME_MS), QElapsedTimer()
        self._timer.timeout.connect(self._tick)

    @property
    def is_running(self) -> bool:
        return self._timer.isActive()

    def start(self, resume: bool) -> None:
        if not resume or self.k >= LAST_K:
            self.k, self._rest = FIRST_K, _DWELL
        self._clock.start()
        self._timer.start()
        self.running.emit(True)
        self.moved.emit(self.k)

    def stop(self) -> None:
        self._timer.stop()
        self.running.emit(False)

    def advance(self, seconds: float) -> None:
        if self._rest > 0:
            self._rest -= seconds
            return
        ahead = min(stop for stop in (*self.stops, LAST_K) if stop > self.k)
        # The long waves are crowded into small k, so it starts gently.
        self.k = min(self.k + seconds * _K_PER_SECOND * min(self.k / 2, 1), ahead)
        self._rest = _DWELL if self.k == ahead else 0
        self.moved.emit(self.k)
        if self.k >= LAST_K:
            self.stop()

    def _tick(self) -> None:
        self.advance(min(self._clock.restart() / 1000, _LONGEST_FRAME))

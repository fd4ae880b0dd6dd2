"""Unsaved work is copied to a project file of its own, which outlives a crash."""

import os
import uuid
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from moveout.base import MoveoutError, job
from moveout.files import write_text
from moveout.session import SUFFIX, Project, project_text
from moveout_app.shell.workers.threads import Subscription, WorkerThread

_DELAY_MS = 1500


@dataclass(frozen=True)
class Recovery:
    """A copy of unsaved work. Its lock is held by the window that it belongs to."""

    path: Path

    def claim(self) -> QLockFile | None:
        """The lock, unless a window that is still running has it."""
        lock = QLockFile(str(self.path.with_suffix(".lock")))
        lock.setStaleLockTime(0)
        return lock if lock.tryLock(0) else None

    @property
    def origin(self) -> Path | None:
        """The project that the work belongs to, if it was ever saved."""
        with suppress(OSError):
            if name := self.path.with_suffix(".origin").read_bytes():
                return Path(os.fsdecode(name))
        return None

    @property
    def seen(self) -> str:
        """The fingerprint of that project as the work last knew it, or "" if it is unknown."""
        with suppress(OSError):
            return self.path.with_suffix(".seen").read_text("ascii", "replace")
        return ""

    def write(self, project: Project, origin: Path | None, seen: str) -> None:
        try:
            self.path.with_suffix(".origin").write_bytes(os.fsencode(origin or ""))
        except OSError as error:
            raise MoveoutError(
                f"{self.path.parent} cannot be written: {error.strerror}."
            ) from error
        # Not `save_project`, which would keep a recovered copy of an older format beside it.
        write_text(self.path, project_text(project, self.path.parent))
        with suppress(OSError):  # Last, since an old or missing one only makes the next save ask.
            self.path.with_suffix(".seen").write_text(seen, "ascii")

    def discard(self) -> None:
        for path in (self.path, *map(self.path.with_suffix, (".origin", ".seen"))):
            with suppress(OSError):
                path.unlink()


def abandoned(folder: Path) -> Iterator[tuple[Recovery, QLockFile]]:
    """The copies left by windows that crashed, each with its lock taken."""
    for path in sorted(folder.glob(f"*{SUFFIX}")):
        if lock := Recovery(path).claim():
            yield Recovery(path), lock


class Autosave(QObject):
    """`unsaved` gives the work, its project's path and fingerprint, or None when all is saved."""

    def __init__(
        self,
        parent: QObject,
        folder: Path,
        worker: WorkerThread,
        unsaved: Callable[[], tuple[Project, Path | None, str] | None],
        warn: Callable[[str], None],
    ) -> None:
        super().__init__(parent)
        with suppress(OSError):  # The first write then fails, and says so.
            folder.mkdir(parents=True, exist_ok=True)
        self._copy = Recovery(folder / f"{uuid.uuid4().hex}{SUFFIX}")
        self._lock, self._unsaved, self._warn = self._copy.claim(), unsaved, warn
        self._has_warned = False
        self._subscription = Subscription(worker, "Autosaving", lambda *_: None, self._fail)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write)

    def schedule(self) -> None:
        """Never put off a copy that is due, or steady picking would never be kept."""
        if not self._timer.isActive():
            self._timer.start()

    def write_now(self) -> Path | None:
        """Where the unsaved work now is, if there is any. This waits for no worker."""
        if unsaved := self._unsaved():
            self._copy.write(*unsaved)
        return self._copy.path if unsaved else None

    def take_over(self, copy: Recovery, lock: QLockFile) -> None:
        """Carry on with a recovered copy, so that there is no moment without one."""
        self._copy.discard()
        self._copy, self._lock = copy, lock

    def finish(self) -> None:
        """Call once the workers have stopped."""
        self._timer.stop()
        self._copy.discard()
        if self._lock:
            self._lock.unlock()

    def _write(self) -> None:
        unsaved = self._unsaved()
        self._subscription.request(
            job(Recovery.write, self._copy, *unsaved)
            if unsaved
            else job(Recovery.discard, self._copy)
        )

    def _fail(self, error: MoveoutError) -> None:
        self._subscription.reset()
        if not self._has_warned:
            self._has_warned = True
            self._warn(f"Autosave failed, so save your work often. {error}")

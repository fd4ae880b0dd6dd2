"""Whole-line work on a Dask cluster. Workers read the files themselves, by the same paths."""

import io
import math
import pickle
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import lru_cache, partial
from importlib import metadata
from itertools import islice
from pathlib import Path
from threading import Lock
from typing import Any

from moveout.base import MoveoutError, Progress, gather_mapper, keep_to_one_thread, require
from moveout.files import ImportOptions, Survey, open_survey

PATIENCE = 10.0
"""Seconds to wait for the scheduler to answer, and for it to have a worker."""
_POLL = 0.1
_LARGEST_BLOCK, _BLOCKS_PER_THREAD, _MOST_BLOCKS = 16, 8, 2000
_ON_THIS_MACHINE = "or leave out the scheduler to work on this machine"
_opening = Lock()


@contextmanager
def scheduler(address: str | None) -> Iterator[None]:
    """A `with` block whose whole-line work runs on the Dask scheduler at `address`.

    An address is like "tcp://host:8786"; with None the work stays on this machine. The connection
    is made when the first such work begins. It needs the extra `moveout[cluster]`.

    >>> with moveout.scheduler(None):
    ...     section = moveout.stack(survey, picks)
    """
    cluster = _Cluster(address) if address else None
    token = gather_mapper.set(cluster.map_gathers if cluster else None)
    try:
        yield
    finally:
        gather_mapper.reset(token)
        if cluster:
            cluster.close()


class _Cluster:
    def __init__(self, address: str) -> None:
        self._address = address
        self._client: Any = None

    def map_gathers(
        self, work: Callable[[Any], Any], items: Sequence[Any], progress: Progress
    ) -> Iterator[Any]:
        """Map over blocks of items, in order, with only a few blocks' results held at a time."""
        if len(items):
            progress(0.0)
            with self._explained():
                yield from self._map(work, items, progress)
        progress(1.0)

    def close(self) -> None:
        if self._client is not None:
            with suppress(OSError):
                self._client.close(timeout=PATIENCE)

    def _map(
        self, work: Callable[[Any], Any], items: Sequence[Any], progress: Progress
    ) -> Iterator[Any]:
        client = self._connect()
        threads = self._wait_for_workers(partial(progress, 0.0))
        size = min(math.ceil(len(items) / (_BLOCKS_PER_THREAD * threads)), _LARGEST_BLOCK)
        size = max(size, len(items) // _MOST_BLOCKS)  # Each block unpacks the picks anew.
        starts = range(0, len(items), size)
        # A task, and not scattered data, so that the scheduler can make it again if a worker dies.
        task = client.submit(bytes, _pack(work), pure=False)
        submitted = (
            client.submit(_do_block, task, _version(), _pack(items[at : at + size]), pure=False)
            for at in starts
        )
        ahead: deque[Any] = deque()
        try:
            for start in starts:
                ahead.extend(islice(submitted, 2 * threads - len(ahead)))
                yield from self._await(ahead[0], partial(progress, start / len(items)))
                ahead.popleft().release()
        finally:
            for future in (*ahead, task):
                future.release()

    def _connect(self) -> Any:
        if self._client is None:
            try:
                from distributed import Client
            except ImportError:
                raise MoveoutError(
                    "A scheduler needs Dask, which is not installed. Install Moveout with its "
                    f"extra 'cluster', {_ON_THIS_MACHINE}."
                ) from None
            try:
                self._client = Client(self._address, timeout=PATIENCE, set_as_default=False)
            except (OSError, ValueError) as error:
                raise MoveoutError(
                    f"No Dask scheduler answers at {self._address}. Start one, check the address "
                    f"(such as tcp://host:8786), {_ON_THIS_MACHINE}."
                ) from error
        return self._client

    def _wait_for_workers(self, check_cancel: Callable[[], None]) -> int:
        """The number of threads that the workers have, once there are any."""
        for _ in range(math.ceil(PATIENCE / _POLL)):
            if threads := sum(self._client.nthreads(callback_timeout=PATIENCE).values()):
                return int(threads)
            check_cancel()
            with suppress(TimeoutError):
                self._client.wait_for_workers(1, timeout=_POLL)
        raise MoveoutError(
            f"The scheduler at {self._address} has no workers. Start some, {_ON_THIS_MACHINE}."
        )

    def _await(self, future: Any, check_cancel: Callable[[], None]) -> list[Any]:
        from distributed import wait

        while True:
            check_cancel()
            with suppress(TimeoutError), self._client.as_current():
                wait(future, timeout=_POLL)
            if future.done():
                return list(future.result())
            self._wait_for_workers(check_cancel)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except ImportError as error:
            raise MoveoutError(
                f"A worker of {self._address} lacks {error.name or 'a module'}. Install the same "
                "Moveout on every worker."
            ) from error
        except (OSError, CancelledError) as error:
            raise MoveoutError(
                f"The connection to {self._address} was lost. Check that the scheduler still runs, "
                "and try again."
            ) from error
        except Exception as error:
            if type(error).__name__ != "KilledWorker":
                raise
            raise MoveoutError(
                f"Workers of {self._address} keep dying on this work, perhaps for lack of memory. "
                f"Give them more, {_ON_THIS_MACHINE}."
            ) from error


def _pack(value: Any) -> bytes:
    """The value pickled with its closures; a survey in it becomes just its paths and options."""
    import cloudpickle

    class Packer(cloudpickle.Pickler):
        def reducer_override(self, part: Any) -> Any:
            if type(part) is Survey and part.cut:
                return Survey.cut_from, (part.whole, part.cut, part.options)
            if type(part) is Survey:
                paths = tuple(map(str, part.paths))
                return _reopen, (paths, _absolute(part.options), _checksums(part))
            return super().reducer_override(part)

    packed = io.BytesIO()
    Packer(packed).dump(value)
    return packed.getvalue()


def _absolute(options: ImportOptions) -> ImportOptions:
    return replace(options, table=options.table and options.table.absolute())


def _checksums(survey: Survey) -> tuple[int, ...]:
    return *survey.traces.checksums, survey.table_checksum or 0


def _version() -> str:
    return metadata.version("moveout")


def _do_block(task: bytes, version: str, block: bytes) -> list[Any]:
    require(
        version == _version(),
        f"A worker has Moveout {_version()}, and this is {version}. Install the same on both.",
    )
    keep_to_one_thread()
    work = pickle.loads(task)
    return [work(item) for item in pickle.loads(block)]


def _reopen(paths: tuple[str, ...], options: ImportOptions, checksums: tuple[int, ...]) -> Survey:
    stamps = []
    for path in [*map(Path, paths), *filter(None, [options.table])]:
        try:
            stamps.append(path.stat().st_mtime_ns)
        except OSError as error:
            raise MoveoutError(
                f"A worker cannot see {path} ({error.strerror}). Put the data where every worker "
                f"finds it by that same path, {_ON_THIS_MACHINE}."
            ) from None
    with _opening:
        survey = _opened(paths, options, tuple(stamps))
    require(
        _checksums(survey) == checksums,
        f"A worker's {survey.name} is not the one that is open here. Give every worker the same "
        "file at the same path, or open it again if it has changed.",
    )
    return survey


@lru_cache(2)
def _opened(paths: tuple[str, ...], options: ImportOptions, stamps: tuple[int, ...]) -> Survey:
    return open_survey(paths, options)

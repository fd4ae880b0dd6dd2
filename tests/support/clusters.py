"""A real Dask cluster on the loopback address, started as the manual says."""

import json
import socket
import subprocess
import sys
import time
from pathlib import Path

QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


class Cluster:
    def __init__(self, folder):
        self.folder, self.workers, card = folder, [], folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", card)
        while not (card.exists() and card.read_text().endswith("}")):
            assert self.scheduler.poll() is None
            time.sleep(0.05)
        self.address = json.loads(card.read_text())["address"]

    def add_workers(self, count):
        from distributed import Client

        options = "--nthreads", "1", "--no-nanny", "--local-directory", self.folder
        self.workers += [self._start("worker", self.address, *options) for _ in range(count)]
        with Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(sum(one.poll() is None for one in self.workers), timeout=120)

    def stop(self):
        for process in (*self.workers, self.scheduler):
            process.kill()
            process.wait()

    def _start(self, role, *options):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *map(str, options)]
        loopback = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
        return subprocess.Popen([*command, *loopback], cwd=Path(self.folder), **QUIET)


def silent_address():
    """A port of our own, bound and not listening, with its socket to keep it so."""
    held = socket.socket()
    held.bind(("127.0.0.1", 0))
    return f"tcp://127.0.0.1:{held.getsockname()[1]}", held

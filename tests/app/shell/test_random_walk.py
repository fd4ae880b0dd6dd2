"""A seeded random walk through the window, in a process of its own so that its exit is seen."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import walker


@pytest.mark.slow
def test_a_random_walk_raises_nothing_and_exits_cleanly(line, tmp_path):
    environment = os.environ | {"MOVEOUT_HOME": str(tmp_path / "home")}
    command = sys.executable, Path(walker.__file__), "1", "500", line
    walk = subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True, text=True)
    assert walk.returncode == 0, walk.stdout[-2000:] + walk.stderr
    assert "Traceback" not in walk.stderr
    assert not (tmp_path / "home" / "moveout.log").exists()
    for step in ("Open during a job", "Close during a job", "Page Migration", "Page Tomography"):
        assert step in walk.stdout

import subprocess
import sys

import pytest

pytestmark = pytest.mark.slow

SLOW = "interpolate", "linalg", "optimize", "signal", "sparse.linalg", "spatial", "stats"
SCRIPT = """
import importlib, pathlib, sys
from scipy import fft, ndimage, sparse, special
before = set(sys.modules)
import moveout
folder = pathlib.Path(moveout.__file__).parent
for path in folder.rglob("*.py"):
    name = ".".join(path.relative_to(folder.parent).with_suffix("").parts)
    importlib.import_module(name.removesuffix(".__init__"))
print(*set(sys.modules) - before)
"""


def test_importing_the_core_loads_no_slow_part_of_scipy():
    done = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert not set(done.stdout.split()) & {f"scipy.{name}" for name in SLOW}


TWO_THREADS = """
import sys
from concurrent.futures import ThreadPoolExecutor
from moveout.base import load_scipy
from moveout_app.shell.workers.libraries import load_libraries
load_libraries()
assert not {"scipy.signal", "scipy.stats"} & set(sys.modules)
signal, stats = ThreadPoolExecutor(2).map(load_scipy, ["signal", "stats"])
assert signal.peak_widths and stats.siegelslopes
"""


def test_the_window_starts_without_the_slowest_parts_and_two_threads_can_load_them():
    done = subprocess.run([sys.executable, "-c", TWO_THREADS], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr

import subprocess
import sys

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

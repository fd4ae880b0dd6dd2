"""Run every benchmark, or those named, each in a process of its own: python run.py [NAME...]

Those of the window get a virtual screen of 1920 × 1080 if `xvfb-run` is there.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
NAMES = sorted({path.stem for path in HERE.glob("*.py")} - {"run", "harness"})
ON_SCREEN = "window", "survey_window", "lessons", "field", "laboratory"


def run(name):
    print(f"\n== {name}", flush=True)
    screen = ["xvfb-run", "-a", "-s", "-screen 0 1920x1080x24"]
    prefix = screen if name in ON_SCREEN and shutil.which("xvfb-run") else []
    paths = filter(None, [str(HERE.parent), os.environ.get("PYTHONPATH")])
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(paths)}
    return subprocess.call([*prefix, sys.executable, HERE / f"{name}.py"], env=environment)


def main(names):
    if unknown := set(names) - set(NAMES):
        sys.exit(f"There is no benchmark {unknown.pop()}. Choose from {', '.join(NAMES)}.")
    if failed := [name for name in names or NAMES if run(name)]:
        sys.exit(f"\nFailed: {', '.join(failed)}")


if __name__ == "__main__":
    main(sys.argv[1:])

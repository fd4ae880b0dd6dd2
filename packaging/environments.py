"""Fresh virtual environments, with every library at its pinned version."""

import os
import subprocess
import venv
from pathlib import Path

PACKAGING = Path(__file__).resolve().parent
ROOT = PACKAGING.parent


def outside_checkout() -> dict[str, str]:
    """The environment's variables, less those that could lead Python back to the source."""
    return {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}


def new_environment(folder: Path) -> Path:
    """Make one, and return its Python."""
    venv.create(folder, clear=True, with_pip=True, symlinks=os.name != "nt")
    return folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def pip(python: Path, command: str, *arguments: str | Path) -> None:
    # pip splits some of its paths at spaces, so this one is relative.
    options = "--quiet", "--disable-pip-version-check", "--constraint", "constraints.txt"
    subprocess.run(
        [python, "-P", "-m", "pip", command, *options, *arguments],
        cwd=PACKAGING,
        env=outside_checkout(),
        check=True,
    )

"""Set Moveout up in .venv, if need be, and run it. This needs only the standard library.

python3 packaging/start.py              opens the window on the built-in line
python3 packaging/start.py test [...]   runs the tests; further arguments go to pytest
python3 packaging/start.py test quick   runs all but the slow ones, for use while working
python3 packaging/start.py ARGUMENTS    runs `moveout ARGUMENTS`
python3 packaging/start.py oldest ...   does any of these with the oldest libraries allowed
"""

# Python 3.6 must get as far as the message that it is too old, so newer annotations are quoted.
import hashlib
import importlib.util
import os
import platform
import re
import subprocess
import sys
from itertools import chain
from pathlib import Path
from typing import Any

OLDEST_PYTHON = (3, 11)
MOST_TEST_WORKERS = 8
ROOT = Path(__file__).resolve().parents[1]
PINS = ROOT / "packaging" / "constraints.txt"
FALL_BACKS = (
    (".[dev]", "the newest versions that are built for it, in place of the tested ones"),
    (".", "without the extras and the tools for testing"),
)


class SetUpError(Exception):
    """The message says what failed, and what to do about it."""


def require_python() -> None:
    if sys.version_info[:2] < OLDEST_PYTHON:
        oldest = ".".join(map(str, OLDEST_PYTHON))
        raise SetUpError(
            f"Moveout needs Python {oldest} or newer, and this is {platform.python_version()}. "
            f"Install one, and run this script with it: python{oldest} packaging/start.py"
        )


def requirements() -> "dict[str, Any]":
    """All of the project that an installation depends on. The source is used in place."""
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    keys = "version", "dependencies", "optional-dependencies", "scripts"
    return {key: project[key] for key in keys}


def lower_bounds() -> str:
    """Pins that hold each library to the oldest version that the project allows."""
    project = requirements()
    needed = chain(project["dependencies"], *project["optional-dependencies"].values())
    bounds = (re.match(r"([\w.-]+)>=([\w.]+)", one) for one in needed)
    return "".join(f"{bound[1]}=={bound[2]}\n" for bound in bounds if bound)


def python_in(venv: Path) -> Path:
    return venv / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def succeeds(*command: "str | Path") -> bool:
    """Run a step of the set-up, keeping stdout clear for the command that follows."""
    return subprocess.call(command, cwd=ROOT, stdout=sys.stderr) == 0


def make_environment(venv: Path) -> None:
    has_pip = "import importlib.util as util; raise SystemExit(not util.find_spec('pip'))"
    if python_in(venv).exists() and succeeds(python_in(venv), "-c", has_pip):
        return
    if not all(map(importlib.util.find_spec, ("venv", "ensurepip"))):
        raise SetUpError(
            "This Python lacks its venv module. On Debian or Ubuntu, install it with: "
            f"sudo apt install python3.{sys.version_info.minor}-venv"
        )
    if not succeeds(sys.executable, "-m", "venv", venv):
        raise SetUpError(f"{venv} could not be made. Remove it, and check that {ROOT} is writable.")


def installs(venv: Path, *arguments: "str | Path") -> bool:
    options = "--quiet", "--disable-pip-version-check", "--only-binary=:all:"
    return succeeds(python_in(venv), "-m", "pip", "install", *options, *arguments)


def set_up(venv: Path, pins: str, may_fall_back: bool) -> None:
    """Install the pinned versions, or else, if it may, the newest that this system can run."""
    stamp = venv / "installed-pins"
    wanted = hashlib.sha256(repr((ROOT, pins, requirements())).encode()).hexdigest()
    if python_in(venv).exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing Moveout in {venv}. This takes a minute or two, once.", file=sys.stderr)
    make_environment(venv)
    constraints = venv / "pins.txt"
    constraints.write_text(pins, "utf-8")
    # pip splits some of its paths at spaces, so these are relative.
    is_installed = installs(venv, "--constraint", constraints.relative_to(ROOT), "-e", ".[dev]")
    for target, what in FALL_BACKS if may_fall_back else ():
        if not is_installed:
            print(f"That could not be installed on this system. Trying {what}.", file=sys.stderr)
            is_installed = installs(venv, "-e", target)
    if not is_installed:
        system = " ".join([platform.system(), platform.machine(), *platform.libc_ver()]).strip()
        raise SetUpError(
            "The installation failed, for the reason that pip gives above. Check the network and "
            "the free disk space, then run this again. If pip finds no version of a library, that "
            f"has no build for Python {platform.python_version()} on {system}: "
            "docs/installing.md lists the systems that have them all."
        )
    stamp.write_text(wanted)


def command_for(python: Path, arguments: "list[str]") -> "list[str]":
    if arguments[:1] == ["test"]:
        workers = min(max(os.cpu_count() or 2, 2), MOST_TEST_WORKERS)
        by_file = "-n", str(workers), "--dist", "loadfile", "--no-loadscope-reorder"
        chosen = (
            ["-m", "not slow", *arguments[2:]] if arguments[1:2] == ["quick"] else arguments[1:]
        )
        return [str(python), "-m", "pytest", *by_file, *chosen]
    # -P keeps the user's folder, which may hold a signal.py of their own, off the import path.
    return [str(python), "-P", "-m", "moveout_app.cli", *(arguments or ["demo"])]


def main(arguments: "list[str]") -> int:
    try:
        require_python()
        if arguments[:1] == ["oldest"]:
            venv, arguments = ROOT / ".venv-oldest", arguments[1:]
            set_up(venv, lower_bounds(), may_fall_back=False)
        else:
            venv = ROOT / ".venv"
            # CI must test the pins, and not pass on other versions when one of those is broken.
            set_up(venv, PINS.read_text("utf-8"), may_fall_back=os.environ.get("CI") != "true")
        if arguments[:1] == ["test"]:
            os.chdir(ROOT)
        command = command_for(python_in(venv), arguments)
        if os.name == "posix":  # Signals then reach the command itself.
            os.execv(command[0], command)
        return subprocess.call(command)
    except (SetUpError, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

"""Set Moveout up in .venv, if need be, and run it. This needs only the standard library.

python3 packaging/start.py              opens the window on the built-in line
python3 packaging/start.py test [...]   runs the tests; further arguments go to pytest
python3 packaging/start.py test quick   runs all but the slow ones, for use while working
python3 packaging/start.py ARGUMENTS    runs `moveout ARGUMENTS`
"""

# Python 3.6 must get as far as the message that it is too old, so newer annotations are quoted.
import hashlib
import importlib.util
import os
import platform
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
MOST_TEST_WORKERS = 8
ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PINS = ROOT / "packaging" / "constraints.txt"
STAMP = VENV / "installed-pins"


class SetUpError(Exception):
    """The message says what failed, and what to do about it."""


def require_python() -> None:
    if sys.version_info[:2] < OLDEST_PYTHON:
        oldest = ".".join(map(str, OLDEST_PYTHON))
        raise SetUpError(
            f"Moveout needs Python {oldest} or newer, and this is {platform.python_version()}. "
            f"Install one, and run this script with it: python{oldest} packaging/start.py"
        )


def fingerprint() -> str:
    """All that an installation depends on. The source is not part of it: it is used in place."""
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    keys = "version", "dependencies", "optional-dependencies", "scripts"
    needs = [project.get(key) for key in keys]
    return hashlib.sha256(repr((ROOT, PINS.read_text("utf-8"), needs)).encode()).hexdigest()


def succeeds(*command: "str | Path") -> bool:
    """Run a step of the set-up, keeping stdout clear for the command that follows."""
    return subprocess.call(command, cwd=ROOT, stdout=sys.stderr) == 0


def make_environment() -> None:
    has_pip = "import importlib.util as util; raise SystemExit(not util.find_spec('pip'))"
    if PYTHON.exists() and succeeds(PYTHON, "-c", has_pip):
        return
    if not all(map(importlib.util.find_spec, ("venv", "ensurepip"))):
        raise SetUpError(
            "This Python lacks its venv module. On Debian or Ubuntu, install it with: "
            f"sudo apt install python3.{sys.version_info.minor}-venv"
        )
    if not succeeds(sys.executable, "-m", "venv", VENV):
        raise SetUpError(f"{VENV} could not be made. Remove it, and check that {ROOT} is writable.")


def set_up() -> None:
    wanted = fingerprint()
    if PYTHON.exists() and STAMP.exists() and STAMP.read_text() == wanted:
        return
    print(f"Installing Moveout in {VENV}. This takes a minute or two, once.", file=sys.stderr)
    make_environment()
    pip = "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--only-binary=:all:"
    # pip splits some of its paths at spaces, so these are relative.
    if not succeeds(PYTHON, *pip, "--constraint", PINS.relative_to(ROOT), "--editable", ".[dev]"):
        raise SetUpError(
            "The installation failed, for the reason that pip gives above. Check the network and "
            "the free disk space, then run this again. If a package has no build for this Python, "
            f"remove {VENV} and use an older one."
        )
    STAMP.write_text(wanted)


def command_for(arguments: "list[str]") -> "list[str]":
    if arguments[:1] == ["test"]:
        workers = min(max(os.cpu_count() or 2, 2), MOST_TEST_WORKERS)
        by_file = "-n", str(workers), "--dist", "loadfile"
        chosen = (
            ["-m", "not slow", *arguments[2:]] if arguments[1:2] == ["quick"] else arguments[1:]
        )
        return [str(PYTHON), "-m", "pytest", *by_file, *chosen]
    # -P keeps the user's folder, which may hold a signal.py of their own, off the import path.
    return [str(PYTHON), "-P", "-m", "moveout_app.cli", *(arguments or ["demo"])]


def main(arguments: "list[str]") -> int:
    try:
        require_python()
        set_up()
        if arguments[:1] == ["test"]:
            os.chdir(ROOT)
        command = command_for(arguments)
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

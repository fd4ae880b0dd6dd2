"""Try Moveout as a user would get it, outside the checkout. This is for Linux, and takes minutes.

xvfb-run -a python3 packaging/check_install.py FOLDER               a wheel and a git URL, of HEAD
xvfb-run -a python3 packaging/check_install.py FOLDER APPLICATION   what freeze.py built

It needs git, xdotool and ImageMagick. The screenshots and figures are left in FOLDER.
"""

import argparse
import os
import re
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from environments import ROOT, new_environment, outside_checkout, pip

PATIENCE_SECONDS = 600
# A spectrum has a colour map. An empty window has greys and a few accents.
LEAST_COLOURS = 1500
FIGURES = {".png": b"\x89PNG", ".pdf": b"%PDF", ".svg": b"<?xml"}
QT_SYSTEM_LIBRARIES = (
    "libEGL.so.1", "libGL.so.1", "libX11.so.6", "libdbus-1.so.3", "libfontconfig.so.1",
    "libfreetype.so.6", "libglib-2.0.so.0", "libxcb.so.1", "libxkbcommon.so.0",
)  # fmt: skip
# Root may write to read-only files, unless it gives that right up.
AS_A_USER = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]


class CheckError(Exception):
    """The installation does not do what it should."""


def expect(holds: object, otherwise: str) -> None:
    if not holds:
        raise CheckError(otherwise)


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout.strip()


class Trial:
    """One installation, run by a new user whose home and results are in `folder`."""

    def __init__(self, program: Path, folder: Path) -> None:
        self.folder, self.home = folder, folder / "home"
        self.home.mkdir(parents=True)
        self.command: list[str | Path] = [*(AS_A_USER if os.geteuid() == 0 else ()), program]
        own = "XDG_", "NUMBA_", "MOVEOUT_", "QT_", "MPL", "WAYLAND_"
        self.environment = {k: v for k, v in outside_checkout().items() if not k.startswith(own)}
        self.environment["HOME"] = str(self.home)

    def open_demo(self) -> None:
        picture = self.folder / "demo.png"
        with subprocess.Popen([*self.command, "demo"], cwd=self.home, env=self.environment) as app:

            def wait_for(found: Callable[[], str]) -> str:
                deadline = time.monotonic() + PATIENCE_SECONDS
                while not (answer := found()):
                    expect(app.poll() is None, "The window closed by itself.")
                    expect(time.monotonic() < deadline, f"The demo was never drawn: see {picture}.")
                    time.sleep(2)
                return answer

            def drawn() -> str:
                output_of("import", "-window", window, picture)
                colours = output_of("identify", "-format", "%k", picture)
                return colours if int(colours or 0) >= LEAST_COLOURS else ""

            try:
                search = "search", "--all", "--pid", str(app.pid), "--name", "^demo"
                window = wait_for(lambda: output_of("xdotool", *search))
                wait_for(drawn)
                output_of("xdotool", "windowfocus", "--sync", window, "key", "ctrl+q")
                expect(app.wait(PATIENCE_SECONDS) == 0, "The window did not quit cleanly.")
            finally:
                app.kill()
        expect(not any(self.home.rglob("moveout.log")), f"An error was logged in {self.home}.")

    def run_without_qt(self, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
        """With no display, in a new folder, and with empty files for Qt's system libraries."""
        with TemporaryDirectory() as scratch:
            for name in QT_SYSTEM_LIBRARIES:
                Path(scratch, name).touch()
            environment = {k: v for k, v in self.environment.items() if k != "DISPLAY"}
            environment |= {"LD_LIBRARY_PATH": scratch, "NUMBA_DEBUG_CACHE": "1"}
            environment |= {"QT_QPA_PLATFORM": "offscreen"}
            return subprocess.run(
                [*self.command, *arguments], cwd=scratch, env=environment, capture_output=True,
                text=True, timeout=PATIENCE_SECONDS, check=False,
            )  # fmt: skip

    def invert(self) -> None:
        expect(self.run_without_qt("demo").returncode, "Qt could be loaded after all.")
        line = next(self.home.rglob("demo.sgy"))
        for number, (suffix, start) in enumerate(FIGURES.items()):
            figure = self.folder / f"model{suffix}"
            done = self.run_without_qt("invert", line, "--time=0.49", "--time=0.87", "-o", figure)
            expect(done.returncode == 0, f"invert failed: {done.stderr}")
            expect(figure.read_bytes().startswith(start), f"{figure} is not a figure.")
            cached = set(re.findall(r"\[cache\] data (loaded|saved)", done.stdout))
            expect(number == 0 or cached == {"loaded"}, "A second run compiled its kernels again.")


def check(program: Path, folder: Path, keeps_kernels_at_home: bool) -> None:
    trial = Trial(program, folder)
    trial.open_demo()
    trial.invert()
    is_at_home = any(trial.home.rglob("*.nbc"))
    expect(is_at_home == keeps_kernels_at_home, "The compiled kernels are in the wrong place.")
    print(f"Passed: {folder}", flush=True)


def check_wheel(scratch: Path, folder: Path) -> None:
    """The installation is read-only, as one shared by many users is."""
    subprocess.run(["git", "clone", "--quiet", ROOT, scratch / "clone"], check=True)
    python = new_environment(scratch / "wheel")
    pip(python, "wheel", "--no-deps", "--wheel-dir", scratch, scratch / "clone")
    pip(python, "install", *scratch.glob("*.whl"))
    subprocess.run(["chmod", "-R", "a-w", scratch / "wheel"], check=True)
    try:
        check(python.with_name("moveout"), folder / "wheel", keeps_kernels_at_home=True)
    finally:
        subprocess.run(["chmod", "-R", "u+w", scratch / "wheel"], check=True)


def check_git_url(scratch: Path, folder: Path) -> None:
    python = new_environment(scratch / "git")
    pip(python, "install", f"git+{ROOT.as_uri()}")
    check(python.with_name("moveout"), folder / "git", keeps_kernels_at_home=False)


def main() -> None:
    parser = argparse.ArgumentParser(description="Try Moveout as a user would get it.")
    parser.add_argument("folder", type=Path, help="A new folder, for screenshots and figures.")
    parser.add_argument("application", type=Path, nargs="?", help="A frozen build's folder.")
    given = parser.parse_args()
    folder = given.folder.resolve()
    try:
        expect(os.environ.get("DISPLAY"), "The window needs a display. Run this with xvfb-run.")
        folder.mkdir(parents=True)
        if given.application:
            program = given.application.resolve() / "moveout"
            check(program, folder / "frozen", keeps_kernels_at_home=True)
        else:
            with TemporaryDirectory(prefix="moveout-check-") as scratch:
                check_wheel(Path(scratch), folder)
                check_git_url(Path(scratch), folder)
    except (CheckError, OSError, subprocess.SubprocessError) as error:
        sys.exit(f"Failed: {error}")


if __name__ == "__main__":
    main()

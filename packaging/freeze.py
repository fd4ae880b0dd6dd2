"""Build Moveout as a folder that runs without Python. This needs only the standard library.

python3 packaging/freeze.py FOLDER    writes the application to FOLDER/moveout
"""

import argparse
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from environments import PACKAGING, ROOT, new_environment, outside_checkout, pip


def freeze(folder: Path) -> None:
    """A fresh environment keeps out whatever else is installed, which PyInstaller might take."""
    with TemporaryDirectory(prefix="moveout-freeze-") as scratch:
        python = new_environment(Path(scratch, "venv"))
        pip(python, "install", "--requirement", "freeze-requirements.txt", ROOT)
        options = "--log-level=WARN", f"--distpath={folder}", "--workpath=work"
        subprocess.run(
            [python, "-B", "-m", "PyInstaller", *options, PACKAGING / "moveout.spec"],
            cwd=scratch,
            env=outside_checkout(),
            check=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description="Build Moveout so that it runs without Python.")
    parser.add_argument("folder", type=Path, help="The application is written to FOLDER/moveout.")
    folder = parser.parse_args().folder.resolve()
    if (folder / "moveout").exists():
        parser.error(f"{folder / 'moveout'} exists. Remove it, or choose another folder.")
    try:
        freeze(folder)
    except subprocess.CalledProcessError:
        sys.exit("The build failed, for the reason given above.")
    print(f"Built {folder / 'moveout'}.")


if __name__ == "__main__":
    main()

"""What Qt needs of a Linux system. Qt aborts without it, so it is checked before Qt is loaded."""

import ctypes
import importlib.util
import os
import re
import shutil
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

from moveout.base import require

_WIDGETS, _XCB_PLUGIN = "lib/libQt6Widgets.so.6", "plugins/platforms/libqxcb.so"
_IRREGULAR_PACKAGES = {
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libz.so.1": "zlib1g",
}


def require_desktop(environment: Mapping[str, str]) -> None:
    display, has_wayland = environment.get("DISPLAY", ""), environment.get("WAYLAND_DISPLAY")
    chosen = environment.get("QT_QPA_PLATFORM") or ("wayland" if has_wayland else "xcb")
    platforms = [entry.partition(":")[0] for entry in chosen.split(";")]
    # Qt tries each in turn, so X11 is needed only if there is no other.
    uses_x11 = [name for name in platforms if has_wayland or "wayland" not in name] == ["xcb"]
    require(
        display or not uses_x11,
        "The window needs a display, and DISPLAY is not set. Run this on a desktop or through "
        "'ssh -X', or use the commands, which need none: see 'moveout --help'.",
    )
    folder = qt_folder()
    needed = [_WIDGETS, _XCB_PLUGIN] if uses_x11 else [_WIDGETS]
    missing = missing_libraries([folder / name for name in needed]) if folder else []
    require(
        not missing,
        f"The window needs system libraries that are missing: {', '.join(missing)}. On Debian or "
        f"Ubuntu, install them with: sudo apt install {' '.join(debian_packages(missing))}",
    )
    require(
        not uses_x11 or display_answers(display),
        f"The window needs a display, and DISPLAY names '{display}', which does not answer or "
        "refuses you. Log in to the desktop or 'ssh -X' again, or use the commands, which need "
        "none: see 'moveout --help'.",
    )


def display_answers(display: str) -> bool:
    """Connect as Qt is about to. True if there is no way to ask.

    The connection is left open, since a server may reset or exit when its only client leaves.
    """
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError:
        return True
    xcb.xcb_connect.restype = ctypes.c_void_p
    screen = ctypes.c_int()
    connection = xcb.xcb_connect(os.fsencode(display), ctypes.byref(screen))
    return not xcb.xcb_connection_has_error(ctypes.c_void_p(connection))


def qt_folder() -> Path | None:
    found = importlib.util.find_spec("PySide6")
    return Path(found.origin).parent / "Qt" if found and found.origin else None


def missing_libraries(binaries: Sequence[Path]) -> list[str]:
    """The shared libraries that the loader cannot find; none if there is no way to ask it."""
    present, ldd = [path for path in binaries if path.exists()], shutil.which("ldd")
    if not (present and ldd):
        return []
    listing = subprocess.run(
        [ldd, *present], capture_output=True, env={**os.environ, "LC_ALL": "C"}, check=False
    ).stdout.decode(errors="replace")
    return sorted(set(re.findall(r"(\S+) => not found", listing)))


def debian_packages(libraries: Sequence[str]) -> list[str]:
    return sorted({_IRREGULAR_PACKAGES.get(name) or _package(name) for name in libraries})


def _package(library: str) -> str:
    """Debian's rule: the name and the version, with a hyphen where two digits would meet."""
    name, _, version = library.lower().partition(".so.")
    return f"{name}-{version}" if name[-1].isdigit() else f"{name}{version}"

"""Leaves out of a frozen build the parts of Qt that Moveout never uses, and their libraries."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import PurePath

Entry = tuple[str, str, str]
"""PyInstaller's record of a file: its path in the build, its source, and its kind."""

# The other platforms, formats and themes are for embedded devices, photographs, or all of GTK.
_PLUGINS = (
    "platforms/*cocoa*", "platforms/*offscreen*", "platforms/*wayland*", "platforms/*windows*",
    "platforms/*xcb*", "platforminputcontexts/*compose*", "platforminputcontexts/*ibus*",
    "platformthemes/*portal*", "iconengines/*svg*", "imageformats/*svg*",
    "wayland-decoration-client/*", "wayland-shell-integration/*xdg*",
)  # fmt: skip


def pruned(entries: Sequence[Entry], links: Callable[[str], Iterable[str]]) -> list[Entry]:
    """`links` gives the names of the libraries that a binary file is linked to."""
    wanted = [entry for entry in entries if _is_wanted(PurePath(entry[0]))]
    spare = {PurePath(entry[0]).name: entry for entry in wanted if _is_only_linked(entry)}
    waiting = [e for e in wanted if e[2] in ("BINARY", "EXTENSION") and not _is_only_linked(e)]
    while waiting:
        linked = {PurePath(name).name for name in links(waiting.pop()[1])}
        waiting += [spare.pop(name) for name in linked & spare.keys()]
    # By name, so that the symbolic links to a library go with it.
    return [entry for entry in wanted if PurePath(entry[0]).name not in spare]


def _is_wanted(path: PurePath) -> bool:
    if path.parts[0] == "PySide6" and "plugins" in path.parts:
        return any(map(path.match, _PLUGINS))
    is_translation = path.parts[0] == "PySide6" and "translations" in path.parts
    return not is_translation and path.name != "direct_url.json"  # It names the builder's folder.


def _is_only_linked(entry: Entry) -> bool:
    """A library of Qt's or the system's, which nothing loads by name."""
    path = PurePath(entry[0])
    is_shared = len(path.parts) == 1 or path.parent == PurePath("PySide6/Qt/lib")
    return entry[2] == "BINARY" and is_shared and "python" not in path.name.lower()

"""What is kept for the user between runs: preferences, recent files and the built-in line."""

import json
import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import platformdirs
from PySide6.QtCore import QByteArray

from moveout.base import MoveoutError
from moveout.files import replacing
from moveout_app.shell.state.state import View

_MOST_RECENT = 8
_SWITCHES = "wiggle", "level", "slowness_axis", "normalise", "contours", "snap"
_SHARES = "clip", "panel_clip"
_disk = ThreadPoolExecutor(1)
"""Reads and writes in turn, so that a read finds all that was set before it."""


class _Preferences:
    """Texts by name, in a JSON file. One that is missing or damaged is empty.

    A thread does the writing, since a busy disk would freeze the window, as it does with QSettings.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        self._texts = _disk.submit(self._stored).result()

    def __getitem__(self, name: str) -> str:
        return self._texts.get(name, "")

    def __setitem__(self, name: str, text: str) -> None:
        if text != self[name]:
            self._texts[name] = text
            _disk.submit(self._store, name, text)

    def starting(self, prefix: str) -> dict[str, str]:
        """Those whose names start so, by the rest of their names."""
        found = (name for name, text in self._texts.items() if text and name.startswith(prefix))
        return {name.removeprefix(prefix): self[name] for name in found}

    def _store(self, name: str, text: str) -> None:
        texts = self._stored() | {name: text}  # Another window may have written too.
        with suppress(OSError, MoveoutError):  # They then last as long as the window.
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with replacing(self._path) as scratch:
                scratch.write_text(json.dumps(texts, indent=2), "utf-8")

    def _stored(self) -> dict[str, str]:
        with suppress(OSError, ValueError):
            if isinstance(found := json.loads(self._path.read_bytes()), dict):
                return {name: text for name, text in found.items() if isinstance(text, str)}
        return {}


class Home:
    def __init__(self, folder: Path | None = None) -> None:
        folder = folder or Path(
            os.environ.get("MOVEOUT_HOME") or platformdirs.user_data_dir("moveout", appauthor=False)
        )
        self.recovery, self.demo = folder / "recovery", folder / "demo"
        self.log = folder / "moveout.log"
        self._kept = _Preferences(folder / "settings.json")

    @property
    def theme(self) -> str:
        return self._kept["theme"]

    @theme.setter
    def theme(self, name: str) -> None:
        self._kept["theme"] = name

    @property
    def scheduler(self) -> str:
        return self._kept["scheduler"]

    @scheduler.setter
    def scheduler(self, address: str) -> None:
        self._kept["scheduler"] = address

    @property
    def view(self) -> View:
        """The display settings. One that is missing or damaged has its default."""
        view = View()
        for name in (*_SWITCHES, *_SHARES):
            with suppress(ValueError, MoveoutError):
                value = float(self._kept[f"view/{name}"])
                changes: dict[str, Any] = {name: bool(value) if name in _SWITCHES else value}
                view = replace(view, **changes)
        return view

    @view.setter
    def view(self, view: View) -> None:
        for name in (*_SWITCHES, *_SHARES):
            self._kept[f"view/{name}"] = str(float(getattr(view, name)))

    @property
    def recent(self) -> list[tuple[Path, ...]]:
        """Newest first. A line that is split over several files is one entry."""
        entries = self._kept["recent"].split("\n\n")
        return [tuple(map(Path, entry.split("\n"))) for entry in entries if entry]

    @property
    def geometry(self) -> QByteArray:
        """The window's place on the screen. It is empty if none is kept."""
        return QByteArray.fromHex(self._kept["layouts/window"].encode())

    @geometry.setter
    def geometry(self, geometry: QByteArray) -> None:
        self._kept["layouts/window"] = geometry.data().hex()

    def texts_under(self, heading: str) -> dict[str, str]:
        """By name, as `keep_text` was given them."""
        return self._kept.starting(f"{heading}/")

    def keep_text(self, heading: str, name: str, text: str) -> None:
        """An empty text forgets the name."""
        self._kept[f"{heading}/{name}"] = text

    def finish(self) -> None:
        """Wait until all is written."""
        _disk.submit(lambda: None).result()

    def remember(self, paths: tuple[Path, ...]) -> None:
        entries = [paths, *(other for other in self.recent if other != paths)][:_MOST_RECENT]
        self._kept["recent"] = "\n\n".join("\n".join(map(str, entry)) for entry in entries)

"""What is kept for the user between runs: preferences, recent files and the built-in line."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any

import platformdirs
from PySide6.QtCore import QByteArray, QSettings

from moveout_app.state.state import View

_MOST_RECENT = 8
_SWITCHES = "wiggle", "level", "slowness_axis", "normalise", "contours", "snap"
_SHARES = "clip", "panel_clip"


class Home:
    def __init__(self, folder: Path | None = None) -> None:
        folder = folder or Path(
            os.environ.get("MOVEOUT_HOME") or platformdirs.user_data_dir("moveout", appauthor=False)
        )
        self.recovery, self.demo = folder / "recovery", folder / "demo"
        self.log = folder / "moveout.log"
        self._settings = QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat)

    @property
    def theme(self) -> str:
        return str(self._settings.value("theme", ""))

    @theme.setter
    def theme(self, name: str) -> None:
        self._settings.setValue("theme", name)

    @property
    def scheduler(self) -> str:
        return str(self._settings.value("scheduler", ""))

    @scheduler.setter
    def scheduler(self, address: str) -> None:
        self._settings.setValue("scheduler", address)

    @property
    def view(self) -> View:
        """The display settings. One that is missing or damaged has its default."""
        kept: dict[str, Any] = {}
        for name in (*_SWITCHES, *_SHARES):
            with suppress(ValueError):
                value = float(str(self._settings.value(f"view/{name}")))
                if name in _SWITCHES:
                    kept[name] = bool(value)
                elif 0 < value <= 1:
                    kept[name] = value
        return View(**kept)

    @view.setter
    def view(self, view: View) -> None:
        for name in (*_SWITCHES, *_SHARES):
            self._settings.setValue(f"view/{name}", str(float(getattr(view, name))))

    @property
    def recent(self) -> list[tuple[Path, ...]]:
        """Newest first. A line that is split over several files is one entry."""
        entries = str(self._settings.value("recent", "")).split("\n\n")
        return [tuple(map(Path, entry.split("\n"))) for entry in entries if entry]

    def layout(self, name: str) -> QByteArray:
        """Empty if none is kept."""
        kept = self._settings.value(f"layouts/{name}")
        return kept if isinstance(kept, QByteArray) else QByteArray()

    def keep_layout(self, name: str, layout: QByteArray) -> None:
        self._settings.setValue(f"layouts/{name}", layout)
        self._settings.sync()

    def remember(self, paths: tuple[Path, ...]) -> None:
        entries = [paths, *(other for other in self.recent if other != paths)][:_MOST_RECENT]
        self._settings.setValue("recent", "\n\n".join("\n".join(map(str, e)) for e in entries))
        self._settings.sync()

"""Preferences outlast the window, and damage to them costs nothing else."""

from pathlib import Path

import pytest
from PySide6.QtCore import QByteArray

from moveout_app.shell.state.state import View
from moveout_app.shell.window.home import Home

LINE = Path("línea 1.sgy"), Path("not utf-8 \udcff.sgy")


def test_two_windows_keep_each_others_changes(tmp_path):
    first, second = Home(tmp_path), Home(tmp_path)
    first.remember(LINE)
    second.geometry = QByteArray(b"\0\xff")
    first.theme = "Dark"
    later = Home(tmp_path)
    assert (later.recent, later.geometry.data(), later.theme) == ([LINE], b"\0\xff", "Dark")


@pytest.mark.parametrize(
    "damage",
    [
        b"",
        b'{"theme": "Da',
        b"\xff\0",
        b"[]",
        b'{"view/clip": "7"}',
        b'{"recent": 1, "layouts/window": "z"}',
    ],
)
def test_damaged_preferences_give_the_defaults_and_are_mended(tmp_path, damage):
    (tmp_path / "settings.json").write_bytes(damage)
    home = Home(tmp_path)
    assert (home.recent, home.view, home.theme, home.geometry.size()) == ([], View(), "", 0)
    home.remember(LINE)
    assert Home(tmp_path).recent == [LINE]


def test_with_nowhere_to_write_they_last_as_long_as_the_window(tmp_path):
    (tmp_path / "a file").touch()
    home = Home(tmp_path / "a file")
    home.remember(LINE)
    assert home.recent == [LINE]

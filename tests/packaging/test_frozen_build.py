"""What the frozen build leaves out, and the notices that it writes for the rest."""

import ctypes.util
import os
import re
from pathlib import Path

import click
import pytest
import segyio

pytestmark = pytest.mark.slow

on_debian = pytest.mark.skipif(
    not Path("/var/lib/dpkg/status").exists(), reason="Licence texts are taken from Debian's."
)


def test_an_unused_plugin_goes_with_the_libraries_that_only_it_needs(script):
    links = {
        "PySide6/QtGui.abi3.so": ["libQt6Gui.so.6"],
        "PySide6/Qt/lib/libQt6Gui.so.6": ["libpng.so.16"],
        "PySide6/Qt/plugins/platforms/libqxcb.so": ["libQt6Gui.so.6"],
        "libpng.so.16": [],
        "libpython3.11.so.1.0": [],
        "llvmlite/binding/libllvmlite.so": [],
    }
    unused = {
        "PySide6/Qt/plugins/platforms/libqvnc.so": ["libQt6Network.so.6", "libQt6Gui.so.6"],
        "PySide6/Qt/lib/libQt6Network.so.6": ["libkrb5.so.3"],
        "libkrb5.so.3": [],
    }
    entries = [(name, name, "BINARY") for name in links | unused]
    entries.append(("libQt6Network.so.6", "PySide6/Qt/lib/libQt6Network.so.6", "SYMLINK"))
    kept = script("pruning").pruned(entries, (links | unused).get)
    assert [name for name, _, _ in kept] == list(links)


@on_debian
def test_notices_name_what_is_bundled_with_its_licence_text_and_nothing_else(script, tmp_path):
    zlib = next(Path("/usr/lib").glob(f"*/{ctypes.util.find_library('z')}"))
    bundled = [zlib, *(Path(module.__file__) for module in (click, segyio, os))]
    script("notices").write_notices(bundled, tmp_path)
    texts = {
        folder.name: "".join(path.read_text("utf-8") for path in folder.iterdir())
        for folder in (tmp_path / "licenses").iterdir()
    }
    listing = (tmp_path / "THIRD-PARTY-NOTICES.txt").read_text("utf-8")
    assert re.findall(r"(\S+) \S+\n +Licence:", listing) == ["click", "Python", "segyio", "zlib1g"]
    assert "apt-get source zlib=" in listing
    assert "Pallets" in texts["click"]
    assert "Mark Adler" in texts["zlib1g"]
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in texts["segyio"]
    assert "GNU GENERAL PUBLIC LICENSE" in texts["segyio"]


def test_a_file_of_unknown_origin_stops_the_build(script, tmp_path):
    notices = script("notices")
    with pytest.raises(notices.NoticeError, match=r"libstray\.so is bundled.*licence is unknown"):
        notices.write_notices([tmp_path / "libstray.so"], tmp_path)


def test_a_missing_licence_text_stops_the_build(script, tmp_path, monkeypatch):
    notices = script("notices")
    monkeypatch.setattr(notices, "COMMON_TEXTS", tmp_path)
    with pytest.raises(notices.NoticeError, match="licence text of segyio"):
        notices.write_notices([Path(segyio.__file__)], tmp_path)

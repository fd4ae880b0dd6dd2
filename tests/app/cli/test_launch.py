import shutil
import sys
from types import SimpleNamespace

import pytest

from moveout import HeaderBytes, ImportOptions, MoveoutError, Spread, Unit
from moveout_app.cli import desktop

on_linux = pytest.mark.skipif(
    sys.platform != "linux" or not shutil.which("ldd"), reason="Only Linux is checked."
)


@pytest.fixture
def opened(monkeypatch):
    """The arguments with which the window was opened."""
    calls = []
    window = SimpleNamespace(run=lambda *arguments: calls.append(arguments) or 7)
    monkeypatch.setitem(sys.modules, "moveout_app.shell.window.application", window)
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    return calls


def test_the_window_opens_empty_or_on_the_demo_and_gives_the_exit_code(invoke, opened):
    assert invoke()[0] == invoke("demo")[0] == invoke("demo --3d")[0] == 7
    demos = (False, False), (True, False), (True, True)
    assert opened == [((), ImportOptions(), *demo) for demo in demos]


def test_files_and_import_flags_reach_the_window(invoke, opened, segy, true_picks):
    invoke("--unit ft", segy, true_picks, "--spread -100,25,50 --byte source-x=181 --rebin")
    options = ImportOptions(
        unit=Unit.FOOT, spread=Spread(-100, 25, 50), rebin=True,
        header_bytes=HeaderBytes(source_x=181),
    )  # fmt: skip
    assert opened == [((segy, true_picks), options, False, False)]


def test_a_missing_file_opens_no_window(refusal, opened):
    assert "absent.sgy does not exist" in refusal("absent.sgy")
    assert not opened


@on_linux
def test_no_display_is_said_in_place_of_an_abort(refusal, opened, monkeypatch):
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    assert "needs a display" in refusal("demo")
    assert not opened


@on_linux
def test_a_dead_display_is_said_in_place_of_an_abort(refusal, opened, monkeypatch):
    for name in ("QT_QPA_PLATFORM", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("DISPLAY", "nowhere")  # Not an address, so nothing is contacted.
    assert "DISPLAY names 'nowhere', which does not answer" in refusal("demo")
    assert not opened


@on_linux
@pytest.mark.parametrize(
    ("environment", "is_asked"),
    [
        ({}, True),
        ({"QT_QPA_PLATFORM": "wayland;xcb"}, True),
        ({"QT_QPA_PLATFORM": "xcb", "WAYLAND_DISPLAY": "unused"}, True),
        ({"QT_QPA_PLATFORM": "xcb;wayland", "WAYLAND_DISPLAY": "unused"}, False),
        ({"QT_QPA_PLATFORM": "offscreen"}, False),
        ({"WAYLAND_DISPLAY": "unused"}, False),
    ],
)
def test_the_display_is_tried_only_if_qt_has_no_other(monkeypatch, environment, is_asked):
    asked = []
    monkeypatch.setattr(desktop, "display_answers", lambda name: asked.append(name) or True)
    desktop.require_desktop({"DISPLAY": "mine", **environment})
    assert asked == ["mine"] * is_asked


@pytest.fixture
def plugin_lacking_a_library(tmp_path, monkeypatch):
    """Qt's own X11 plugin, changed to need a library that no system has."""
    real, name = desktop.qt_folder(), "plugins/platforms/libqxcb.so"
    (tmp_path / name).parent.mkdir(parents=True)
    (tmp_path / "lib").symlink_to(real / "lib")
    plugin = (real / name).read_bytes().replace(b"libxcb-cursor.so.0", b"libxcb-absent.so.0")
    (tmp_path / name).write_bytes(plugin)
    monkeypatch.setattr(desktop, "qt_folder", lambda: tmp_path)


@on_linux
@pytest.mark.usefixtures("plugin_lacking_a_library")
def test_a_missing_library_is_named_where_x11_is_used():
    with pytest.raises(
        MoveoutError, match=r"libxcb-absent\.so\.0.*sudo apt install libxcb-absent0"
    ):
        desktop.require_desktop({"DISPLAY": "unused"})
    desktop.require_desktop({"WAYLAND_DISPLAY": "unused"})
    desktop.require_desktop({"QT_QPA_PLATFORM": "offscreen"})


def test_libraries_are_installed_by_their_debian_names():
    libraries = [
        "libEGL.so.1", "libX11-xcb.so.1", "libdbus-1.so.3", "libglib-2.0.so.0",
        "libgthread-2.0.so.0", "libxcb-cursor.so.0", "libxkbcommon-x11.so.0",
    ]  # fmt: skip
    assert desktop.debian_packages(libraries) == [
        "libdbus-1-3", "libegl1", "libglib2.0-0", "libx11-xcb1", "libxcb-cursor0",
        "libxkbcommon-x11-0",
    ]  # fmt: skip

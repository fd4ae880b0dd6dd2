import importlib.util
import re
import shutil
import sys
import tomllib
from itertools import chain
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]


@pytest.fixture
def start(tmp_path):
    """The script, in a copy of the project's set-up files."""
    (tmp_path / "packaging").mkdir()
    for name in ("pyproject.toml", "packaging/start.py", "packaging/constraints.txt"):
        shutil.copy(ROOT / name, tmp_path / name)
    specification = importlib.util.spec_from_file_location("start", tmp_path / "packaging/start.py")
    module = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(module)
    return module


@pytest.fixture
def steps(start, monkeypatch):
    """The set-up's steps, which are recorded in place of being run."""
    taken = []

    def succeeds(*command):
        taken.append(command[2] if command[1] == "-m" else "probe")
        start.PYTHON.parent.mkdir(parents=True, exist_ok=True)
        start.PYTHON.touch()
        return True

    monkeypatch.setattr(start, "succeeds", succeeds)
    return taken


def test_it_installs_once_and_again_only_when_the_pins_change(start, steps):
    start.set_up()
    settings = start.ROOT / "pyproject.toml"
    settings.write_text(settings.read_text("utf-8") + "\n[tool.other]\nsetting = 1\n", "utf-8")
    start.set_up()
    assert steps == ["venv", "pip"]
    start.PINS.write_text(start.PINS.read_text() + "another==1.0\n")
    start.set_up()
    assert steps == ["venv", "pip", "probe", "pip"]


def test_a_failed_installation_is_said_and_not_remembered(start, steps, monkeypatch, capsys):
    recording = start.succeeds
    monkeypatch.setattr(start, "succeeds", lambda *step: recording(*step) and "pip" not in step)
    assert start.main([]) == 2
    assert "installation failed" in capsys.readouterr().err
    assert not start.STAMP.exists()


def test_an_old_python_is_told_what_to_get(start, steps, monkeypatch, capsys):
    monkeypatch.setattr(start, "OLDEST_PYTHON", (3, 99))
    assert start.main([]) == 2
    assert "needs Python 3.99 or newer" in capsys.readouterr().err
    assert not steps


def test_a_missing_venv_module_is_named_with_its_package(start, steps, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "ensurepip", None)
    assert start.main([]) == 2
    assert f"sudo apt install python3.{sys.version_info.minor}-venv" in capsys.readouterr().err
    assert not steps


def test_arguments_choose_the_demo_the_tests_or_a_command(start):
    assert start.command_for([])[-2:] == ["moveout_app.cli", "demo"]
    assert start.command_for(["info", "a b.sgy"])[-3:] == ["moveout_app.cli", "info", "a b.sgy"]
    *_, runner, flag, workers, _, _, extra = start.command_for(["test", "-x"])
    assert (runner, flag, extra) == ("pytest", "-n", "-x")
    assert int(workers) >= 2
    assert start.command_for(["test", "quick", "-x"])[-3:] == ["-m", "not slow", "-x"]


def test_plain_pins_meet_every_requirement_of_the_project(start):
    lines = start.PINS.read_text().splitlines()
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+", line) for line in lines)
    pins = {canonicalize_name(line.split("==")[0]): line.split("==")[1] for line in lines}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = chain.from_iterable(project["optional-dependencies"].values())
    for needed in map(Requirement, [*project["dependencies"], *extras]):
        assert needed.name == "moveout" or pins[canonicalize_name(needed.name)] in needed.specifier
    assert project["requires-python"] == ">={}.{}".format(*start.OLDEST_PYTHON)

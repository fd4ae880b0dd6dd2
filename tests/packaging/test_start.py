import importlib.util
import platform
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
    """The set-up's steps, which are recorded in place of being run. pip refuses `start.lacking`."""
    taken, start.lacking = [], []

    def succeeds(program, *arguments):
        if "pip" in arguments:
            taken.append(f"pip {arguments[-1]}" + " pinned" * ("--constraint" in arguments))
        elif "venv" in arguments:
            taken.append("venv")
            start.python_in(arguments[-1]).parent.mkdir(parents=True)
            start.python_in(arguments[-1]).touch()
        return not set(start.lacking) & set(arguments)

    monkeypatch.setattr(start, "succeeds", succeeds)
    monkeypatch.setattr(start, "command_for", lambda python, _: [python])
    monkeypatch.setattr(start.os, "execv", lambda *_: None)
    monkeypatch.setattr(start.subprocess, "call", lambda command: taken.append(command[0]) or 0)
    monkeypatch.delenv("CI", raising=False)
    return taken


def test_it_installs_once_and_again_only_when_the_pins_change(start, steps):
    python = start.python_in(start.ROOT / ".venv")
    start.main([])
    settings = start.ROOT / "pyproject.toml"
    settings.write_text(settings.read_text("utf-8") + "\n[tool.other]\nsetting = 1\n", "utf-8")
    start.main([])
    assert steps == ["venv", "pip .[dev] pinned", python, python]
    start.PINS.write_text(start.PINS.read_text() + "another==1.0\n")
    start.main([])
    assert steps[4:] == ["pip .[dev] pinned", python]


@pytest.mark.parametrize(
    ("lacking", "tried"), [("--constraint", ["pip .[dev]"]), (".[dev]", ["pip .[dev]", "pip ."])]
)
def test_a_system_without_the_pinned_builds_gets_others(start, steps, capsys, lacking, tried):
    start.lacking = [lacking]
    assert start.main([]) == 0
    assert steps[2:-1] == tried
    assert "in place of the tested ones" in capsys.readouterr().err


def test_ci_and_the_oldest_versions_never_fall_back(start, steps, monkeypatch):
    start.lacking = ["--constraint"]
    assert start.main(["oldest"]) == 2
    monkeypatch.setenv("CI", "true")
    assert start.main([]) == 2


def test_a_failed_installation_names_the_system_and_is_not_remembered(start, steps, capsys):
    start.lacking = ["pip"]
    assert start.main([]) == start.main([]) == 2
    assert f"{platform.system()} {platform.machine()}" in capsys.readouterr().err


def test_the_oldest_versions_have_an_environment_of_their_own(start, steps):
    assert start.main(["oldest", "--version"]) == 0
    venv = start.ROOT / ".venv-oldest"
    assert steps == ["venv", "pip .[dev] pinned", start.python_in(venv)]
    pins = dict(line.split("==") for line in (venv / "pins.txt").read_text().splitlines())
    assert pins["click"] == "8.2.1"  # With 8.2.0, every switch does nothing.
    for needed in map(Requirement, start.requirements()["dependencies"]):
        assert f">={pins[needed.name]}" in map(str, needed.specifier)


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
    assert start.command_for("python", [])[-2:] == ["moveout_app.cli", "demo"]
    assert start.command_for("python", ["info", "a b.sgy"])[-3:] == [
        "moveout_app.cli",
        "info",
        "a b.sgy",
    ]
    *_, runner, flag, workers, _, _, _, extra = start.command_for("python", ["test", "-x"])
    assert (runner, flag, extra) == ("pytest", "-n", "-x")
    assert int(workers) >= 2
    assert start.command_for("python", ["test", "quick", "-x"])[-3:] == ["-m", "not slow", "-x"]


def test_plain_pins_meet_every_requirement_of_the_project(start):
    lines = start.PINS.read_text().splitlines()
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+", line) for line in lines)
    pins = {canonicalize_name(line.split("==")[0]): line.split("==")[1] for line in lines}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = chain.from_iterable(project["optional-dependencies"].values())
    for needed in map(Requirement, [*project["dependencies"], *extras]):
        assert needed.name == "moveout" or pins[canonicalize_name(needed.name)] in needed.specifier
    assert project["requires-python"] == ">={}.{}".format(*start.OLDEST_PYTHON)

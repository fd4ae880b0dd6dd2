"""The manual and the core's messages agree with the commands."""

import re
import shutil
from pathlib import Path

import moveout
from moveout_app.cli.commands import commands

MANUAL = Path(__file__).parents[3] / "docs" / "commands.md"
OPTIONS = [option for command in commands.commands.values() for option in command.params]
FLAGS = {name for one in OPTIONS for name in one.opts + one.secondary_opts if name[:2] == "--"}


def flags_in(text):
    return set(re.findall(r"--[a-z][a-z-]+", text))


def example(language):
    return re.search(f"```{language}\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[1]


def test_every_flag_that_the_core_names_exists():
    source = "".join(path.read_text("utf-8") for path in Path(moveout.__path__[0]).rglob("*.py"))
    assert {"--spread"} <= flags_in(source) <= FLAGS


def test_the_manual_names_every_flag_and_no_other():
    pages = "".join(page.read_text("utf-8") for page in MANUAL.parent.glob("*.md"))
    assert flags_in(pages) == FLAGS | {"--help", "--version"}


def test_the_manual_names_the_whole_public_api():
    assert set(moveout.__all__) <= set(re.findall(r"`(\w+)", MANUAL.read_text("utf-8")))


def test_the_manuals_commands_run(run, line):
    shutil.copy(line, "line.sgy")
    for command in example("sh").splitlines():
        run(command.removeprefix("moveout "))
    assert Path("model.png").stat().st_size > 10_000


def test_the_manuals_python_runs(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(line, "line.sgy")
    names = {}
    exec(example("python"), names)
    assert set(re.findall(r"moveout\.(\w+)", example("python"))) <= set(moveout.__all__)
    assert names["model"].misfit < 0.5

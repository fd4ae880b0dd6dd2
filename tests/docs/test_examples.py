"""The examples in the help of the public names run."""

import doctest
import inspect
import shutil
from enum import Enum

import numpy as np
import pytest

import moveout
from short_line import write_short_line

NAMES = {name: getattr(moveout, name) for name in ("open", *moveout.__all__)}
MEMBERS = {
    f"Session.{name}": member
    for name, member in inspect.getmembers(moveout.Session)
    if not name.startswith("_")
}
HELP = {name: inspect.getdoc(thing) or "" for name, thing in (NAMES | MEMBERS).items()}


def example_of(name):
    return "".join(one.source for one in doctest.DocTestParser().get_examples(HELP[name]))


@pytest.fixture(scope="module")
def worked(tmp_path_factory):
    line = moveout.open(write_short_line(tmp_path_factory.mktemp("help") / "line.sgy"))
    line.auto_pick()
    line.add_horizons([0.4, 0.7])
    return line


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in HELP if example_of(name)])
def test_the_example_runs(name, worked, tmp_path, monkeypatch):
    from matplotlib import pyplot

    monkeypatch.chdir(tmp_path)
    shutil.copy(worked.survey.paths[0], tmp_path)
    line, before = worked.copy(), worked.work
    given = {name: getattr(line, name) for name in ("survey", "work", "picks", "horizons")}
    exec(
        example_of(name),
        given | {"moveout": moveout, "np": np, "line": line, "gather": line.gather()},
    )
    pyplot.close("all")
    assert worked.work is before


def test_every_function_class_and_session_method_has_an_example():
    def needs_one(thing):
        is_plain = inspect.isclass(thing) and issubclass(thing, Enum | Exception)
        return callable(thing) and not is_plain

    lacking = [name for name, thing in (NAMES | MEMBERS).items() if needs_one(thing)]
    assert [name for name in lacking if not example_of(name)] == []


def test_import_options_say_that_their_lengths_are_not_metres():
    assert "cmp_spacing (the survey's unit)" in HELP["ImportOptions"]
    assert "(m)" not in HELP["ImportOptions"] + HELP["Spread"]

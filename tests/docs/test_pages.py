"""The manual names what exists, all of it, and links to what is there."""

import ast
import re
from dataclasses import fields
from pathlib import Path

import pytest

import moveout
from manual import PAGES, prose_of, text_of
from moveout.session.project_format import Header
from moveout_app import contents
from moveout_app.cli.program import command_named
from moveout_app.cli.terminal import with_flags

PARAMETERS = [one for command in map(command_named, contents.commands()) for one in command.params]
FLAGS = {name for one in PARAMETERS for name in one.opts if name.startswith("--")}
NEGATIONS = {name for one in PARAMETERS for name in one.secondary_opts}
OF_OTHER_PROGRAMS = re.compile(r"\b(dask|pip|pytest|python3? tests/\S+) [^`\n]*")


def flags_in(text):
    return set(re.findall(r"(?<![\w-])--\d?[a-z][a-z\d-]*", text))


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_flag_is_named_and_no_other():
    named = flags_in(OF_OTHER_PROGRAMS.sub("", "".join(map(text_of, PAGES))))
    assert named - NEGATIONS == FLAGS | {"--help", "--version"}


@pytest.mark.slow
def test_the_core_names_no_flag_and_every_setting_that_it_names_has_one():
    source = "".join(path.read_text("utf-8") for path in Path(moveout.__path__[0]).rglob("*.py"))
    assert not re.findall(r"(?<![\w-])--[a-z{].*", source)
    strings = [one.value for one in ast.walk(ast.parse(source)) if isinstance(one, ast.Constant)]
    messages = [text for text in strings if isinstance(text, str) and "\n" not in text]
    asides = [aside for text in messages for aside in re.findall(r" \(`[^()]+`\)", text)]
    assert {"--spread", "--geometry"} <= flags_in(with_flags("".join(asides))) <= FLAGS


def test_every_command_is_listed_with_a_link():
    assert set(re.findall(r"\[`(\w+)`\]\(", text_of("commands.md"))) == set(contents.commands())


def test_the_python_page_lists_the_public_names_and_no_page_uses_another():
    table = text_of("python.md").partition("| For | Names |")[2].partition("\n\n")[0]
    assert set(re.findall(r"`(\w+)`", table)) == set(moveout.__all__)
    used = re.findall(r"\bmoveout\.(\w+)\(", "".join(map(text_of, PAGES)))
    assert set(used) <= {"open", *moveout.__all__}


def test_every_key_of_a_project_is_described():
    keys = {one.name for one in (*fields(Header), *fields(moveout.Work))}
    assert keys <= set(re.findall(r"`(\w+)`", text_of("projects.md")))


@pytest.mark.parametrize("page", PAGES)
def test_every_link_resolves(page):
    broken = []
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose_of(page)):
        name, _, anchor = link.partition("#")
        target = PAGES[page].parent / (name or page)
        if not target.exists() or (anchor and anchor not in anchors_of(target.name)):
            broken.append(link)
    assert not broken

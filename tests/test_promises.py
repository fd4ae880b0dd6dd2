"""What is public only ever grows, and all of it is pinned in promises.txt."""

from pathlib import Path

import pytest

import promised
from moveout_app import contents
from moveout_app.cli.entry import main
from short_line import write_short_line

PINNED = Path(__file__).with_name("promises.txt").read_text("utf-8").splitlines()
WITHOUT_KEYS = {"catalogue", "demo", "open", "report", "shoot"}


def hold(kind, lines):
    found, pinned = set(lines), {line for line in PINNED if line.startswith(f"{kind} ")}
    said = []
    if broken := sorted(pinned - found):
        said += [
            "These promises no longer hold. Restore them. Rewrite a line of tests/promises.txt "
            "only if it gains an optional last parameter, a choice or a key:",
            *broken,
        ]
    if new := sorted(found - pinned):
        said += [
            "These are public, and not pinned. Make them private, or add these lines to "
            "tests/promises.txt, which promises them for good:",
            *new,
        ]
    if said:
        pytest.fail("\n".join(said), pytrace=False)


def test_the_python_names_and_signatures():
    hold("python", promised.python_lines())


def test_the_commands_and_their_flags():
    hold("flag", promised.flag_lines())


@pytest.mark.slow
def test_the_keys_of_every_output(tmp_path):
    unrun = contents.commands().keys() - WITHOUT_KEYS - {run.split()[0] for run in promised.RUNS}
    assert not unrun, "Add a run of each of these to RUNS in tests/promised.py."
    line, project = write_short_line(tmp_path / "line.sgy"), tmp_path / "line.moveout"
    assert main(["horizons", str(line), "--time=0.4", "--time=0.7", "-o", str(project)]) == 0
    hold("output", promised.output_lines(project, tmp_path))

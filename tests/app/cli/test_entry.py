"""Every failure is one line and exit code 2, and leaves the folder as it was."""

import errno
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from moveout import Processing, Project, Scan, Work, open_survey, read_velocities, save_project
from moveout_app import contents
from moveout_app.cli import line as line_module

LINE_COMMANDS = [
    "spectrum -o x.npz", "pick -o x.csv", "stack -o x.sgy", "horizons --time 0.5 -o x.csv",
    "invert --time 0.5 -o x.npz",
]  # fmt: skip


@pytest.mark.parametrize("command", ["info", "convert -o x.csv", *LINE_COMMANDS])
@pytest.mark.parametrize("content", [None, b"", b"Dear all,\nno traces here.\n" * 400])
def test_a_missing_empty_or_non_seismic_file_is_named(refusal, command, content):
    if content is not None:
        Path("bad.sgy").write_bytes(content)
    assert "bad.sgy" in refusal(command, "bad.sgy")


@pytest.mark.slow
def test_a_stacked_section_is_refused(run, refusal, with_horizons):
    run("stack", with_horizons, "-o stack.sgy")
    for command in LINE_COMMANDS:
        assert "stacked section" in refusal(command, "stack.sgy")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("invert --time 5 -o x.npz", "line.sgy has no reflector at 5 s"),
        ("horizons --time nan -o x.csv", "--time must be a finite number"),
        ("horizons --time 0.5 --time 0.5 --picks true.csv -o x.csv", "H1 again"),
        ("horizons --offset-max 60 --picks true.csv -o x.csv", "--time"),
        ("invert --offset-max 60 --picks true.csv -o x.npz", "no reflector is strong"),
        ("invert --time 0.5 --horizons h.csv -o x.npz", "not both"),
        ("invert --time 0.5 --damping 7 -o x.npz", "0.07"),
        ("invert --time 0.5 --coordinates ignore -o x.npz", "--cmp-spacing"),
        ("spectrum --cmp 999 -o x.npz", "no CMP 999"),
        (f"spectrum --cmp {10**30} -o x.npz", "not a CMP number"),
        ("spectrum --vmin 90000 -o x.npz", "Without flags, line.sgy is scanned from"),
        ("spectrum --supergather 2 -o x.npz", "odd"),
        ("spectrum --kind residual -o x.npz", "--picks"),
        ("spectrum -o x.jpg", ".npz, .png"),
        ("spectrum -o nowhere/x.npz", "folder does not exist"),
        (f"spectrum -o {'x' * 300}.npz", "cannot be written"),
        ("pick --corridor 0.2 -o x.csv", "--guide"),
        ("pick --cmp 20 --step 2 -o x.csv", "not both"),
        ("pick --cmp 20 --offset-min 5000 -o x.csv", "at most 800 m"),
        ("pick --format sgy -o x.csv", "not one of csv, su"),
        ("spectrum --measure best -o x.npz", "not one of semblance"),
        ("pick -o x.xyz", "--format"),
        ("pick --format su -o x.png", "--format"),
        ("stack --picks absent.csv -o x.sgy", "absent.csv does not exist"),
        ("stack -o x.sgy --nmo-gathers ./x.sgy", "two outputs"),
        ("spectrum", "Missing option '-o'"),
        ("spectrum --nv many -o x.npz", "'many'"),
        ("spectrum --vmim 3 -o x.npz", "--vmin"),
        ("info --unit yards", "'ft'"),
        ("info --spread 1,2", "100,25,50"),
        ("info --byte depth=3", "cdp=21"),
        ("info --interval 4", "0.004"),
        ("spectrm", "command 'spectrum'"),
    ],
)
def test_a_bad_request_says_why(refusal, segy, true_picks, command, cause):
    assert cause in refusal(command, segy)


def test_a_single_cmp_cannot_be_inverted(refusal, shared):
    assert "single CMP" in refusal("invert --time 1 -o x.npz", shared / "field/cdp700.su")


def write_impossible_horizons(first):
    table = [f"A,{cmp},0.5,3000\nB,{cmp},0.9,1800" for cmp in range(first, first + 94)]
    Path("h.csv").write_text("\n".join(["horizon,cmp,time_s,velocity_m_s", *table]))


@pytest.mark.parametrize(
    ("first", "flag", "cause"), [(1, "--linear", "imaginary"), (1001, "", "none of the CMPs")]
)
def test_horizons_that_cannot_be_inverted_are_refused(refusal, segy, first, flag, cause):
    write_impossible_horizons(first)
    assert cause in refusal("invert", segy, f"--horizons h.csv -o x.npz {flag}")


def test_horizons_that_no_earth_could_give_fail_the_iterated_inversion(run, segy):
    write_impossible_horizons(1)
    said = run("invert", segy, "--horizons h.csv -o x.npz").out
    assert said.startswith("Verdict: FAIL")
    assert "Fail: B" in said


def test_a_strange_name_cannot_break_the_line(refusal):
    assert r"two\nlines\x1b[2J" in refusal("info", Path("two\nlines\x1b[2J"))


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "stack line.sgy -o line.sgy",
        "stack line.sgy -o x.sgy --nmo-gathers line.sgy",
        "stack line.sgy -o x.sgy --interval-velocity link.sgy",
        "spectrum line.sgy -o link.png",
        "stack x.moveout -o line.sgy",
        "pick x.moveout -o x.moveout",
        "pick line.sgy --guide true.csv -o true.csv",
        "pick line.sgy --undo-nmo true.csv -o true.csv",
        "pick line.sgy --mutes true.csv -o true.csv",
        "pick line.sgy --geometry true.csv -o true.csv",
        "horizons line.sgy --time 0.5 --picks true.csv -o true.csv",
        "stack --picks x.moveout other.sgy -o line.sgy",
        "convert true.csv -o true.csv",
        "convert x.moveout --format csv -o line.sgy",
    ],
)
def test_no_output_overwrites_an_input(refusal, segy, true_picks, command):
    shutil.copy(segy, "line.sgy")
    shutil.copy(segy, "other.sgy")
    Path("link.sgy").symlink_to("line.sgy")
    Path("link.png").hardlink_to("line.sgy")
    work = Work(Processing(), Scan(1500, 2500, 0.04), read_velocities(true_picks).picks)
    save_project("x.moveout", Project.of(open_survey("line.sgy"), work))
    assert "never overwritten" in refusal(command)


def test_the_output_is_checked_before_the_data_is_read(refusal, segy, monkeypatch):
    monkeypatch.setattr(line_module, "open_survey", lambda *_: pytest.fail("The line was opened."))
    assert "nowhere" in refusal("invert --time 0.5 -o nowhere/x.npz", segy)


def failing_halfway(error):
    def save(file, **arrays):
        file.write(b"half")
        raise error

    return save


def test_a_full_disk_leaves_the_old_output(refusal, segy, monkeypatch):
    Path("x.npz").write_text("old")
    monkeypatch.setattr(np, "savez", failing_halfway(OSError(errno.ENOSPC, "No space left")))
    assert "No space left" in refusal("spectrum -o x.npz", segy)


def test_ctrl_c_exits_cleanly_and_leaves_nothing(invoke, segy, monkeypatch, tmp_path):
    monkeypatch.setattr(np, "savez", failing_halfway(KeyboardInterrupt()))
    code, said = invoke("spectrum -o x.npz", segy)
    assert (code, said.err.strip()) == (130, "Interrupted.")
    assert not list(tmp_path.iterdir())


def modules_after(commands, folder, imports=()):
    script = (
        f"import {', '.join(['sys', *imports])}\nfrom moveout_app.cli import main\n"
        f"assert not any(map(main, {commands!r}))\nprint(*sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=folder, capture_output=True)
    assert done.returncode == 0, done.stderr
    return {name.partition(".")[0] for name in done.stdout.splitlines()[-1].decode().split()}


@pytest.mark.slow
def test_commands_never_import_qt(with_horizons, tmp_path):
    lines = (
        "info",
        "pick --cmp 20 -o x.csv",
        "stack -o x.sgy",
        "invert -o x.npz",
        "convert -o x.png",
    )
    imports = [one.source.partition(":")[0] for one in contents.commands().values()]
    loaded = modules_after(
        [[*line.split(), str(with_horizons)] for line in lines], tmp_path, imports
    )
    assert "matplotlib" in loaded
    assert not loaded & {"PySide6", "shiboken6", "pyqtgraph"}


def test_help_loads_nothing_heavy(tmp_path):
    loaded = modules_after([["--help"], ["--version"]], tmp_path)
    assert not loaded & {"moveout", "numpy", "matplotlib", "PySide6"}


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="It needs a pseudo-terminal.")
def test_progress_is_drawn_on_a_terminal_only(run, segy):
    assert run("info", segy).err == ""
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "moveout_app.cli", "info", "--json", segy]
    environment = os.environ | {"TERM": "xterm"}
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=terminal, env=environment)
    os.write(terminal, b"end")
    drawn = os.read(screen, 2**16)
    os.close(screen)
    os.close(terminal)
    assert b"Reading the headers" in drawn
    assert done.stdout.startswith(b"{")

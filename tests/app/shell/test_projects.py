import json
import os
import subprocess
import sys
import textwrap
import threading
from dataclasses import replace

import pytest

import moveout
from desk import choose, reply

pytestmark = pytest.mark.slow


def pick(desk, time=1.0):
    desk.click(desk.panes.spectrum.plot, (2000, time))


@pytest.fixture
def project(desk, tmp_path):
    pick(desk)
    with desk.answering(choose(tmp_path / "work")):
        desk.key("Ctrl+S")
    return tmp_path / "work.moveout"


def test_a_saved_project_opens_where_it_was_left_and_is_listed_as_recent(desk, new_desk, project):
    assert not desk.window.isWindowModified()
    other = new_desk()
    other.window.menus.file.recent.aboutToShow.emit()
    other.window.menus.file.recent.actions()[0].trigger()
    other.settle()
    assert (other.state.work, other.state.cmp) == (desk.state.work, 50)


def test_closing_or_opening_asks_about_unsaved_work(desk, project, line):
    pick(desk, 0.5)
    with desk.answering(reply("Cancel", to="not saved")):
        assert not desk.window.close()
    with desk.answering(choose(line), reply("Cancel")):
        desk.key("Ctrl+O")
    assert len(desk.picks) == 2
    with desk.answering(reply("Save")):
        assert desk.window.close()
    assert len(moveout.load_project(project).work.picks[50]) == 2
    assert not list(desk.window.home.recovery.iterdir())


def test_a_moved_data_file_is_located_and_a_changed_one_noticed(new_desk, project, line):
    moved = line.rename(line.with_name("moved.sgy"))
    with moved.open("r+b") as file:
        file.seek(5000)
        file.write(b"\x3f\x00\x00\x00")
    desk = new_desk()
    with desk.answering(choose(project), reply("Locate…", to="line.sgy"), choose(moved)):
        desk.key("Ctrl+O")
    desk.settle()
    assert len(desk.picks) == 1
    assert "has changed" in desk.window.banner.text
    assert desk.window.isWindowModified()


def test_a_newer_project_is_refused_and_left_alone(desk, project):
    newer = json.dumps(json.loads(project.read_text()) | {"version": 99})
    project.write_text(newer)
    desk.open(project)
    assert "format 99" in desk.window.banner.text
    assert project.read_text() == newer


def test_picks_survive_the_data_vanishing(desk, line, tmp_path):
    pick(desk)
    line.unlink()
    desk.key("End")
    assert "does not exist" in desk.panes.spectrum.notice
    with desk.answering(choose(tmp_path / "rescued.moveout")):
        desk.key("Ctrl+S")
    assert len(moveout.load_project(tmp_path / "rescued.moveout").work.picks[50]) == 1


def run_window(tmp_path, line, script):
    """Run the real application in a process of its own, calling `script` as the line opens."""
    program = f"""
import os, sys
from pathlib import Path
from PySide6.QtCore import QTimer
from moveout import *
from moveout_app.shell.state import edits
from moveout_app.shell.window import application

class Window(application.MainWindow):
    def __init__(window, home):
        super().__init__(home)
        window.store.opened.connect(lambda: QTimer.singleShot(0, window.script))

    def script(window):
{textwrap.indent(textwrap.dedent(script), " " * 8)}

application.MainWindow = Window
sys.exit(application.run([Path(sys.argv[1])], ImportOptions(), False))
"""
    environment = os.environ | {"MOVEOUT_HOME": str(tmp_path / "home")}
    command = [sys.executable, "-c", program, line]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=240)


def test_killed_during_steady_picking_the_work_is_offered_back(new_desk, line, tmp_path):
    run_window(
        tmp_path,
        line,
        """
        def pick():
            cmp = len(window.store.state.work.picks) + 1
            edits.set_function(window.store, "", cmp, VelocityFunction([(1, 2000)]))
            if list(window.home.recovery.glob("*.moveout")):
                os._exit(9)
        window.timer = QTimer(interval=100, timeout=pick)
        window.timer.start()
        """,
    )
    desk = new_desk()
    with desk.answering(reply("Recover", to="line.sgy")):
        assert desk.window.opener.offer_recovery()
    desk.settle()
    assert len(desk.state.work.picks) >= 1
    assert desk.window.isWindowModified()
    assert not new_desk().window.opener.offer_recovery()


def test_closing_during_a_job_exits_cleanly(line, tmp_path):
    finished = run_window(
        tmp_path,
        line,
        """
        window.workers.line.progressed.connect(lambda *_: window.close())
        window.show_workspace("Horizons")
        """,
    )
    assert finished.returncode == 0
    assert "Traceback" not in finished.stderr
    assert "QThread" not in finished.stderr


def test_neither_an_export_nor_a_save_replaces_the_model_file(desk, project, tmp_path):
    model, work = tmp_path / "model.csv", desk.state.work
    model.write_text("a model")
    desk.store.edit("Model", replace(work, layers=replace(work.layers, file=str(model))))
    for write in (desk.window.exporter.picks, desk.window.document.save_as):
        desk.window.banner.drop_error()
        with desk.answering(choose(model)):
            write()
        desk.settle()
        assert "one of the inputs" in desk.window.banner.text
    assert model.read_text() == "a model"


def picks_in(path):
    return len(moveout.load_project(path).work.picks[50])


@pytest.mark.parametrize("answer", ["Cancel", "Save mine as…", "Replace, and keep theirs"])
def test_two_windows_on_one_project_lose_neither_version(desk, new_desk, project, answer):
    other = new_desk()
    other.open(project)
    pick(other, 0.5)
    other.key("Ctrl+S")
    theirs, mine = project.read_bytes(), project.with_name("mine.moveout")
    pick(desk, 0.3)
    pick(desk, 0.7)
    with desk.answering(reply(answer, to="has changed"), *[choose(mine)] * ("mine" in answer)):
        desk.key("Ctrl+S")
    if "Replace" in answer:
        mine, project = project, project.with_name("work.old-1.moveout")
    assert project.read_bytes() == theirs
    assert desk.window.isWindowModified() if answer == "Cancel" else picks_in(mine) == 3


def test_saving_keeps_another_project_but_not_its_own_last_version(desk, project):
    pick(desk, 0.5)
    desk.key("Ctrl+S")
    other = project.with_name("other.moveout")
    other.write_text("their work")
    with desk.answering(choose(other)):
        desk.key("Ctrl+Shift+S")
    (kept,) = project.parent.glob("*.old-*")
    assert (kept.read_text(), picks_in(other)) == ("their work", 2)


@pytest.mark.parametrize("is_changed", [False, True])
def test_recovered_work_notices_a_project_saved_since(desk, new_desk, project, is_changed):
    pick(desk, 0.5)
    copy = desk.window.document.autosave.write_now()
    for path in list(copy.parent.glob(f"{copy.stem}.*")):
        if path.suffix != ".lock":
            path.with_stem("crashed").write_bytes(path.read_bytes())
    if is_changed:
        pick(desk, 0.3)
        desk.key("Ctrl+S")
    other = new_desk()
    with other.answering(reply("Recover")):
        other.window.opener.offer_recovery()
    other.settle()
    with other.answering(*[reply("Replace, and keep theirs")] * is_changed):
        other.key("Ctrl+S")
    assert picks_in(project) == 2
    assert [picks_in(path) for path in project.parent.glob("*.old-*")] == [3] * is_changed


def test_reopening_the_project_and_saving_shows_the_work_just_saved(desk, project):
    pick(desk, 0.5)
    with desk.answering(choose(project), reply("Save", to="not saved")):
        desk.key("Ctrl+O")
    desk.settle()
    assert (len(desk.picks), desk.window.isWindowModified()) == (2, False)
    desk.key("Ctrl+S")
    assert picks_in(project) == 2


def test_quitting_or_closing_the_line_during_an_export_asks(desk, project, tmp_path):
    go_on, output = threading.Event(), tmp_path / "slow.csv"

    def write(path):
        go_on.wait(60)
        path.write_text("whole")

    with desk.answering(choose(output)):
        desk.window.files.write("picks", {"CSV": ".csv"}, write)
    for leave in (desk.window.close, desk.window.opener.close):
        with desk.answering(reply("Cancel", to="still writing slow.csv")):
            assert not leave()
    go_on.set()
    desk.settle()
    assert desk.store.has_line
    assert output.read_text() == "whole"
    assert desk.window.close()

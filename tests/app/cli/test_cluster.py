"""Whole-line work on a real cluster: from the library, the commands and the window."""

import os
import re
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
import segyio

import moveout
from area import small_area
from clusters import Cluster, silent_address
from moveout import Cancelled, MoveoutError, Picks, VelocityFunction
from moveout.base.grid import GridLine
from moveout.base.progress import map_gathers, silent
from moveout.session import cluster as cluster_module

pytestmark = pytest.mark.slow

PICKS = Picks({20: VelocityFunction([(0.5, 2000)])})


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    cluster = Cluster(tmp_path_factory.mktemp("cluster"))
    cluster.add_workers(2)
    yield cluster
    cluster.stop()


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(cluster_module, "PATIENCE", 0.5)


@pytest.fixture
def mapped(monkeypatch):
    """The number of items in each map that went to a cluster."""
    sizes, send = [], cluster_module._Cluster._map

    def counting(self, work, items, progress):
        sizes.append(len(items))
        return send(self, work, items, progress)

    monkeypatch.setattr(cluster_module._Cluster, "_map", counting)
    return sizes


def test_the_work_runs_in_the_workers_and_comes_back_in_order(cluster):
    fractions = []
    with moveout.scheduler(cluster.address):
        found = list(map_gathers(lambda item: (item, os.getpid()), range(200), fractions.append))
    assert [item for item, _ in found] == list(range(200))
    assert {pid for _, pid in found} <= {worker.pid for worker in cluster.workers}
    assert (fractions, fractions[-1]) == (sorted(fractions), 1)
    assert len(set(fractions)) > 10
    assert list(map_gathers(lambda _: os.getpid(), [0], silent)) == [os.getpid()]


@pytest.mark.parametrize("line", [None, GridLine("crossline", 210)])
def test_a_cube_and_a_line_of_it_stack_as_they_do_on_threads(cluster, mapped, line):
    survey = small_area().on_line(line)
    picks = Picks({cmp: [(0.5, 1900 + k)] for k, cmp in enumerate(survey.cmps[::7].tolist())})
    with moveout.scheduler(cluster.address):
        section = moveout.stack(survey, picks)
    assert mapped == [survey.cmps.size]
    np.testing.assert_array_equal(section.values, moveout.stack(survey, picks).values)


def numbers_in(name):
    if name.endswith(".csv"):
        rows = Path(name).read_text("utf-8").splitlines()[1:]
        return np.array([re.findall(r"-?\d[\d.e-]*", row) for row in rows], float)
    with segyio.open(name, ignore_geometry=True) as file:
        return file.trace.raw[:]


def test_every_whole_line_command_gives_what_it_gives_on_threads(cluster, run, segy, mapped):
    run("invert --time 0.5 --time 0.9 -o model.npz", segy)
    for command, output in (
        ("pick --step 20", "x.csv"),
        ("stack --picks x.csv", "x.sgy"),
        ("horizons --picks x.csv --time 0.9", "h.csv"),
        ("correct --model model.npz", "c.sgy"),
        ("migrate --velocity model.npz", "m.sgy"),
    ):
        run(command, segy, "-o", output)
        assert not mapped
        run(command, segy, "-o", f"far-{output}", "--scheduler", cluster.address)
        assert mapped
        # Freshly compiled and cached code may order a float32 sum differently.
        far, near = numbers_in(f"far-{output}"), numbers_in(output)
        scale = np.abs(near).max(axis=0 if output.endswith(".csv") else None)
        assert (np.abs(far - near) <= 1e-5 * scale).all()
        mapped.clear()


def test_residual_moveout_is_measured_on_the_cluster_as_on_threads(cluster, segy, mapped):
    def measured():
        line = moveout.open(segy)
        line.set("imaging", aperture=300)
        return line.residual_moveout(1900)

    near = measured()
    with moveout.scheduler(cluster.address):
        far = measured()
    assert mapped
    assert far.flatness == pytest.approx(near.flatness, abs=1e-3)
    assert np.median(far.table[:, 2]) == pytest.approx(-0.05, abs=0.01)


def test_cancelling_stops_the_work_and_leaves_the_cluster_usable(cluster, segy):
    survey, fractions = moveout.open_survey(segy), []

    def cancel(fraction):
        fractions.append(fraction)
        if fraction > 0.2:
            raise Cancelled("Cancelled.")

    with moveout.scheduler(cluster.address):
        with pytest.raises(Cancelled):
            moveout.stack(survey, PICKS, progress=cancel)
        assert max(fractions) < 0.5
        assert moveout.stack(survey, PICKS).values.any()


def test_a_file_that_the_workers_cannot_see_or_that_differs_there_is_named(cluster, segy, tmp_path):
    copy = Path(shutil.copy(segy, tmp_path / "mine.sgy"))
    survey = moveout.open_survey(copy)
    with moveout.scheduler(cluster.address):
        copy.write_bytes(copy.read_bytes()[:-4] + bytes([65, 0, 0, 1]))
        with pytest.raises(MoveoutError, match=r"worker's mine\.sgy is not the one"):
            moveout.stack(survey, PICKS)
        copy.unlink()
        with pytest.raises(MoveoutError, match=r"worker cannot see .*mine\.sgy.*same path"):
            moveout.stack(survey, PICKS)


def test_the_window_stacks_on_the_cluster_of_its_setting(cluster, new_desk, segy, mapped):
    def give(address):
        return lambda dialog: (dialog.setTextValue(address), dialog.accept())

    desk = new_desk()
    desk.open(segy)
    desk.command("Work on a cluster…", give(f" {cluster.address} "))
    desk.visit("Horizons")
    assert (desk.panes.stack.notice, max(mapped)) == ("", desk.state.survey.cmps.size)
    assert new_desk().window.cluster.text() == f"Cluster: {cluster.address}"
    desk.command("Work on a cluster…", give(""))
    assert desk.window.cluster.text() == desk.window.workers.line.scheduler == ""


def test_a_killed_worker_changes_nothing(cluster, segy):
    survey, victim = moveout.open_survey(segy), cluster.workers[0]
    with moveout.scheduler(cluster.address):
        far = moveout.stack(survey, PICKS, progress=lambda done: done > 0.2 and victim.kill())
    assert victim.wait(60) != 0
    assert far.values == pytest.approx(moveout.stack(survey, PICKS).values, abs=1e-6)


def test_a_scheduler_without_workers_or_that_dies_is_reported(tmp_path, segy, monkeypatch):
    survey, empty = moveout.open_survey(segy), Cluster(tmp_path)
    try:
        with moveout.scheduler(empty.address):
            monkeypatch.setattr(cluster_module, "PATIENCE", 2)
            with pytest.raises(MoveoutError, match="has no workers"):
                moveout.stack(survey, PICKS)
            empty.stop()
            with pytest.raises(MoveoutError, match="was lost"):
                moveout.stack(survey, PICKS)
    finally:
        empty.stop()


@pytest.mark.usefixtures("impatient")
def test_a_scheduler_that_does_not_answer_is_one_clear_line(refusal, segy, true_picks):
    address, held = silent_address()
    with held:
        for given in (address, "carrier-pigeon://127.0.0.1"):
            said = refusal("stack -o x.sgy --picks", true_picks, segy, "--scheduler", given)
            assert f"No Dask scheduler answers at {given}" in said


def test_without_dask_the_extra_is_named(refusal, segy, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "extra 'cluster'" in refusal("pick -o x.csv --scheduler tcp://127.0.0.1:1", segy)

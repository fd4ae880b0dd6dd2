import json

import numpy as np
import pytest
import segyio

from area import small_area


@pytest.fixture
def survey(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "v.csv").write_text("time,velocity\n0.3,1910\n0.8,2260\n")
    return small_area().paths[0]


def test_info_gives_the_grid(run, survey):
    grid = json.loads(run("info --json", survey).out)["grid"]
    assert (grid["inlines"], grid["crosslines"]) == ([101, 112, 1], [201, 220, 1])
    assert [grid["azimuth"], *grid["bin_size"]] == pytest.approx([60, 25, 50], abs=0.001)


def test_an_inline_is_that_inline_of_the_cube(run, survey):
    run("stack --picks v.csv -o cube.sgy", survey)
    run("stack --picks v.csv --inline 108 -o line.npz", survey)
    line = np.load("line.npz")
    with segyio.open("cube.sgy") as cube:
        np.testing.assert_allclose(line["values"], cube.iline[108][line["cmp"] - 201], atol=1e-5)


def test_a_bin_is_given_by_its_inline_and_crossline(run, survey):
    run("gather --cmp 108,210 --supergather 1 -o bin.npz", survey)
    run("gather --cmp 108,210 --supergather 1 --crossline 210 -o line.npz", survey)
    assert sorted(np.abs(np.load("line.npz")["offset"])) == np.load("bin.npz")["offset"].tolist()


@pytest.mark.parametrize(("kind", "own"), [("inline", 108), ("crossline", 214)])
def test_the_picks_of_one_line_say_so_when_they_serve_another(run, survey, kind, own):
    run(f"pick --{kind} {own} --cmp 108,214 -o a.csv", survey)
    assert "no picks on" not in run(f"stack --{kind} {own} --picks a.csv -o a.npz", survey).err
    said = run(f"stack --{kind} {own + 1} --picks a.csv -o b.npz", survey).err
    assert "The nearest are at inline 108, crossline 214" in said

import re

import numpy as np
import pytest
import segyio

import moveout
from area import SMALL, small_area
from moveout import ImportOptions, NeedsInput, Picks, Processing, Scan, Session, Work
from moveout.files.seismic.stacked import StackedSurvey

TIMES = np.array(SMALL.times)
SAMPLES = np.round(TIMES / SMALL.time.step).astype(int)


@pytest.fixture(scope="module")
def area():
    places = SMALL.grid.cmp(np.c_[[101, 104, 107, 110, 112]], [201, 206, 211, 216, 220]).ravel()
    truth = SMALL.velocity(SMALL.grid.point(places)[:, None], TIMES)
    picks = Picks(
        (cmp, zip(TIMES, one, strict=True)) for cmp, one in zip(places, truth, strict=True)
    )
    return Session(small_area(), Work(Processing(), Scan(1400, 3000, 0.04), picks))


def test_a_stack_is_a_regular_cube_with_dead_traces_in_the_empty_bins(area, tmp_path):
    moveout.write_section(tmp_path / "a.sgy", area.survey, area.stack())
    fold = np.bincount(SMALL.headers.cmps - 1, minlength=12 * 20).reshape(12, 20)
    with segyio.open(tmp_path / "a.sgy") as cube:
        assert list(cube.ilines) == [*range(101, 113)]
        assert list(cube.xlines) == [*range(201, 221)]
        values, text = segyio.tools.cube(cube), bytes(cube.text[0]).decode()
        kinds, folds, x = (cube.attributes(byte)[:].reshape(12, 20) for byte in (29, 33, 181))
    assert (fold == 0).sum() > 10
    np.testing.assert_array_equal(folds, fold)
    np.testing.assert_array_equal(kinds, 1 + (fold == 0))
    assert not values[fold == 0].any()
    assert values[fold > 0][:, SAMPLES[-1]].min() > 0.7
    # 19 bins of 25 m at 60°, and 11 of 50 m at −30°.
    assert x[-1, -1] / 100 == pytest.approx(512_000 + 475 * 0.75**0.5 - 275, abs=0.02)
    corner = re.search(r"inline 112, crossline 220: x (\S+), y (\S+)", text).groups()
    assert [*map(float, corner)] == pytest.approx([512_136.36, 6_204_713.81], abs=0.02)


def test_a_velocity_cube_holds_the_field_in_each_bin(area, tmp_path):
    moveout.write_section(tmp_path / "a.sgy", area.survey, area.velocity_section())
    values = segyio.tools.cube(tmp_path / "a.sgy")[area.survey.grid.indexes(area.survey.cmps)]
    truth = SMALL.velocity(area.survey.points[:, None], TIMES)
    np.testing.assert_allclose(values[:, SAMPLES], truth, rtol=0.005)


def test_one_line_of_a_stacked_cube_is_read_back(area, tmp_path):
    moveout.write_section(tmp_path / "a.sgy", area.survey, area.stack())
    with pytest.raises(NeedsInput, match="3-D stack"):
        StackedSurvey(moveout.open_survey(tmp_path / "a.sgy"))
    line = StackedSurvey(moveout.open_survey(tmp_path / "a.sgy", ImportOptions(crossline=214)))
    inlines, crosslines = area.survey.grid.numbers(area.survey.cmps)
    np.testing.assert_array_equal(line.section().values, area.stack().values[crosslines == 214])
    np.testing.assert_allclose(line.positions, 50 * (inlines[crosslines == 214] - 101), atol=0.1)


def test_corrected_gathers_open_again_in_the_same_bins(area, tmp_path):
    moveout.write_nmo_gathers(tmp_path / "a.sgy", area.survey, area.picks)
    again = moveout.open_survey(tmp_path / "a.sgy")
    np.testing.assert_array_equal(again.geometry.cmp_of, area.survey.geometry.cmp_of)

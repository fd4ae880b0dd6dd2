import numpy as np
import pytest

from seismic_files import (
    COORDINATES,
    assert_line,
    opened,
    opened_line,
    shot_line,
    su,
    tagged,
    without,
)

LINE = shot_line(shots=30)


def parallel_lines(count, apart=200, turning=False):
    """Copies of one line, side by side. With `turning`, every other one is shot backwards."""
    order = np.arange(360)
    rows = np.concatenate([order[:: -1 if turning and k % 2 else 1] for k in range(count)])
    words, line = {name: word[rows] for name, word in LINE.items()}, np.repeat(range(count), 360)
    return words | {
        "shot": words["shot"] + 100 * line,
        "cdp": words["cdp"] + 1000 * line,
        "inline": 11 + line,
        "crossline": words["cdp"],
        "sy": apart * line,
        "gy": apart * line,
    }


@pytest.mark.slow
@pytest.mark.parametrize("left_out", [(), COORDINATES, ("cdp", "offset")])
@pytest.mark.parametrize("count", [2, 5])
def test_numbered_inlines_make_a_grid_and_one_is_read_alone(tmp_path, left_out, count):
    words = without(parallel_lines(count, apart=25), *left_out)
    assert opened_line(tmp_path, words).grid.inlines == range(11, 11 + count)
    survey = opened_line(tmp_path, words, inline=12, cmp_spacing=25)
    assert sorted(survey.geometry.traces) == list(range(360, 720))
    assert survey.gather(112).offsets.tolist() == [150, 250, 350, 450, 550, 650]
    assert "no inline 99" in str(opened_line(tmp_path, words, inline=99).problem)


@pytest.mark.parametrize(("count", "apart"), [(2, 200), (2, 3000), (3, 100), (4, 400), (12, 50)])
@pytest.mark.parametrize("turning", [False, True])
def test_parallel_lines_are_recognised_by_their_coordinates(tmp_path, count, apart, turning):
    words = without(parallel_lines(count, apart, turning), "inline", "crossline")
    content = su(tagged(360 * count), words)
    grid = opened(tmp_path, content).grid
    assert grid.shape == (count, 70)
    assert grid.bin_size == pytest.approx((25, apart))
    survey = opened(tmp_path, content, inline=2)
    assert sorted(survey.geometry.traces) == list(range(360, 720))
    np.testing.assert_allclose(np.diff(survey.positions), 25)


@pytest.mark.parametrize(("cables", "apart"), [(2, 100), (4, 50), (6, 100)])
def test_one_pass_with_several_streamers_is_3d(tmp_path, cables, apart):
    line = without(shot_line(shots=10, channels=48, step=25), "cdp", "offset")
    words = {name: np.tile(word, cables) for name, word in line.items()}
    words["gy"] = apart * (np.repeat(range(cables), 480) - (cables - 1) / 2)
    grid = opened_line(tmp_path, words).grid
    assert len(grid.inlines) == cables
    assert grid.bin_size == pytest.approx((12.5, apart / 2))


def test_a_source_line_across_a_receiver_line_is_3d(tmp_path):
    words = {"sx": 0, "sy": np.repeat(50 * np.arange(20) - 475, 20)}
    words["gx"] = np.tile(50 * np.arange(20) - 475, 20)
    survey = opened_line(tmp_path, words)
    assert survey.grid.shape == (20, 20)
    assert survey.fold.tolist() == [1] * 400


def test_shots_into_one_receiver_are_a_line(tmp_path):
    survey = opened_line(tmp_path, {"sy": 50 * np.arange(1, 21), "gx": 3})
    np.testing.assert_allclose(np.diff(survey.positions), 25, rtol=1e-3)


@pytest.mark.parametrize("names", [("shot", "channel"), ("shot", "cdp"), ("sx", "gx")])
@pytest.mark.parametrize("left_out", [(), COORDINATES])
def test_other_words_in_the_inline_bytes_do_not_make_a_line_3d(tmp_path, names, left_out):
    line = shot_line()
    words = without(line, *left_out) | {"inline": line[names[0]], "crossline": line[names[1]]}
    assert_line(opened_line(tmp_path, words, cmp_spacing=25), line)

import numpy as np
import pytest

from moveout import MoveoutError, NeedsInput, Spread
from seismic_files import assert_line, opened_line, said, shot_line

WORDS = shot_line(6, 8)
NUMBERS = {name: WORDS[name] for name in ("shot", "channel")}


def test_without_geometry_the_three_ways_to_give_it_are_named(tmp_path):
    with pytest.raises(NeedsInput, match=r"line\.sgy.*`header_bytes`.*`spread`.*`table`"):
        opened_line(tmp_path, NUMBERS).gather(1)


@pytest.mark.parametrize("numbered", [("shot", "channel"), ("shot",), ("channel",)])
@pytest.mark.parametrize(("near", "step"), [(100, 50), (-175, 50), (-100, -50)])
def test_a_regular_spread_needs_only_shots_or_channels(tmp_path, numbered, near, step):
    true = shot_line(6, 8, near, step)
    words = {name: true[name] for name in numbered} | {"cdp": 9, "offset": 7, "gx": 123}
    survey = opened_line(tmp_path, words, {"unit": 2}, spread=Spread(near, step, 50))
    assert_line(survey, true, 0.3048)


def test_a_missing_channel_leaves_its_place_empty(tmp_path):
    true = {name: word[WORDS["channel"] != 3] for name, word in WORDS.items()}
    words = {name: true[name] for name in NUMBERS}
    assert_line(opened_line(tmp_path, words, spread=Spread(100, 50, 50)), true)


def test_gaps_in_the_shot_numbers_are_closed_and_that_is_said(tmp_path):
    words = NUMBERS | {"shot": WORDS["shot"] + 5 * (WORDS["shot"] > 3)}
    survey = opened_line(tmp_path, words, spread=Spread(100, 50, 50))
    assert_line(survey, WORDS)
    assert "gaps" in said(survey)


def write_table(folder, rows, heading="FFID,Chan,SX,SY,GX,GY"):
    shot, channel, source, receiver = (WORDS[name][rows] for name in (*NUMBERS, "sx", "gx"))
    columns = shot, channel, 0.6 * source, 0.8 * source, 0.6 * receiver, 0.8 * receiver
    np.savetxt(folder / "g.csv", np.transpose(columns), "%g", ",", header=heading, comments="")
    return folder / "g.csv"


def test_a_table_places_each_shot_and_channel(tmp_path):
    table = write_table(tmp_path, np.random.default_rng(0).permutation(48))
    assert_line(opened_line(tmp_path, NUMBERS, table=table), WORDS)


def test_a_table_may_name_its_own_unit(tmp_path):
    table = write_table(tmp_path, np.arange(48), "shot,channel,sx_ft,sy_ft,gx_ft,gy_ft")
    assert_line(opened_line(tmp_path, NUMBERS, table=table), WORDS, 0.3048)


def test_traces_that_the_table_omits_are_counted(tmp_path):
    survey = opened_line(tmp_path, NUMBERS, table=write_table(tmp_path, np.arange(40)))
    assert survey.fold.sum() == 40
    assert "8 traces not in g.csv" in said(survey)


def test_a_table_that_cannot_be_matched_is_refused(tmp_path):
    with pytest.raises(MoveoutError, match="line 4: shot 1, channel 1 is listed twice"):
        opened_line(tmp_path, NUMBERS, table=write_table(tmp_path, [0, 1, 0]))
    with pytest.raises(MoveoutError, match="lists none"):
        opened_line(
            tmp_path, NUMBERS | {"shot": 99 + WORDS["shot"]}, table=write_table(tmp_path, [0])
        )


def test_a_table_with_one_y_column_is_refused(tmp_path):
    table = write_table(tmp_path, np.arange(48), "shot,channel,sx,north,gx,gy")
    with pytest.raises(MoveoutError, match="source_y and receiver_y"):
        opened_line(tmp_path, NUMBERS, table=table)

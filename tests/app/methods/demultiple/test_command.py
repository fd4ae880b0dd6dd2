import numpy as np
import pytest
import segyio

import moveout
from multiples import LINE_PRIMARIES, LINE_WORDS, decibels, line_parts, marine_line

PRIMARIES, MULTIPLES = line_parts()
IS_FULL = np.bincount(LINE_WORDS["cdp"].astype(int))[LINE_WORDS["cdp"].astype(int)] >= 12
SCAN = "--unit m --vmin 1300 --vmax 3000 --window 0.04"


def traces_in(path):
    with segyio.open(path, ignore_geometry=True) as file:
        return file.trace.raw[:], file.attributes(37)[:]


@pytest.fixture
def sea(tmp_path):
    rows = "".join(f"120,{time},{velocity}\n" for time, velocity in LINE_PRIMARIES)
    (tmp_path / "picks.csv").write_text("cmp,time_s,velocity_m_s\n" + rows)
    return marine_line(tmp_path).paths[0]


def test_the_line_is_written_in_its_own_order_without_multiples_or_gain(run, sea):
    said = run("demultiple", sea, "--picks picks.csv --agc 0.2 --kill-trace 250 -o out.sgy", SCAN)
    traces, offsets = traces_in("out.sgy")
    assert offsets.tolist() == LINE_WORDS["offset"].tolist()
    assert np.flatnonzero(~traces.any(axis=1)).tolist() == [249]
    kept = IS_FULL & traces.any(axis=1)
    assert decibels((traces - PRIMARIES)[kept], MULTIPLES[kept]) < -15
    assert "480 traces" in said.out


def test_one_cmp_has_the_parts_that_every_other_command_uses(run, refusal, sea):
    run("demultiple", sea, "--picks picks.csv --cmp 122 -o parts.npz", SCAN)
    run("gather", sea, "--demultiple picks.csv --supergather 1 --cmp 122 -o gather.npz", SCAN)
    parts = np.load("parts.npz")
    assert parts["primaries"] == pytest.approx(np.load("gather.npz")["values"], abs=1e-5)
    assert parts["primaries"] + parts["multiples"] == pytest.approx(parts["traces"], abs=1e-5)
    said = run("demultiple", sea, "--picks picks.csv --radon-cut 0.3 -o parts.png", SCAN)
    assert "the offsets are too short" in said.err
    assert "Leave out --cmp" in refusal("demultiple", sea, "--cmp 122 -o out.sgy")


def test_a_single_cmp_needs_no_flag(run, shared):
    source = shared / "modelled" / "syn_cmp_mult.su"
    assert "automatic velocities" in run("demultiple", source, "-o out.sgy").err
    after, offsets = traces_in("out.sgy")
    before = np.array([moveout.open_survey(source).trace(k) for k in range(len(after))])

    def change(zero_offset, velocity):
        arrivals = np.hypot(zero_offset, offsets[offsets > 1500] / velocity)[:, None]
        near = np.abs(0.004 * np.arange(after.shape[1]) - arrivals) < 0.02
        return decibels(after[offsets > 1500][near], before[offsets > 1500][near])

    assert max(change(2, 1500), change(3, 1500)) < -15
    assert [change(1, 1500), change(2.1, 3000)] == pytest.approx([0, 0], abs=0.5)

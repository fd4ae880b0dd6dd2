from pathlib import Path

import numpy as np
import pytest
import segyio

pytestmark = pytest.mark.slow


def read(name):
    with segyio.open(name, ignore_geometry=True) as file:
        return file.trace.raw[:], file.attributes(segyio.TraceField.CDP)[:], segyio.dt(file)


def test_picks_chain_into_a_stack_of_the_reflectors(run, segy):
    run("pick", segy, "--step 10 -o picks.velf")
    run("stack", segy, "--picks picks.velf -o stack.sgy")
    traces, cmps, interval = read("stack.sgy")
    assert (cmps.tolist(), interval) == (list(range(1, 95)), 4000)
    assert traces[15:35, [125, 225]].mean(axis=0) == pytest.approx([1, -1], abs=0.1)


def test_gathers_and_velocity_sections_are_exported_beside_the_stack(run, segy):
    Path("v.csv").write_text("cmp,time_s,velocity_m_s\n1,0.5,2000\n1,0.9,2200\n")
    run(
        "stack", segy, "--picks v.csv --supergather 1 -o stack.npz --nmo-gathers nmo.sgy",
        "--stacking-velocity rms.sgy --interval-velocity dix.sgy",
    )  # fmt: skip
    section, (gathers, cmps, _) = np.load("stack.npz"), read("nmo.sgy")
    assert section["y"] == pytest.approx(25 * np.arange(94))
    assert len(gathers) == 640
    assert gathers[cmps == 20, 125].mean() == pytest.approx(section["values"][19, 125])
    assert read("rms.sgy")[0][:, 175] == pytest.approx(2100)
    assert read("dix.sgy")[0][:, 175] == pytest.approx(np.sqrt((0.9 * 2200**2 - 2e6) / 0.4))


def test_mutes_reach_the_stack(run, segy, true_picks):
    Path("mutes.csv").write_text("mute,cmp,offset_m,time_s\ntop,1,0,0.75\n")
    said = run("stack", segy, "--mutes mutes.csv -o x.npz --picks", true_picks).err
    values = np.load("x.npz")["values"]
    assert "top mute" in said
    assert not values[:, 125].any()
    assert values[20, 225] < -0.8


def test_corrected_gathers_can_be_uncorrected_and_picked_again(run, rows, segy, true_picks):
    run("stack", segy, "--supergather 1 -o x.npz --nmo-gathers nmo.sgy --picks", true_picks)
    run("pick nmo.sgy --cmp 20 -o x.csv --undo-nmo", true_picks)
    assert [float(row["velocity_m_s"]) for row in rows("x.csv")] == pytest.approx([2000] * 2, 0.02)


def test_picks_of_another_line_and_imaginary_intervals_are_warned_of(run, segy):
    Path("v.txt").write_text("500 0.5 3000\n500 0.9 1500\n600 0.5 2000\n")
    said = run("stack", segy, "--picks v.txt -o x.npz --interval-velocity dix.npz").err
    assert "CMPs 500 to 600, and the line 1 to 94" in said
    assert "imaginary" in said

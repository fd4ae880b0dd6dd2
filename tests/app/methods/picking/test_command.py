from pathlib import Path

import numpy as np
import pytest

from moveout import open_survey, read_velocities, suggest_work


def peak(file, axis, time):
    spectrum = np.load(file)
    return spectrum[axis][spectrum["values"][:, np.abs(spectrum["time"] - time).argmin()].argmax()]


@pytest.mark.parametrize(("unit", "metres"), [("m", 1), ("ft", 0.3048)])
def test_spectrum_flags_are_in_the_surveys_unit_and_its_arrays_in_si(run, segy, unit, metres):
    run("spectrum", segy, "--cmp 20 --vmin 1500 --vmax 2500 --nv 101 -o x.npz --unit", unit)
    spectrum = np.load("x.npz")
    assert spectrum["values"].shape == (101, 301)
    assert spectrum["velocity"] == pytest.approx(np.linspace(1500, 2500, 101) * metres)
    assert peak("x.npz", "velocity", 0.5) == pytest.approx(2000 * metres, rel=0.015)


def test_defaults_are_the_librarys_and_are_said(run, shared):
    path = shared / "field/east_texas.sgy"
    said, work = run("spectrum -o x.npz", path).err, suggest_work(open_survey(path))
    assert np.load("x.npz")["velocity"] == pytest.approx(work.scan.velocities)
    for remark in ("coordinate scalar", f"AGC {work.processing.agc:g} s", "supergathers", "ft/s"):
        assert remark in said
    assert "AGC" not in run("spectrum --agc 0 -o x.npz", path).err


def test_a_suggested_end_of_the_band_gives_way_to_a_flag(run, shared):
    said = run("spectrum --low-cut 100 -o x.npz", shared / "field/east_texas.sgy").err
    assert "low cut 100 Hz" in said
    assert "high cut" not in said


def test_spectrum_matches_suvelan(run, shared):
    flags = "--cmp 601 --vmin 1300 --vmax 3400 --nv 141 -o x.npz"
    run("spectrum", shared / "field/cdp601to610.su", flags)
    ours, theirs = np.load("x.npz"), np.load(shared / "field/cdp601-suvelan.npz")
    inside = (ours["time"] >= 1) & (ours["time"] <= 5.5)
    pair = [spectrum["values"][:, inside].ravel() for spectrum in (ours, theirs)]
    assert np.corrcoef(pair)[0, 1] >= 0.98


def test_a_residual_spectrum_finds_the_error_of_the_picks(run, segy):
    Path("fast.txt").write_text("0.5 2200\n0.9 2200\n")
    said = run("spectrum", segy, "--cmp 20 --kind residual --picks fast.txt -o x.npz").err
    assert peak("x.npz", "change", 0.5) == pytest.approx(2000 / 2200 - 1, abs=0.01)
    assert "fast.txt: The file states no unit" in said


def test_an_empty_spectrum_is_warned_of(run, segy):
    assert "is empty" in run("spectrum", segy, "--offset-min 800 --supergather 1 -o x.npz").err


def test_pick_finds_the_reflections_at_the_chosen_cmps(run, rows, segy):
    run("pick", segy, "--cmp 20 --cmp 24 -o x.csv")
    picks = rows("x.csv")
    assert list(picks[0]) == ["cmp", "time_s", "velocity_m_s"]
    assert [row["cmp"] for row in picks] == ["20", "20", "24", "24"]
    assert [float(row["time_s"]) for row in picks] == pytest.approx([0.5, 0.9] * 2, abs=0.012)
    assert [float(row["velocity_m_s"]) for row in picks] == pytest.approx([2000] * 4, rel=0.02)


def test_pick_takes_a_step_and_a_format(run, segy):
    run("pick", segy, "--step 20 --format handvel -o picks")
    found = read_velocities("picks")
    assert found.format == "HANDVEL"
    assert set(np.diff(list(found.picks))) == {20}


@pytest.mark.parametrize(
    ("name", "cmp", "times", "velocities", "tolerance"),
    [
        (
            "cdp601to610.su", 601, [0.38, 0.69, 1.32, 1.80, 2.18, 2.56, 3.46],
            [1540, 1645, 1767, 1912, 1988, 2078, 2306], 0.025,
        ),
        ("cdp700.su", 700, [0.92, 1.10, 1.46], [3175, 3475, 4075], 0.03),
    ],
)  # fmt: skip
def test_pick_passes_by_the_published_picks(run, shared, name, cmp, times, velocities, tolerance):
    run("pick -o x.csv", shared / "field" / name)
    picked = read_velocities("x.csv").picks.at(cmp, times)
    assert picked == pytest.approx(velocities, rel=tolerance)


def test_a_guide_keeps_pick_on_the_primary(run, shared):
    Path("guide.txt").write_text("1.0 1550\n2.1 2900\n")
    run("pick --guide guide.txt -o x.csv", shared / "modelled/syn_cmp_mult.su")
    (function,) = read_velocities("x.csv").picks.values()
    assert function.at([1.0, 2.1]) == pytest.approx([1500, 3000], rel=0.04)
    assert (function.velocities[function.times > 1.8] > 2500).all()


@pytest.mark.parametrize("suffix", [".par", ".handvel", ".velf", ".vfunc", ".txt"])
def test_convert_goes_there_and_back(run, true_picks, suffix):
    run("convert", true_picks, f"-o there{suffix}")
    run(f"convert there{suffix} -o back.csv")
    assert Path("back.csv").read_text() == true_picks.read_text()


def test_convert_changes_a_stated_unit_and_supplies_an_unstated_one(run, rows, true_picks):
    run("convert", true_picks, "--unit ft -o stated.csv")
    assert float(rows("stated.csv")[0]["velocity_ft_s"]) == pytest.approx(2000 / 0.3048)
    Path("bare.txt").write_text("0.5 6000\n")
    run("convert bare.txt --unit ft --cmp 7 -o bare.csv")
    assert rows("bare.csv") == [{"cmp": "7", "time_s": "0.5", "velocity_ft_s": "6000"}]


def test_convert_asks_where_times_are_ambiguous(run, refusal, rows):
    Path("shallow.txt").write_text("10 300\n20 350\n")
    assert "--time-unit" in refusal("convert shallow.txt -o x.csv")
    run("convert shallow.txt --time-unit ms -o x.csv")
    assert [row["time_s"] for row in rows("x.csv")] == ["0.01", "0.02"]

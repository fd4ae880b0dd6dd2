import numpy as np
import pytest


@pytest.fixture
def picks(tmp_path):
    rows = [f"{cmp},{time},2000" for cmp in range(20, 75, 6) for time in (0.5, 0.9)]
    rows[5] = "32,0.9,1400"
    (tmp_path / "picks.csv").write_text("\n".join(["cmp,time_s,velocity_m_s", *rows]))
    return "velocities picks.csv --survey"


def test_the_troubles_and_a_section_in_depth_are_written(run, rows, picks, segy):
    said = run(picks, segy, "--troubles t.csv --section s.npz --section-kind average --in-depth")
    worst = rows("t.csv")[0]
    assert (worst["cmp"], worst["time_s"], worst["velocity_m_s"]) == ("32", "0.9", "1400")
    assert "30% slower than its neighbours" in worst["reasons"]
    assert "new pick" in said.out
    section = np.load("s.npz")
    assert section["values"].shape == (section["z"].size, section["cmp"].size)
    assert section["z"][-1] == pytest.approx(1200)
    assert section["values"][:-1, 0] == pytest.approx(2000, rel=1e-3)


def test_the_list_is_that_of_the_edited_field(run, rows, picks, segy, tmp_path):
    run(
        picks,
        segy,
        "--delete --cmps 32,32 --troubles t.csv --section s.png --section-kind residual",
    )
    assert "32" not in [row["cmp"] for row in rows("t.csv")]
    assert (tmp_path / "s.png").read_bytes().startswith(b"\x89PNG")


def test_flags_that_make_no_section_are_refused_before_anything_is_written(refusal, picks, segy):
    assert "(--section)" in refusal(picks, segy, "--in-depth -o out.csv")
    assert ".npz" in refusal(picks, segy, "--in-depth --section s.sgy -o out.csv")

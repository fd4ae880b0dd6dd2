from pathlib import Path

import numpy as np
import pytest

import moveout
from scattered_picks import rms_error, scattered_field

BUMP = "cmp,time_s,velocity_ft_s\n" + "".join(
    f"{cmp},1,{7000 + 200 * (cmp == 50)}\n" for cmp in range(10, 100, 10)
)


def test_a_scattered_field_gives_its_interval_velocities(run, rows, tmp_path):
    picks, true = scattered_field("reversal", seed=1, count=9)
    moveout.write_velocities(tmp_path / "raw.csv", picks, "ft")
    run("velocities raw.csv --smooth 100 --despike --constrained-dix -o x.csv")
    table = rows("x.csv")
    assert list(table[0]) == ["cmp", "time_s", "velocity_ft_s", "interval_velocity_ft_s"]
    found = [0.3048 * float(row["interval_velocity_ft_s"]) for row in table]
    assert rms_error(found, true.ravel()) < 0.03
    assert "Warning" not in run("convert x.csv -o x.par").err


def test_a_length_counts_cmps_unless_their_spacing_is_known(run, rows):
    Path("bump.csv").write_text(BUMP)
    assert "taken as that many CMP numbers" in run("velocities bump.csv --smooth 30 -o a.csv").err
    assert "Warning" not in run("velocities bump.csv --smooth 3300 --cmp-spacing 110 -o b.csv").err
    assert rows("a.csv") == rows("b.csv")
    assert float(rows("a.csv")[4]["velocity_ft_s"]) == pytest.approx(7000 + 200 / 3, abs=1)


def test_an_impossible_field_is_written_with_a_warning(run, true_picks):
    said = run("velocities", true_picks, "--scale -0.3 --times 0.8,1 -o x.csv")
    assert "Warning: This makes the field impossible" in said.err
    assert "Warning: The field is impossible" in run("velocities x.csv -o y.csv").err


def test_a_line_refines_a_file_into_a_project_that_can_be_edited(run, rows, segy, true_picks):
    run("velocities", true_picks, "--survey", segy, "--refine --cmps 18,24 -o x.moveout")
    said = run("velocities x.moveout --smooth 100 --constrained-dix -o x.csv")
    assert "over 4 CMPs" in said.err
    assert "2 hand picks stayed (--hand-picks)" in said.err
    table = rows("x.csv")
    assert {int(row["cmp"]) for row in table} == {*range(18, 25)}
    intervals = np.array([float(row["interval_velocity_m_s"]) for row in table])
    assert intervals == pytest.approx(2000, rel=0.03)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--snap -o x.csv", "--survey"),
        ("--agc 0.5 -o x.csv", "--agc is for the picks' line"),
        ("--troubles x.csv", "--troubles is for the picks' line"),
        ("--despike", "(-o)"),
        ("-o x.moveout", "needs the picks' line"),
        ("--constrained-dix -o x.par", "--fit-dix"),
        ("--delete -o x.csv", "Say which picks"),
        ("--delete --cmps 1,99 -o x.csv", "every pick"),
        ("--cmps 1,99 -o x.csv", "Name one"),
        ("--corridor 0.1 -o x.csv", "--corridor is for snap, refine"),
        ("--scale 3 -o x.csv", "give 0.03 for 3%"),
        ("--smooth nan -o x.csv", "finite"),
        ("--despike --times nan,1 -o x.csv", "--times"),
    ],
)
def test_refusals(refusal, true_picks, flags, cause):
    assert cause in refusal("velocities", true_picks, flags)

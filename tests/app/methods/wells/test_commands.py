from pathlib import Path

import numpy as np
import pytest
import segyio


@pytest.mark.parametrize(
    ("name", "flags", "depths", "velocities"),
    [
        ("check-shots.txt", "", [260, 280, 635, 655], [1800, 2500, 2500, 3000]),
        ("check-shots-ms.txt", "--columns depth,twt", [260, 280, 655], [1800, 2500, 3000]),
        ("sonic.las", "", [200, 300, 500], [2000, 2500, 3000]),
    ],
)
def test_a_well_serves_as_a_model(run, shared, name, flags, depths, velocities):
    run(
        "model", shared / "cases/line.sgy", "--velocity", shared / "cases" / name, flags, "-o m.npz"
    )
    model = np.load("m.npz")
    found = np.interp(depths, model["z"], model["velocity"][:, 0])
    assert found == pytest.approx(velocities, rel=0.002)


def test_wells_are_kept_listed_and_reported(run, refusal, rows, with_horizons):
    Path("tops.csv").write_text("well,top,depth_m,cmp,kb\nA,=Sand,510,30,10\nA,H2,910,30,10")
    assert "horizon H9" in refusal("wells", with_horizons, "--well tops.csv --top =Sand=H9")
    refusal("wells", with_horizons, "--well tops.csv -o tops.csv")
    run("wells", with_horizons, "--well tops.csv --top =Sand=H1 -o tied.moveout")
    assert "Mistie (m)" in run("wells tied.moveout --velocity 2200 -o misties.csv").out
    found = rows("misties.csv")
    assert [(row["top"], row["horizon"]) for row in found] == [("'=Sand", "H1"), ("H2", "H2")]
    assert [float(row["mistie_m"]) for row in found] == pytest.approx([50, 90], abs=2)
    assert "tied to 2 tops of well A" in run("invert tied.moveout").err


def test_a_stack_and_its_horizons_go_to_depth(run, refusal, rows, segy, true_picks, with_horizons):
    run("stack", segy, "--picks", true_picks, "-o stack.sgy")
    assert "--velocity" in refusal("depth stack.sgy -o depth.sgy")
    run("depth stack.sgy --velocity 2400 -o depth.sgy")
    with segyio.open("depth.sgy", ignore_geometry=True) as file:
        z, trace = file.samples, file.trace[30]
    assert z[(trace * (z < 800)).argmax()] == pytest.approx(600, abs=3)
    assert "in depth already" in refusal("depth depth.sgy --velocity 2400 -o again.sgy")
    run("horizons", with_horizons, "-o times.csv")
    for given in ([with_horizons], ["stack.sgy --horizons times.csv"], ["times.csv"]):
        run("depth", *given, "--velocity 2400 -o depths.csv")
        at_cmp = [float(row["depth_m"]) for row in rows("depths.csv") if row["cmp"] == "30"]
        assert at_cmp == pytest.approx([600, 1080], abs=3)
    Path("bare.txt").write_text("cmp time_ms\n1 500\n9 600")
    assert "--cmp-spacing" in refusal("depth bare.txt --velocity 2400 -o depths.csv")
    run("depth bare.txt --velocity 2400 --cmp-spacing 25 -o depths.csv")
    assert [float(row["depth_m"]) for row in rows("depths.csv")] == pytest.approx([600, 720])

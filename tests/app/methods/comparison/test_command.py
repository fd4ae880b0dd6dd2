"""Velocity fields by name on the command line."""

from xml.etree import ElementTree

import numpy as np
import pytest

import moveout


def test_fields_are_imported_merged_compared_and_named_in_place_of_files(
    run, refusal, with_horizons, true_picks
):
    run(
        "catalogue",
        with_horizons,
        "--keep true --import",
        true_picks,
        "--guide",
        true_picks,
        "-o a.moveout",
    )
    said = run("catalogue a.moveout --keep both --merge true --rename true truth -o b.moveout")
    assert "from the line's picks alone" in said.out
    line = moveout.open("b.moveout")
    assert line.work.guide.picks == line.catalogue["truth"].picks
    assert line.catalogue["both"].picks == line.merge("again", "picks", "truth").picks

    assert "“truth”" in run("compare b.moveout --against truth -o two.npz").out
    run("stack b.moveout --picks truth -o stack.npz")
    run("compare b.moveout --picks truth --percentages -o many.npz")
    two, many = np.load("two.npz"), np.load("many.npz")
    assert np.array_equal(two["stacks"][1], np.load("stack.npz")["values"])
    assert np.array_equal(two["stacks"][1], many["stacks"][many["percentage"] == 100][0])
    assert two["difference"] == pytest.approx(line.velocity_section().values / 2000 - 1, abs=1e-6)

    run("spectrum b.moveout --overlay guide --overlay horizons --overlay dix -o over.svg")
    assert {"Guide", "H1", "Constrained Dix"} <= set(
        ElementTree.parse("over.svg").getroot().itertext()
    )

    run("convert truth --survey b.moveout -o out.csv")
    assert moveout.read_velocities("out.csv").picks == line.catalogue["truth"].picks

    assert "which has “truth”, “both”" in refusal("stack b.moveout --picks true -o x.npz")
    assert "not both" in refusal("compare b.moveout -o x.npz")
    assert "--keep a name" in refusal("catalogue b.moveout --merge truth -o x.moveout")

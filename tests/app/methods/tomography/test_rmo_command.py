import numpy as np
import pytest

import moveout

pytestmark = pytest.mark.slow


def test_rounds_are_reported_and_kept_and_migrate_names_the_flattest(run, segy):
    said = run("tomography", segy, "--rmo --rounds 1 -o rounds.moveout")
    assert "after 1 round of residual moveout" in said.err
    kept = moveout.open("rounds.moveout").catalogue
    assert list(kept) == ["Start 1", "Round 1"]
    flattest = max(kept, key=lambda name: kept[name].flatness)
    assert kept[flattest].flatness > 0.95
    assert np.median(kept["Round 1"].velocity.values) == pytest.approx(2000, rel=0.02)
    assert f"from the model “{flattest}”" in run("migrate rounds.moveout -o image.npz").err


def test_rounds_without_rmo_are_refused(refusal, segy):
    assert "needs --rmo" in refusal("tomography", segy, "--rounds 2")

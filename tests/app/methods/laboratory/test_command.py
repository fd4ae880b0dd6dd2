"""`shoot` and `score`."""

import json
from pathlib import Path

import numpy as np
import pytest

import moveout
from moveout.laboratory.experiment import CMPS
from moveout.laboratory.files import example


def test_an_exercise_is_set_shot_picked_and_marked_without_its_line(run, refusal):
    run("shoot pocket --cable 1000 --noise 0.1 -o one.exercise")
    assert "cable and noise are set" in refusal("shoot one.exercise --noise 0 -o one.sgy")
    assert "201 CMPs of 20 traces" in run("shoot one.exercise -o one.sgy").out
    line = moveout.open("one.sgy")
    line.auto_pick([40, 70, 140])
    line.save("one.moveout")
    said = run("score one.moveout").out
    assert "Picks: 9 on reflectors." in said
    assert "Dix's model" in said
    assert "not shot over this earth" in refusal("score one.moveout --against fold")

    Path("one.sgy").unlink()
    assert "made on another line" in refusal("score one.moveout --against pocket")
    score = json.loads(run("score one.moveout --against one.exercise --json --velocity 2000").out)
    # Semblance on the traces finds what the rays say, under the bodies too.
    assert max(one["error"] for one in score["picks"][0]["reflectors"]) < 0.01
    slowness = example("pocket").earth.slowness(CMPS.values[:, None], np.arange(0.5, 500))
    too_deep = 2000 * slowness.sum(axis=1) - 500
    assert score["models"][0]["depth_errors"][0] == pytest.approx(
        np.sqrt(np.mean(too_deep**2)), rel=0.01
    )


def test_a_score_needs_something_to_go_by(refusal, segy):
    assert "--against" in refusal("score")
    assert "No exercise lies beside" in refusal("score", segy)

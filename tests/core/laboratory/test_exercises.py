"""The files of earths and exercises, and scores against them."""

import json
from dataclasses import replace

import numpy as np
import pytest

from moveout import MoveoutError, Picks, Processing, Session, VelocityFunction, Work
from moveout.earth.interfaces import Knot, Layer
from moveout.laboratory.experiment import CMPS, Experiment, Recording
from moveout.laboratory.files import example, read_experiment, truth_beside, write_experiment
from moveout.laboratory.lines import open_shot
from moveout.laboratory.plots import truth_plot
from moveout.laboratory.scores import score_line, score_model
from moveout.session.functions import NO_SCAN

FLAT = Experiment(
    (Layer(2000), Layer(2000, top=(Knot(0, 500),)), Layer(2000, top=(Knot(0, 1000),))),
    recording=Recording(400, 0),
)


@pytest.fixture(scope="module")
def survey(tmp_path_factory):
    return open_shot(FLAT, "flat", tmp_path_factory.mktemp("shots"))


def test_an_exercise_comes_back_whole_and_shows_nothing(tmp_path):
    earth, path = example("pocket"), tmp_path / "one"
    write_experiment(path, earth)
    assert read_experiment(path) == earth
    write_experiment(path, hidden := replace(earth, is_hidden=True))
    assert read_experiment(path) == hidden
    assert json.loads(path.read_text()).keys() == {"format", "version", "truth"}
    assert not any(word in path.read_text() + repr(hidden) for word in ("1800", "layer", "anomal"))
    with pytest.raises(MoveoutError, match="not shown"):
        truth_plot(hidden)


@pytest.mark.parametrize(
    ("is_hidden", "old", "new", "message"),
    [
        (False, '"version": 1', '"version": 2', "format version 2.*Update"),
        (True, '"version": 1,', "", "no format version"),
        (False, "Moveout earth", "Moveout project", "not an earth"),
        (False, '"strokes": [', '"strokes": ', "not JSON"),
        (False, '"cable"', '"cabel"', "recording.*'cabel' is misspelt"),
        (False, "0.08", "8", "strokes.0.*strength"),
        (False, "1800.0", "180", "velocity must stay"),
        (False, "5000.0", "1e7", "points lie from 0 to 5000"),
        (True, '"truth": "eJ', '"truth": "eJAAAA', "damaged"),
        (True, '"truth"', '"answer"', "damaged"),
    ],
)
def test_a_bad_file_is_refused_by_name(tmp_path, is_hidden, old, new, message):
    path = tmp_path / "bad.earth"
    write_experiment(path, replace(example("pocket"), is_hidden=is_hidden))
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(MoveoutError, match=f"bad.earth.*{message}"):
        read_experiment(path)


def test_a_model_is_scored_by_its_known_errors():
    pocket, z = example("pocket"), np.arange(5.0, 2000, 10)
    true = pocket.earth.velocity(CMPS.values, z)
    fast = score_model(pocket, replace(true, values=1.02 * true.values))
    assert (fast.error, fast.bias) == pytest.approx((np.log(1.02),) * 2, rel=1e-3)
    assert (fast.variation_error, fast.recovered) == pytest.approx((0, 1), abs=1e-3)
    half = replace(pocket.earth, anomaly=pocket.earth.anomaly / 2)
    faint = score_model(pocket, half.velocity(CMPS.values, z))
    assert faint.recovered == pytest.approx(0.5, abs=1e-3)
    assert faint.variation_error == pytest.approx(faint.variation / 2, rel=1e-2)
    assert "bodies at 50% strength" in " ".join(faint.describe())


def test_picks_are_scored_on_their_reflectors_and_strays_are_counted(survey):
    picks = Picks({cmp: VelocityFunction([(0.51, 2060), (0.75, 2060)]) for cmp in (40, 120)})
    line = Session(survey, Work(Processing(), NO_SCAN, picks))
    score = line.run(score_line(line, read_experiment(truth_beside(survey)), 1900))
    (picked,), (model,) = score.picks, score.models
    assert (picked.missed, picked.strays) == (1, 2)
    assert picked.reflectors[0].errors == pytest.approx([0.03, 0.03], abs=1e-4)
    assert model.depth_errors == pytest.approx((25, 50), abs=0.01)
    assert model.recovered is None
    assert "3.0% too fast" in score.describe()[0]


def test_a_score_needs_the_right_earth_and_some_work(survey):
    line = Session(survey, Work(Processing(), NO_SCAN))
    with pytest.raises(MoveoutError, match="not shot over this earth"):
        score_line(line, example("fold"))
    with pytest.raises(MoveoutError, match="nothing to score"):
        line.run(score_line(line, FLAT))

from dataclasses import replace

import pytest

from moveout import Cancelled
from moveout.earth.versions import Origin
from moveout.methods.depth_model.best import chosen_model
from moveout.methods.depth_model.settings import ModelSource
from moveout.methods.depth_model.version import ModelVersion
from moveout.methods.inversion.iterated.result import IteratedInversion
from plane_lines import DIPPING, session_on

pytestmark = pytest.mark.slow


def chosen(line):
    return line.run(chosen_model(line))


@pytest.fixture
def line():
    line = session_on()
    line.picks = {60: [(0.4, 2000), (0.7, 2020)]}
    return line


def test_the_best_model_is_dixs_then_the_inversion_then_the_flattest(line):
    assert chosen(line) is ModelSource.PICKS
    assert line.depth_model() is line.depth_model("picks")
    line.add_horizons(DIPPING.times)
    assert line.depth_model() is line.depth_model("anomaly")
    assert "The model is the Δwᵢₙ model." in line.notes
    for name, velocity, flatness in (("a", 1900, 0.7), ("b", 2000, 0.9), ("c", 2100, 0.6)):
        version = ModelVersion.of_velocity(Origin("given", ""), line.depth_model(velocity))
        line.keep(name, replace(version, flatness=flatness))
    assert chosen(line) == "b"
    assert line.depth_model().values == pytest.approx(2000)
    line.set("layers", source="picks")
    assert chosen(line) is ModelSource.PICKS


def test_an_inversion_that_fails_is_passed_over_with_a_word(line, monkeypatch):
    line.add_horizons(DIPPING.times[:1])
    monkeypatch.setattr(IteratedInversion, "verdict", "fail")
    assert line.depth_model() is line.depth_model("picks")
    assert "The model is Dix's model from the picks, since the inversion fails." in line.notes


def test_cancelling_the_inversion_does_not_count_as_its_failure(line):
    def cancel(fraction):
        raise Cancelled

    line.add_horizons(DIPPING.times[1:])
    line.progress = cancel
    with pytest.raises(Cancelled):
        line.run(chosen_model(line))

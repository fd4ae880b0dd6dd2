"""The faults of field records, each laid on a line whose answer is known."""

import numpy as np
import pytest

import moveout
from earths import SHORT, TIME
from moveout.synthetic import lines

OFFSETS = (SHORT.acquisition.receivers - SHORT.acquisition.sources)[:, None]
CHANCE = np.random.default_rng(0).random(OFFSETS.shape)
HISS = np.random.default_rng(1).standard_normal((OFFSETS.size, TIME.count))
FAULTS = {
    "direct wave": lambda traces: traces + 10 * lines.ricker(TIME.values - OFFSETS / 1800, 25),
    "steep decay": lambda traces: traces / np.maximum(TIME.values, 0.1) ** 3,
    "dead traces": lambda traces: traces * (CHANCE > 0.3),
    "noisy traces": lambda traces: traces + 30 * HISS * (CHANCE < 0.04),
    "constant bias": lambda traces: traces + 2,
    "muted in the file": lambda traces: traces * (TIME.values > OFFSETS / 1500 + 0.1),
}


@pytest.mark.slow
@pytest.mark.parametrize("fault", FAULTS)
def test_the_defaults_lead_to_the_reflections(fault, tmp_path):
    lines.write_traces(tmp_path / "raw.sgy", FAULTS[fault](SHORT.traces()), SHORT.acquisition)
    survey = moveout.open_survey(tmp_path / "raw.sgy")
    work = moveout.suggest_work(survey)
    picks = moveout.auto_pick(survey, work, [40, 45, 50])
    assert picks[45].times == pytest.approx(SHORT.times, abs=0.02)
    assert picks[45].velocities == pytest.approx(SHORT.rms_velocity(SHORT.times), rel=0.025)

    picked = moveout.Work(work.processing, work.scan, picks)
    (deepest,) = moveout.follow_horizons(survey, SHORT.times[-1:], picked)
    assert deepest.times[20:70] == pytest.approx(SHORT.times[-1], abs=0.005)

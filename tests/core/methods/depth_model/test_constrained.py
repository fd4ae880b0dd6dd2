import numpy as np
import pytest

import moveout
from scattered_picks import rms_error, scattered, truth
from short_line import write_short_line


def test_scattered_picks_give_a_true_model_unless_dix_is_unconstrained(tmp_path):
    survey = moveout.open_survey(write_short_line(tmp_path / "line.sgy"))
    line = moveout.Session(survey, moveout.Work(moveout.Processing(), moveout.Scan(1e3, 4e3, 0.04)))
    line.picks = {20: scattered(truth("gradient")[0], np.random.default_rng(0))}

    def error():
        model = line.depth_model()
        true = np.sqrt(1500**2 + 4 * 700 * model.down.values)  # v = 1500 + 700 t, and dz = v dt / 2
        return rms_error(model.values[0], true)

    assert error() == pytest.approx(0, abs=0.02)
    line.set("layers", constrained_dix=False)
    assert error() > 0.04

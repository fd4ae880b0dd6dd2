import numpy as np
import pytest

from moveout.base.errors import MoveoutError
from moveout.synthetic.late_trace import OFFSETS, TIME, late_trace


@pytest.mark.parametrize("offset", OFFSETS.values)
def test_the_fit_is_numpys_line_through_the_squares(offset):
    found = late_trace(offset, 0.1)
    times = np.hypot(OFFSETS.values, 2000) / 2500 + 0.1 * (OFFSETS.values == offset)
    slope, intercept = np.polyfit(OFFSETS.values**2, times**2, 1)
    assert (found.gather.slowness**2, found.gather.intercept**2) == pytest.approx(
        (slope, intercept)
    )
    assert found.fitted[found.late] == pytest.approx(found.gather.change)
    assert TIME.values[found.traces.argmax(axis=1)] == pytest.approx(times, abs=TIME.step)


def test_a_small_delay_tilts_the_line_linearly_and_oppositely_about_the_pivot():
    found = late_trace(200, 1e-5)
    assert found.fitted == pytest.approx(found.linear, rel=1e-3)
    assert (np.sign(found.fitted) == np.sign(OFFSETS.values - found.pivot)).all()


def test_a_delay_past_the_record_is_refused():
    with pytest.raises(MoveoutError, match="leaves the record"):
        late_trace(200, 1)

import numpy as np
import pytest

from moveout.base.errors import MoveoutError
from moveout.synthetic.late_trace import LATE_TRACE_OFFSETS, LATE_TRACE_TIME, delay_one_trace


@pytest.mark.parametrize("offset", LATE_TRACE_OFFSETS.values)
def test_the_fit_is_numpys_line_through_the_squares(offset):
    found = delay_one_trace(offset, 0.1)
    times = np.hypot(LATE_TRACE_OFFSETS.values, 2000) / 2500 + 0.1 * (
        LATE_TRACE_OFFSETS.values == offset
    )
    slope, intercept = np.polyfit(LATE_TRACE_OFFSETS.values**2, times**2, 1)
    assert (found.gather.slowness**2, found.gather.intercept**2) == pytest.approx(
        (slope, intercept)
    )
    assert found.fitted[found.late] == pytest.approx(found.gather.change)
    assert LATE_TRACE_TIME.values[found.traces.argmax(axis=1)] == pytest.approx(
        times, abs=LATE_TRACE_TIME.step
    )


def test_a_small_delay_tilts_the_line_linearly_and_oppositely_about_the_pivot():
    found = delay_one_trace(200, 1e-5)
    assert found.fitted == pytest.approx(found.linear, rel=1e-3)
    assert (np.sign(found.fitted) == np.sign(LATE_TRACE_OFFSETS.values - found.pivot)).all()


def test_a_delay_past_the_record_is_refused():
    with pytest.raises(MoveoutError, match="leaves the record"):
        delay_one_trace(200, 1)

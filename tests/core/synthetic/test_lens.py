import pytest

from moveout.synthetic.lens import LENS_MIDPOINTS, lens_earth, lens_peaks


@pytest.fixture(scope="module")
def earths():
    return lens_earth(300), lens_earth(0)


@pytest.mark.parametrize(
    ("midpoint", "ph", "offset", "time"),
    [
        (1700, 0.124, 0, 0),
        (2900, 0.124, 106, -0.0021),
        (3550, 0.124, -167, -0.044),
        (2900, 0.158, 119, -0.0014),
        (3550, 0.158, -210, -0.045),
    ],
)
def test_the_lens_moves_the_peaks_as_an_independent_ray_tracer_found(
    earths, midpoint, ph, offset, time
):
    peaks, usual = (lens_peaks(one, ph / 1000) for one in earths)
    at = LENS_MIDPOINTS.nearest(midpoint)
    assert 2 * (peaks.half_offsets - usual.half_offsets)[at] == pytest.approx(offset, abs=3)
    assert peaks.times[at] / usual.times[at] - 1 == pytest.approx(time, abs=0.001)
    source, receiver = peaks.legs(at).real
    assert (source[0] + receiver[0]) / 2 == pytest.approx(midpoint)
    assert source[-1] == pytest.approx(receiver[-1], abs=0.1)

import pytest

from moveout.synthetic.lens import lens_earth, lens_rays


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
def test_the_lens_moves_the_peaks_as_an_independent_ray_tracer_found(midpoint, ph, offset, time):
    rays = lens_rays(lens_earth(300), midpoint, ph / 1000)
    assert rays.shifts.offset[0] == pytest.approx(offset, abs=3)
    assert rays.shifts.time_share[0] == pytest.approx(time, abs=0.001)
    source, receiver = rays.perturbed.y[0]
    assert (source[0] + receiver[0]) / 2 == pytest.approx(midpoint)
    assert source[-1] == pytest.approx(receiver[-1], abs=0.1)

from dataclasses import replace

import numpy as np
import pytest

from earths import LAND, SHORT, SLOW_POCKET, inverted, survey_of
from moveout import MoveoutError, invert
from moveout.earth.shapes import Reflector
from plane_earth import Earth

pytestmark = pytest.mark.slow


def test_the_background_has_the_true_depths_and_interval_velocities():
    layers = inverted(LAND)[1].problem.background
    depths = np.array([reflector.depth for reflector in LAND.earth.reflectors])
    velocities = 2 * np.diff(depths, prepend=0) / np.diff(LAND.times, prepend=0)
    assert layers.bases == pytest.approx(depths, rel=0.01)
    assert layers.velocities == pytest.approx(velocities, rel=0.01)


def test_a_sag_is_not_taken_for_dip():
    problem = inverted(LAND.over(SLOW_POCKET))[1].problem
    assert max(abs(np.degrees(lit.reflector.dip)) for lit in problem.illuminations) < 0.1


def test_a_dipping_bed_gives_its_dip_the_true_velocity_and_no_anomaly():
    line = SHORT._replace(earth=Earth(2500, 0, (Reflector(1300, np.radians(-20)),)))
    inversion = inverted(line)[1]
    (lit,) = inversion.problem.illuminations
    assert np.degrees(lit.reflector.dip) == pytest.approx(-20, abs=0.5)
    assert lit.layers.velocities == pytest.approx(2500, rel=0.01)
    assert np.abs(inversion.relative.values).max() < 0.02
    assert any("H1 dips by 20°" in warning for warning in inversion.warnings)


def test_horizons_that_make_dix_imaginary_are_named_with_a_way_out():
    first, second, third, _ = inverted(SHORT)[0]
    multiple = replace(third, slowness=1.4 * third.slowness)
    with pytest.raises(MoveoutError, match=r"H2 \(2\d+ m/s.* H3 .* imaginary.* remove it"):
        invert(survey_of(SHORT), [first, second, multiple])


def test_two_horizons_at_one_time_are_refused():
    first = inverted(SHORT)[0][0]
    with pytest.raises(MoveoutError, match="H1 and twin lie at the same time"):
        invert(survey_of(SHORT), [first, replace(first, name="twin")])

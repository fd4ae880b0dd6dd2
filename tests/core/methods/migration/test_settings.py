import math

import pytest

from moveout import MoveoutError
from moveout.methods.migration.settings import ImagingSettings


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"aperture": -1}, "aperture"),
        ({"depth_step": math.nan}, "Depth step"),
        ({"dip_limit": 0}, "Dip limit"),
        ({"angle_limit": 2}, "Angle limit"),
        ({"taper": 1.5}, "taper"),
        ({"low_pass": 30, "high_cut": 20}, "corners must rise"),
        ({"table_megabytes": 0}, "MB .* must be above 0"),
    ],
)
def test_senseless_settings_are_refused(given, message):
    with pytest.raises(MoveoutError, match=message):
        ImagingSettings(**given)


def test_a_change_of_unit_scales_only_the_lengths():
    settings = ImagingSettings(depth=100, aperture=50, high_cut=60, mute_length=0.1)
    assert settings.scaled(2) == ImagingSettings(200, aperture=100, high_cut=60, mute_length=0.1)

from math import nan

import pytest

from moveout import InversionSettings, MoveoutError, Processing, Scan, Unit
from moveout.base.units import Quantity


@pytest.mark.parametrize(
    ("kind", "values", "cause"),
    [
        (Processing, {"stretch": 0.5}, "more than 1"),
        (Processing, {"offset_min": 900, "offset_max": 100}, "offset range"),
        (Processing, {"low_cut": nan}, "pass band"),
        (Processing, {"agc": -1}, "AGC"),
        (Processing, {"supergather": 4}, "odd number"),
        (Scan, {"vmin": 3000, "vmax": 2000, "window": 0.04}, "below the highest"),
        (Scan, {"vmin": 1000, "vmax": 2000, "window": 0}, "window"),
        (InversionSettings, {"damping": 7}, "0.07 for 7%"),
        (InversionSettings, {"layers": -1}, "layers"),
    ],
)
def test_an_impossible_setting_is_refused_with_its_cause(kind, values, cause):
    with pytest.raises(MoveoutError, match=cause):
        kind(**values)


def test_si_values_are_shown_in_the_surveys_unit():
    assert Unit.FOOT.show(3048, Quantity.VELOCITY) == "10000 ft/s"
    assert Unit.FOOT.show(1 / 3048, Quantity.SLOWNESS) == "0.1 s/kft"
    assert Unit.METRE.show(1 / 2000, Quantity.SLOWNESS) == "0.5 s/km"

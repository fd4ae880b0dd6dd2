"""Absurd settings are refused where they are given, whatever the scale of the line."""

import math
from dataclasses import dataclass

import pytest

from moveout import MoveoutError, Unit
from moveout.base.ranges import CABLE, INTERVAL, RECORD
from moveout.base.settings import Settings, objections, require_plausible, setting
from moveout.base.units import DELAY, FREQUENCY, LENGTH, SLOWNESS, VELOCITY

SEISMIC = {INTERVAL: 0.004, RECORD: 4.0, CABLE: 3000.0}


@dataclass(frozen=True)
class Trial(Settings, title="Trial"):
    window: float = setting(0.0, "Window", "How long.", DELAY, "off", at_most=0.5 * RECORD)
    gain: float = setting(0.5, "Gain", "How long.", DELAY, "off")
    speed: float = setting(2000.0, "Speed", "How fast.", VELOCITY, above=0)
    cut: float = setting(0.0, "Cut", "How high.", FREQUENCY, "off")
    reach: float = setting(0.0, "Reach", "How far.", LENGTH, at_most=CABLE)
    shift: float = setting(0.0, "Shift", "How late.", DELAY, within=(-math.inf, math.inf))
    slope: float | None = setting(None, "Slope", "How steep.", SLOWNESS, "level", above=0)
    stops: tuple[float, ...] = setting((), "Stops", "Where.", LENGTH)


@pytest.mark.parametrize(
    ("given", "unit", "words"),
    [
        ({"window": 40}, "m", "most 2 s (half the record's length), not 40 s: give 0.04 for 40 ms"),
        ({"window": 1e-9}, "m", "at least 4e-5 s (0.01 times the sample interval)"),
        ({"gain": 500}, "m", "give 0.5 for 500 ms; 0 means “off”."),
        ({"speed": 1e-9}, "m", "at least 10 m/s and at most 1e9 m/s, not 1e-9 m/s. How fast."),
        ({"speed": 1.5}, "m", "give 1500 for 1.5 km/s"),
        ({"speed": 1.524}, "ft", "not 5 ft/s: give 5000 for 5 kft/s"),
        ({"reach": 3001}, "m", "at least 0 and at most 3000 m (the longest offset)"),
        ({"shift": -50}, "m", "within ±40 s (10 times the record's length), not -50 s"),
        ({"slope": 0.4}, "m", "give 0.0004 for 0.4 s/km"),
        ({"stops": (1, 1e12)}, "m", "not 1e12 m"),
        ({"cut": math.nan}, "m", "a finite number"),
    ],
)
def test_a_refusal_gives_the_range_on_the_line_and_the_likely_slip(given, unit, words):
    with pytest.raises(MoveoutError) as refusal:
        require_plausible(Trial, given, SEISMIC, Unit(unit))
    assert f"(`Trial.{next(iter(given))}`) must be" in str(refusal.value)
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("interval", "record", "cable", "speed", "cut"),
    [
        pytest.param(1e-10, 2e-7, 10, 3e8, 2e9, id="radar"),
        pytest.param(1e-8, 1e-4, 0.05, 6000, 1e7, id="ultrasound"),
        pytest.param(2.5e-4, 0.25, 40, 40, 500, id="shear waves in soil"),
        pytest.param(0.016, 60, 4e5, 8500, 0.5, id="crust"),
    ],
)
def test_sound_settings_pass_at_every_scale(interval, record, cable, speed, cut):
    sound = Trial(11 * interval, record, speed, cut, cable, -interval, 0.5 / speed, (cable / 100,))
    sizes = {INTERVAL: interval, RECORD: record, CABLE: cable}
    assert not list(objections(Trial, vars(sound), sizes))
    assert not list(objections(Trial, vars(Trial()), sizes))


def test_a_class_still_holds_an_absurd_value_since_a_project_may_have_stored_it():
    assert len(list(objections(Trial, vars(Trial(window=40, speed=1e-9)), SEISMIC))) == 2


def test_an_end_that_needs_an_unknown_size_is_open():
    assert not list(objections(Trial, {"reach": 1e5}, {RECORD: 4.0}))

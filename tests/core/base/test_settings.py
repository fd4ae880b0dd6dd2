"""What a declaration gives in the core: checks, scaling, help, and names in messages."""

import math
from dataclasses import dataclass

import pytest

import moveout
from moveout import MoveoutError
from moveout.base.settings import Settings, declarations, setting, with_labels
from moveout.base.units import FRACTION, LENGTH, SLOWNESS, Quantity, Unit


@dataclass(frozen=True)
class Trial(Settings, title="Trial"):
    """Settings to test with."""

    reach: float = setting(0.0, "Reach", "How far.", LENGTH, "automatic", within=(10, 1000))
    share: float = setting(0.5, "Share", "How much.", FRACTION, above=0, below=1, section="More")
    tilt: float | None = setting(None, "Tilt", "How steep.", SLOWNESS, "level", within=(0.1, 1))
    stops: tuple[float, ...] = setting((), "Stops", "Where.", LENGTH)
    turn: float = setting(0.0, "Turn", "How far round.", Quantity.ANGLE)
    ruler: Unit = setting(Unit.METRE, "Ruler", "Which unit.")


@pytest.mark.parametrize(
    "given", [{"reach": 0}, {"reach": 10}, {"reach": 1000}, {"tilt": None}, {"tilt": 1}]
)
def test_the_ends_of_a_range_and_the_unset_value_pass(given):
    assert vars(Trial(**given)).items() >= given.items()


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"reach": 5}, "must be at least 10 m and at most 1000 m; 0 means “automatic”. How far."),
        ({"share": 0}, "must be above 0 and below 1, not 0"),
        ({"share": 1}, "below 1, not 1"),
        ({"share": 7}, "give 0.07 for 7%"),
        ({"tilt": 0}, "at least 0.1 s/m"),
        ({"turn": math.inf}, "a finite number"),
        ({"turn": math.nan}, "a finite number"),
        ({"ruler": "yd"}, "one of 'm', 'ft', not 'yd'"),
    ],
)
def test_a_refusal_names_the_setting_and_its_range(given, words):
    with pytest.raises(MoveoutError) as refusal:
        Trial(**given)
    assert f"(`Trial.{next(iter(given))}`)" in str(refusal.value)
    assert words in str(refusal.value)


def test_a_choice_may_be_given_by_its_value():
    assert Trial(ruler="ft").ruler is Unit.FOOT


def test_scaling_follows_the_quantity_and_keeps_to_the_range():
    assert Trial(100, 0.5, 0.4, (1, 2), 1).scaled(2) == Trial(200, 0.5, 0.2, (2, 4), 1)
    assert Trial(100, tilt=0.4).scaled(100) == Trial(1000, tilt=0.1)
    assert Trial().scaled(2) == Trial()


def test_a_section_takes_the_settings_that_follow():
    assert [one.section for one in declarations(Trial).values()] == ["Trial", *["More"] * 5]


def test_help_lists_each_setting_with_its_si_unit():
    assert Trial.__doc__.splitlines()[:3] == [
        "Settings to test with.", "", "reach (m): How far. 0 means “automatic”.",
    ]  # fmt: skip
    assert "tilt (s/m): How steep. None means “level”." in Trial.__doc__
    assert "dip_limit (radians): " in moveout.ImagingSettings.__doc__


def test_a_window_drops_a_settings_parenthesis_and_gives_its_label_elsewhere():
    assert with_labels("Give it (`Trial.reach`, `unit=ft`).") == "Give it."
    assert with_labels("Lower `Trial.reach` (a lot).") == "Lower “Reach” (a lot)."
    assert with_labels("Use `depth_panel`.") == "Use `depth_panel`."

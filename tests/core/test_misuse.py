"""What a script may well pass by mistake is understood or refused, and never misread."""

from dataclasses import replace

import numpy as np
import pytest

import earths
from moveout import (
    Gather,
    ImportOptions,
    MoveoutError,
    Mute,
    Picks,
    Statics,
    VelocityFunction,
    migrate,
)
from moveout.earth.depth import depth_panel
from moveout.files.models.sections import write_depth_section
from moveout.files.tables.statics import write_statics
from moveout.files.velocities.formats import write_velocities
from moveout.files.velocities.reading import read_velocities
from moveout.methods.dip_filter.settings import DipFilter
from moveout.methods.dip_filter.transform import slant_stack
from moveout.methods.field.sections import velocity_section
from moveout.methods.lmo.settings import LmoMethod, LmoSettings
from moveout.methods.stacking.export import write_section
from moveout.methods.tomography.settings import TomographySettings

PICKS = Picks({1: [(1.0, 2500), (0.5, 2000)]})


@pytest.fixture(scope="module")
def survey():
    return earths.survey_of(earths.SHORT)


def test_a_choice_may_be_given_as_text(tmp_path):
    assert LmoSettings(method="stolt").method is LmoMethod.STOLT
    assert ImportOptions(table=str(tmp_path / "t.csv")).table == tmp_path / "t.csv"
    write_velocities(tmp_path / "v.csv", PICKS, "ft")
    assert read_velocities(tmp_path / "v.csv").unit == "ft"


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        (LmoSettings, "method"),
        (DipFilter, "method"),
        (TomographySettings, "start"),
        (ImportOptions, "byte_order"),
        (ImportOptions, "coordinates"),
        (ImportOptions, "offsets"),
    ],
)
def test_an_unknown_choice_is_refused_with_the_known_ones(kind, name):
    with pytest.raises(MoveoutError, match=r"is one of '.*, not 'other'"):
        kind(**{name: "other"})


def test_an_unknown_unit_of_time_is_not_taken_for_seconds(tmp_path):
    (tmp_path / "v.txt").write_text("500 2000\n900 2500\n")
    with pytest.raises(MoveoutError, match="unit of time"):
        read_velocities(tmp_path / "v.txt", time_unit="msec")


def test_picks_and_mutes_take_plain_points_in_any_order():
    assert PICKS[1] == VelocityFunction([(0.5, 2000), (1.0, 2500)])
    mute = Mute({1: [(-1000, 0.6), (0, 0.2)]})
    assert mute.times(1, np.array([500.0]), 0) == pytest.approx([0.4])


def test_slopes_may_be_an_even_array():
    gather = earths.hyperbolas((0.7, 2500))
    slopes = np.linspace(-4e-4, 4e-4, 9)
    assert slant_stack(gather, slopes).across.values == pytest.approx(slopes)
    with pytest.raises(MoveoutError, match="even steps"):
        slant_stack(gather, [0, 1e-4, 3e-4])
    with pytest.raises(MoveoutError, match="NaN"):
        slant_stack(replace(gather, traces=np.nan * gather.traces), slopes)
    with pytest.raises(MoveoutError, match="a first and a last time"):
        Gather(gather.traces, gather.time, gather.offsets, 0 * gather.offsets)


def test_time_and_depth_are_never_taken_for_each_other(survey, tmp_path):
    in_time = velocity_section(survey, PICKS)
    upside_down = depth_panel([[3000, 2000]], [0], [1000, 0])
    for model in (in_time, upside_down):
        with pytest.raises(MoveoutError, match="rising distances and depths"):
            migrate(survey, model)
    for model in (None, "picks"):
        with pytest.raises(MoveoutError, match="Only a session takes a name"):
            migrate(survey, model)
    with pytest.raises(MoveoutError, match="rising distances and depths"):
        write_depth_section(tmp_path / "x.npz", survey, in_time)
    with pytest.raises(MoveoutError, match="not a section in time"):
        write_section(tmp_path / "x.sgy", survey, depth_panel([[2000]], [0], [0]))


def test_the_statics_of_another_line_are_not_written(survey, tmp_path):
    with pytest.raises(MoveoutError, match="not those of"):
        write_statics(tmp_path / "s.csv", survey, Statics(), Statics())

"""Horizon files of a line: their datum, and their places on the map."""

import csv

import numpy as np
import pytest

from moveout import Horizon, write_horizons
from moveout.earth.datum import Datum
from moveout.methods.field_statics.corrections import field_statics
from moveout.methods.field_statics.pick_files import read_line_horizons
from seismic_files import on_map, opened_line, scaled, shot_line

WORDS = shot_line()


def test_a_survey_in_angles_is_exported_in_degrees(tmp_path):
    def place(distance):
        return 3 + 60j + 1j * distance / 111_412

    angles = scaled(on_map(WORDS, place), 3600e3) | {"scalar": -1000, "angle_unit": 2}
    survey = opened_line(tmp_path, angles)
    ones = np.ones(survey.cmps.size)
    horizon = Horizon("H1", survey.cmps, ones, 5e-4 * ones, ones, 0 * ones, ones, *[ones < 0] * 2)
    write_horizons(tmp_path / "h.csv", [horizon], survey=survey)
    rows = list(csv.DictReader((tmp_path / "h.csv").read_text().splitlines()))
    assert [float(row["longitude_degrees"]) for row in rows] == pytest.approx(3 * ones, abs=1e-6)
    north = 111_412 * (np.array([float(row["latitude_degrees"]) for row in rows]) - 60)
    assert north - north[0] == pytest.approx(survey.positions, abs=0.5)


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("", "", 0.9),
        (",floating_datum", ",1", 1),
        (",floating_datum,datum_elevation_m", ",0,300", 0.8),
    ],
)
def test_times_alone_are_the_stacks_unless_a_datum_is_stated(tmp_path, headings, cells, expected):
    """The ground is at 100 m and the stack's datum at 200 m, with 2000 m/s between."""
    survey = opened_line(tmp_path, WORDS | {(41, "i"): 100, (45, "i"): 100})
    statics = field_statics(survey, Datum("elevation", elevation=200, replacement_velocity=2000))
    (tmp_path / "h.csv").write_text(f"cmp,time_s{headings}\n{survey.cmps[3]},1{cells}\n")
    (found,), _ = read_line_horizons(tmp_path / "h.csv", statics)
    assert found.times == pytest.approx([expected])

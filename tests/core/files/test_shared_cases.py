"""The small seismic, geometry and model files that 1.0.0 misread have their right values."""

import numpy as np
import pytest

from moveout import ImportOptions, Spread, open_survey, read_depth_model
from moveout.earth.depth import values_along
from moveout.files.models.options import ModelOptions
from seismic_files import said

TOLERANCES = {"peak": 0.05, "spacing": 0.02}
GRID = ModelOptions(depths=81, depth_step=10, column_step=25)


@pytest.mark.parametrize(
    ("name", "options", "expected", "warning"),
    [
        ("three-component.sgy", {}, {"fold": 12}, "Only the vertical"),
        ("float-coordinates.sgy", {}, {"cmps": 22, "spacing": 25, "fold": 6}, "IEEE floats"),
        ("offsets-decimetres.sgy", {}, {"cable": 300}, "`offset_scalar=-10`"),
        ("offsets-decimetres.sgy", {"offset_scalar": -10}, {"cable": 30}, ""),
        ("lag-time-b.sgy", {}, {}, "`start=-0.04`"),
        ("weighting-factor.sgy", {}, {"peak": 1}, ""),
        ("extended-interval-control.sgy", {}, {"interval": 6.25e-5}, ""),
        ("extended-interval-revision-0002.sgy", {}, {"interval": 6.25e-5}, ""),
        ("extended-interval-radar.sgy", {}, {"interval": 4e-10}, "400 µs"),
        ("spacing-2.5m.sgy", {}, {"spacing": 2.5}, ""),
        ("shot-zero-offsets.su", {}, {}, "one shot with no offsets"),
        ("shot-words-blank.sgy", {"spread": Spread(50, 50, 50)}, {}, "`channels`"),
        ("shot-words-blank.sgy", {"spread": Spread(50, 50, 50), "channels": 12}, {"cmps": 18}, ""),
        ("sps.sgy", {"table": "sps.x"}, {"cmps": 14, "fold": 4, "cable": 400}, ""),
        ("tape-label.sgy", {}, {"cmps": 26}, ""),
        ("trid25-depth.sgy", {}, {"cmps": 0}, "in depth"),
        ("../field/poland2d_ffid_231.sgy", {"table": "geometry-degrees.csv"}, {"cable": 123.6}, ""),
    ],
)
def test_a_line(shared, monkeypatch, name, options, expected, warning):
    monkeypatch.chdir(shared / "cases")
    survey = open_survey(name, ImportOptions(**options))
    measures = {
        "cmps": lambda: survey.cmps.size,
        "fold": lambda: survey.fold.max(),
        "spacing": lambda: survey.spacing,
        "cable": lambda: survey.cable,
        "interval": lambda: survey.time.step,
        "peak": lambda: survey.gather(1).traces.max(axis=1).min(),
    }
    for key, value in expected.items():
        assert measures[key]() == pytest.approx(value, rel=TOLERANCES.get(key, 1e-3), abs=0)
    assert warning in said(survey)


@pytest.mark.parametrize(
    ("line", "name", "z", "expected", "note"),
    [
        ("line", "depth-model.sgy", [0, 800], [1500, 2300], ""),
        ("line", "depth-model.su", [0, 800], [1500, 2300], ""),
        ("line", "depth-model-81x8.bin", [0, 800], [1500, 2300], ""),
        ("line", "depth-model-km-s.sgy", [0, 800], [1500, 2300], "km/s"),
        ("line", "depth-model-from-200m.sgy", [200, 400, 800], [1700, 1900, 2300], "from 200 m"),
        ("line", "exported-interval-velocity.sgy", [260, 280], [1800, 2538], "turned to depth"),
        ("line", "earth-Interfaces.json", [490, 510], [1500, 2000], ""),
        ("tape-label", "depth-via-su.sgy", [0, 835.8], [1816, 2177], "read as IBM"),
        ("tape-label", "depth-truncated.sgy", [0], [1816], "20 of 26"),
        ("tape-label", "depth-two-steps.sgy", [0], [1816], "4 m in the binary header, which was"),
    ],
)
def test_a_model(shared, line, name, z, expected, note):
    survey, options = (
        open_survey(shared / "cases" / f"{line}.sgy"),
        GRID if ".bin" in name else None,
    )
    model, notes = read_depth_model(shared / "cases" / name, survey, options)
    np.testing.assert_allclose(values_along(model, 0, z), expected, atol=1)
    assert note in " ".join(notes)

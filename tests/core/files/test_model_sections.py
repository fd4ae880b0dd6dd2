"""Models from other programs: SEG-Y and SU in depth or time, and grids of bare floats."""

import json
import struct

import numpy as np
import pytest

import moveout
from moveout import MoveoutError, NeedsInput
from moveout.earth.depth import values_along
from moveout.files.models.options import ModelOptions
from moveout.files.models.sections import holds_model, read_depth_model
from seismic_files import opened_line, segy, shot_line, su, text_page

Y, Z = 25.0 * np.arange(23), 10.0 * np.arange(81)
MODEL = 1500 + Z + 0.4 * Y[:, None]
WORDS = {"sx": 1050 + Y, "interval": 10_000}
SHAPE = {"depths": 81, "depth_step": 10, "column_step": 25}


@pytest.fixture(scope="module")
def survey(tmp_path_factory):
    """Its 23 CMPs lie 25 m apart, from x = 1050, and its record is 1 s long."""
    return opened_line(tmp_path_factory.mktemp("line"), shot_line(10, 5))


@pytest.fixture
def read(survey, tmp_path):
    def read(content, **options):
        (tmp_path / "model").write_bytes(content)
        model, notes = read_depth_model(tmp_path / "model", survey, ModelOptions(**options))
        assert holds_model(tmp_path / "model")
        return model, " ".join(notes)

    return read


def depth_segy(values=MODEL, words=(), text="", code=5, **binary):
    binary = {"interval": 10_000} | binary
    return segy(values, WORDS | dict(words), code=code, binary=binary, text=text_page(text))


def su_grid(values, order, *axes):
    bits = struct.unpack("4i", struct.pack("4f", *axes))
    words = {"kind": 130, "interval": 0, **dict(zip((181, 185, 189, 193), bits, strict=True))}
    return su(values, words, order)


def assert_is_the_model(model, below=0):
    found = values_along(model, Y[:, None], Z[below:])
    np.testing.assert_allclose(found, MODEL[:, below:], rtol=1e-4)


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (depth_segy(MODEL / 1000), "km/s"),
        (depth_segy(MODEL / 1000, text="VELOCITY IN M/S"), "km/s"),
        (depth_segy(MODEL / 0.3048, text="INTERVAL VELOCITY (FT/S) IN DEPTH"), "ft/s"),
        (depth_segy(text="VELOCITY IN TIME, CONVERTED TO DEPTH"), "m/s in depth"),
        (depth_segy(words={"kind": 25}), "m/s in depth"),
        (depth_segy(code=1)[:3224] + b"\0\5" + depth_segy(code=1)[3226:], "read as IBM"),
        (depth_segy()[:3224] + b"\0\1" + depth_segy()[3226:], "read as IEEE"),
        (
            depth_segy(words={"interval": 1393}),
            "10 m in the binary header, which was used, and 1.393",
        ),
        (su_grid(MODEL, "<", 10, 0, 25, 1050), "first x"),
        (su_grid(MODEL[::-1], ">", 10, 0, -25, 1600), "first x"),
        (su_grid(MODEL, "<", 10, 0, 25, 0), "as distances from the first CMP"),
        (su_grid(MODEL / 1000, "<", 0.01, 0, 0.025, 1.05), "km/s"),
        (su(MODEL, {"cdp": 101 + np.arange(23), "interval": 10}), "CMP numbers"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_section_gives_the_model_and_says_how_it_was_read(read, content, note):
    model, said = read(content)
    assert_is_the_model(model)
    assert note in said
    assert "(`interval`)" not in said


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (depth_segy(MODEL[:, 20:], {"delay": 200}), {}),
        (depth_segy(MODEL[:, 20:], {"delay": 2000, "time_scalar": -10}), {}),
        (su_grid(MODEL[:, 20:], "<", 10, 200, 25, 1050), {}),
        (depth_segy(MODEL[:, 20:]), {"first_depth": 200}),
        (MODEL[:, 20:].astype("<f4").tobytes(), SHAPE | {"depths": 61, "first_depth": 200}),
    ],
    ids=range(5),
)
def test_a_first_depth_is_kept(read, content, options):
    assert_is_the_model(read(content, **options)[0], below=20)


def test_a_shallow_model_of_soil_is_not_taken_for_ibm_floats(read):
    model, said = read(depth_segy(MODEL / 6, {"interval": 500}, interval=500))
    assert model.values.min() == pytest.approx(250)
    assert "`ModelOptions.floats=ibm`" in said


def test_a_truncated_model_says_how_far_it_reaches(read):
    _, said = read(depth_segy()[: 3600 + 20 * (240 + 4 * 81) + 100])
    assert "1 incomplete trace" in said
    assert "20 of 23 CMPs" in said


def test_zeros_are_filled_and_counted(read):
    values = MODEL.copy()
    values[:, :3] = 0
    model, said = read(depth_segy(values))
    assert_is_the_model(model, below=3)
    assert "69 zeros" in said


def test_feet_that_no_header_states_are_questioned(read):
    assert "`ModelOptions.velocity_unit=ft/s`" in read(depth_segy(MODEL * 5))[1]
    assert_is_the_model(read(depth_segy(MODEL / 0.3048), velocity_unit="ft/s")[0])


@pytest.mark.parametrize(
    ("text", "options"), [("INTERVAL VELOCITY IN TIME", {}), ("", {"domain": "time"})]
)
def test_interval_velocity_in_time_is_turned_to_depth(read, text, options):
    gradient, times = 0.8, 0.004 * np.arange(250)
    values = np.tile(1500 * np.exp(gradient * times / 2), (23, 1))
    model, _ = read(depth_segy(values, {"interval": 4000}, text, interval=4000), **options)
    np.testing.assert_allclose(values_along(model, 100, Z), 1500 + gradient * Z, rtol=1e-4)


def test_the_exported_interval_velocity_is_read_back_and_the_stack_is_not(survey, tmp_path):
    line = moveout.open(survey.paths[0])
    line.picks = moveout.Picks({110: moveout.VelocityFunction([(0.3, 1800), (0.6, 2200)])})
    moveout.write_section(tmp_path / "v.sgy", line.survey, line.velocity_section(interval=True))
    model, _ = read_depth_model(tmp_path / "v.sgy", survey)
    assert values_along(model, 100, [260, 280]) == pytest.approx([1800, 2537.7], abs=0.1)
    moveout.write_section(tmp_path / "v.sgy", line.survey, line.velocity_section())
    assert not holds_model(tmp_path / "v.sgy")
    with pytest.raises(MoveoutError, match="stacking velocities"):
        read_depth_model(tmp_path / "v.sgy", survey)
    moveout.write_section(tmp_path / "v.sgy", line.survey, line.stack())
    with pytest.raises(MoveoutError, match="is not a model"):
        read_depth_model(tmp_path / "v.sgy", survey)


@pytest.mark.parametrize("kind", ["<f4", ">f4", "<f8", ">f8"])
@pytest.mark.parametrize("values", [MODEL, MODEL / 1000, MODEL.T], ids=["m/s", "km/s", "rows"])
def test_a_bare_grid_asks_for_its_shape_and_then_gives_the_model(read, kind, values):
    content = values.astype(kind).tobytes()
    with pytest.raises(NeedsInput, match=rf"1,863 velocities.*of {values.shape[1]} depths"):
        read(content)
    assert_is_the_model(read(content, **SHAPE)[0])


def test_a_wrong_shape_is_refused_or_questioned(read):
    content = MODEL.astype("<f4").tobytes()
    with pytest.raises(NeedsInput, match="whole columns of 80"):
        read(content, **SHAPE | {"depths": 80})
    assert "scrambled" in read(content, **SHAPE | {"depths": 27})[1]


def test_an_earth_s_keys_are_read_in_any_case_or_reported(read):
    bed = {"Below": "2000", "y": [0, 2000], "z": [500, 500], "gradeint": 1}
    model, said = read(
        json.dumps({"UNIT": "m", "v0": 1500, "Interfaces": [bed], "dip": 3}).encode()
    )
    assert values_along(model, 100, [400, 600]) == pytest.approx([1500, 2000])
    assert "'dip', 'interfaces.gradeint'" in said
    with pytest.raises(MoveoutError, match="'v0' is given twice"):
        read(b'{"unit": "m", "v0": 1500, "V0": 1600}')
    with pytest.raises(MoveoutError, match="in 'gradient', 'null' is not a number"):
        read(b'{"unit": "m", "v0": 1500, "gradient": null}')

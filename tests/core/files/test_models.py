import json

import numpy as np
import pytest
import segyio

import moveout
import seismic_files
from flat_layers import FOOT, SHORT, write_shots
from moveout import MoveoutError, Unit
from moveout.base.units import Quantity
from moveout.earth.depth import depth_panel, values_along
from moveout.earth.interfaces import Knot, Layer
from moveout.files.models.layers import read_layers, write_layers
from moveout.files.models.sections import holds_model, read_depth_model, write_depth_section

LAYERS = (
    Layer(1500, 1030),
    Layer(2500, 0, 0.25, (Knot(0, 300), Knot(90, 330, True), Knot(900, 280))),
)
TEXT = "unit ft\nlayer velocity 5000\nlayer velocity 8000 density 2.2\n0 1000\n500 1200 corner\n"


@pytest.fixture(scope="module")
def survey(tmp_path_factory):
    """In feet. Its CMPs lie 40 ft apart, from x = 50400 to 54280."""
    path = tmp_path_factory.mktemp("line") / "line.sgy"
    return write_shots(path, offsets=SHORT, shots=(0, 1000, 2000))


def plane(y, z):
    return 2000 + 0.2 * np.asarray(y)[..., None] + 0.5 * np.asarray(z)


@pytest.mark.parametrize("name", ["v.npz", "v.sgy"])
def test_a_model_on_any_grid_is_read_as_it_was_written(survey, tmp_path, name):
    y, z = np.linspace(-200, 1400, 33), 40 * FOOT * np.arange(50)
    write_depth_section(tmp_path / name, survey, depth_panel(plane(y, z), y, z))
    model, notes = read_depth_model(tmp_path / name, survey)
    assert model.values == pytest.approx(plane(y, model.down.values), rel=1e-5)
    assert not notes


def test_an_image_keeps_its_wavelet_and_place_on_the_map_in_segy(survey, tmp_path):
    y, z = FOOT * np.array([-400, 0, 80.0]), 40 * FOOT * np.arange(60)
    image = depth_panel(np.tile(np.sin(z / FOOT / 35), (3, 1)), y, z, "β", Quantity.NUMBER)
    write_depth_section(tmp_path / "i.sgy", survey, image)
    with segyio.open(tmp_path / "i.sgy", ignore_geometry=True) as file:
        assert file.trace[1][5:-5] == pytest.approx(np.sin(file.samples / 35)[5:-5], abs=0.003)
        assert (file.attributes(181)[:] / 100).tolist() == [50_000, 50_400, 50_480]
        assert (file.attributes(21)[:] - survey.cmps[0]).tolist() == [-10, 0, 2]


def test_uneven_nodes_are_made_regular(survey, tmp_path):
    y, z = np.array([0, 100, 1200]), np.array([10, 30, 90])
    np.savez(tmp_path / "v.npz", y=y, z=z, velocity=plane(y, z).T)
    model, _ = read_depth_model(tmp_path / "v.npz", survey)
    assert model.down.values.tolist() == [10, 30, 50, 70, 90]
    assert values_along(model, y, 30) == pytest.approx(plane(y, 30)[:, 0])


@pytest.mark.parametrize("interval", [20, 20_000])
@pytest.mark.parametrize("placed_by", ["coordinates", "CMP numbers"])
def test_anyones_depth_segy_is_placed_on_the_line(survey, tmp_path, interval, placed_by):
    y, z = 400 * np.arange(11)[::-1], 20 * np.arange(30)
    words = {"sx": 50_400 + y} if placed_by == "coordinates" else {"cdp": survey.cmps[0] + y // 40}
    traces = seismic_files.records(plane(y, z), words | {"interval": interval})
    header = seismic_files.file_header(z.size, unit=2, interval=interval)
    (tmp_path / "v.sgy").write_bytes(header + b"".join(traces))
    model, (note,) = read_depth_model(tmp_path / "v.sgy", survey)
    assert f"every 20 ft from the surface, and placed by its {placed_by}" in note
    assert values_along(model, 800 * FOOT, 100 * FOOT) == pytest.approx(2210 * FOOT)


def test_prestack_data_and_models_of_other_lines_or_units_are_refused(survey, tmp_path):
    with pytest.raises(MoveoutError, match=r"line\.sgy is not a"):
        read_depth_model(survey.paths[0], survey)
    y, z = np.array([0, 1200]), np.array([0, 500])
    for change, cause in (
        ({"y": y + 9000}, "not for this line"),
        ({"velocity": plane(y, z) / 1000}, "not in m/s"),
        ({"velocity": np.ones(3)}, r"where \[z, y\]"),
    ):
        np.savez(tmp_path / "v.npz", **{"y": y, "z": z, "velocity": plane(y, z)} | change)
        with pytest.raises(MoveoutError, match=f"v.npz.*{cause}"):
            read_depth_model(tmp_path / "v.npz", survey)


@pytest.mark.parametrize("unit", Unit)
def test_layers_are_read_as_they_were_written(survey, tmp_path, unit):
    write_layers(tmp_path / "m.txt", LAYERS, unit)
    assert holds_model(tmp_path / "m.txt")
    for read, written in zip(read_layers(tmp_path / "m.txt", survey).layers, LAYERS, strict=True):
        assert (read.density, read.gradient) == (written.density, written.gradient)
        assert read.velocity == pytest.approx(written.velocity)
        assert np.array(read.top) == pytest.approx(np.array(written.top))


def test_layers_may_be_typed_loosely(survey, tmp_path):
    loose = "Units: Feet\r\nLAYER velocity=5000\r\nlayer velocity 8000, density 2,2 # sand\r\n"
    (tmp_path / "a.layers").write_text(loose + "0;1000\r\n500,\t1200, Corner", "utf-16")
    (tmp_path / "b.layers").write_text(TEXT)
    assert read_layers(tmp_path / "a.layers", survey) == read_layers(tmp_path / "b.layers", survey)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("unit ft\n", "", "line 1: start with"),
        ("5000", "5,000", "line 2: the comma"),
        ("5000", "5", "line 2: A layer's velocity"),
        ("density", "porosity", "line 3: give 'layer velocity V'"),
        ("2.2", "2200", "line 3: A layer's density"),
        ("500 1200", "-5 1200", "line 5: A curve's points must follow"),
        ("1200", "deep", "line 5: 'deep' is not a number"),
        ("corner", "corner\nlayer velocity 9000", "line 6: this layer has no top"),
    ],
)
def test_a_fault_in_layers_is_named_with_its_line(survey, tmp_path, old, new, cause):
    (tmp_path / "m.layers").write_text(TEXT.replace(old, new))
    with pytest.raises(MoveoutError, match=f"m.layers, {cause}"):
        read_depth_model(tmp_path / "m.layers", survey)


@pytest.mark.parametrize(
    ("earth", "cause"),
    [
        ({"v0": 5000}, "lacks 'unit'"),
        ([1], "wrong kind"),
        (
            {"unit": "ft", "v0": 5000, "interfaces": [{"below": 1e4, "y": [0], "z": []}]},
            "one length",
        ),
    ],
)
def test_json_that_is_no_earth_is_refused(survey, tmp_path, earth, cause):
    (tmp_path / "m.json").write_text(json.dumps(earth))
    with pytest.raises(MoveoutError, match=f"m.json.*{cause}"):
        read_depth_model(tmp_path / "m.json", survey)


@pytest.mark.parametrize(
    ("name", "first_cmp", "x", "z", "expected"),
    [
        ("salt-ridge", 400, 16000, [2700, 2820, 6540, 6660], [11750, 15750, 22410, 15750]),
        ("gas-seep", 50, [11000, 11900], 400, 1 / (1 / 6040 + 2e-5 * np.exp([0, -0.5]))),
    ],
)
def test_a_modelled_earth_is_placed_by_the_headers_x(shared, name, first_cmp, x, z, expected):
    survey = moveout.open_survey(shared / "modelled" / f"{name}.sgy")
    model, _ = read_depth_model(shared / "modelled" / f"{name}.json", survey)
    found = values_along(model, FOOT * (np.array(x) - first_cmp), FOOT * np.array(z))
    assert found / FOOT == pytest.approx(expected, rel=5e-4)

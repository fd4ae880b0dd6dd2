import numpy as np
import pytest
import segyio

import earths
import moveout
from moveout import ImportOptions, MoveoutError, Sampling, Unit
from moveout.earth.shapes import Anomaly
from moveout.methods.corrections.delays import correct
from moveout.methods.inversion.anomaly import GriddedAnomaly
from moveout.methods.inversion.files import read_anomaly, write_anomaly

pytestmark = pytest.mark.slow

LINE = earths.LAND.recorded(shots=Sampling(0, 50, 50)).over(Anomaly(1600, 170, 200, 90, 3e-5))


@pytest.fixture
def survey():
    return earths.survey_of(LINE)


@pytest.fixture
def arrays(survey):
    y, z = survey.positions, np.array([50.0, 150, 250])
    dw = np.outer([1e-5, 2e-5, 0], np.ones(y.size))
    return {"y": y, "z": z, "dw": dw, "velocity": 1 / (1 / 2000 + dw)}


def test_an_archive_corrects_as_the_inversion_does(survey, tmp_path):
    result = earths.inverted(LINE)[1]
    write_anomaly(tmp_path / "m.npz", result)
    model, notes = read_anomaly(tmp_path / "m.npz", survey)
    direct, from_file = (correct(survey, one).gather(60).traces for one in (result, model))
    assert np.abs(direct - from_file).max() < 0.01 < np.abs(direct - survey.gather(60).traces).max()
    assert not notes


@pytest.mark.parametrize("unit", Unit)
def test_depth_segy_holds_total_velocity_in_the_surveys_unit(survey, tmp_path, unit):
    survey = moveout.open_survey(survey.paths, ImportOptions(unit=unit))
    result = earths.main_job(survey, tuple(LINE.times[:2]))[1]
    write_anomaly(tmp_path / "m.SEGY", result, survey=survey)
    with segyio.open(tmp_path / "m.SEGY", ignore_geometry=True) as file:
        step, values = file.bin[segyio.BinField.Interval] / 1000, file.trace.raw[:]
        assert f"Depth step {step:g} {unit}".encode() in file.text[0]
        assert np.array_equal(file.attributes(21)[:], survey.cmps)
    samples = np.round(result.velocity.down.values / unit.metres / step).astype(int)
    assert values[:, samples] * unit.metres == pytest.approx(result.velocity.values, rel=1e-4)
    model, (note,) = read_anomaly(tmp_path / "m.SEGY", survey)
    assert "median" in note
    assert model.y == pytest.approx(survey.positions, abs=0.01)
    assert np.ptp(model.vertical_delay() - GriddedAnomaly.of(result).vertical_delay()) < 1e-4


def test_the_four_arrays_alone_make_a_model(survey, arrays, tmp_path):
    np.savez(tmp_path / "m.npz", **arrays)
    model, _ = read_anomaly(tmp_path / "m.npz", survey)
    assert model.vertical_delay() == pytest.approx(0.003)
    assert model.background == pytest.approx(1 / 2000)


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("dw", None, "lacks dw"),
        ("dw", np.transpose, r"where \[z, y\] is \(3, 130\)"),
        ("dw", lambda dw: dw * np.nan, "NaN"),
        ("dw", lambda dw: dw * 1000, "not in s/m"),
        ("dw", lambda dw: dw.astype(object), "objects"),
        ("velocity", lambda velocity: velocity / 1000, "not in m/s"),
        ("z", np.flip, "rising"),
        ("z", lambda z: z.astype(str), "real numbers"),
        ("y", lambda y: y / 2, "not for this line"),
        ("y", lambda y: y + 500, "not for this line"),
    ],
)
def test_a_broken_or_mismatched_archive_is_refused(survey, arrays, tmp_path, name, change, cause):
    old = arrays.pop(name)
    np.savez(tmp_path / "m.npz", **arrays, **({name: change(old)} if change else {}))
    with pytest.raises(MoveoutError, match=f"m.npz.*{cause}"):
        read_anomaly(tmp_path / "m.npz", survey)


@pytest.mark.parametrize("name", ["m.npz", "m.sgy"])
def test_a_model_cut_short_or_from_a_longer_line_is_refused(survey, tmp_path, name):
    path = tmp_path / name
    write_anomaly(path, earths.inverted(LINE)[1])
    with pytest.raises(MoveoutError, match="not for this line"):
        read_anomaly(path, earths.survey_of(earths.SHORT))
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    with pytest.raises(MoveoutError, match=name):
        read_anomaly(path, survey)


def test_segy_in_time_is_not_taken_for_a_model(survey):
    with pytest.raises(MoveoutError, match=r"is not a model.*Give interval velocity"):
        read_anomaly(survey.paths[0], survey)

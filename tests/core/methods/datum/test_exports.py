"""What the headers of a stack and of gathers say, as segyio reads them."""

import numpy as np
import pytest
import segyio
from segyio import BinField, TraceField

import land_line as land
import moveout
from moveout.methods.stacking.export import write_prestack
from seismic_files import segy


@pytest.fixture(scope="module")
def line(tmp_path_factory):
    words = land.elevation_words() | {49: 150, (95, "h"): 12}
    path = land.write_land_line(tmp_path_factory.mktemp("land") / "land.sgy", words, depth=15.0)
    line = moveout.open(path)
    line.set("processing.datum", elevation=120, replacement_velocity=2000)
    line.set("processing", supergather=3, high_cut=70)
    line.picks = {40: [(0.4, 2000)]}
    return line


def read(path):
    with segyio.open(path, ignore_geometry=True) as file:
        words = {byte: file.attributes(byte)[:] for byte in segyio.tracefield.keys.values()}
        cards = [bytes(file.text[0])[at + 4 : at + 80].decode() for at in range(0, 3200, 80)]
        return file.trace.raw[:], words, dict(file.bin), " ".join(" ".join(cards).split())


def elevations(words, byte):
    scalars = words[TraceField.ElevationScalar]
    return words[byte] * np.where(scalars < 0, -1 / scalars, scalars)


def test_a_stack_states_its_fold_datum_and_history(line, tmp_path):
    moveout.write_section(tmp_path / "stack.sgy", line.survey, line.stack())
    _, words, binary, text = read(tmp_path / "stack.sgy")
    counts = np.unique(land.SOURCES + land.RECEIVERS, return_counts=True)[1]
    assert np.array_equal(words[TraceField.NStackedTraces], counts)
    stated = (binary[one] for one in (BinField.SortingCode, BinField.Traces, BinField.EnsembleFold))
    assert tuple(stated) == (4, 1, 12)
    assert set(elevations(words, 53)) == set(elevations(words, 57)) == {120}
    assert set(words[TraceField.SubWeatheringVelocity]) == {2000}
    assert elevations(words, 41) == pytest.approx(land.ground(words[181] / 100), abs=0.3)
    for said in ("flat datum at 120 m", "2000 m/s", "uphole times", "high cut 70 Hz", "NMO"):
        assert said in text
    assert "supergather" not in text


def test_gathers_are_the_stacks_own_traces_and_open_again_with_no_more_statics(line, tmp_path):
    path, work = tmp_path / "nmo.sgy", line.work
    moveout.write_nmo_gathers(path, line.survey, work.picks, work.processing)
    traces, words, binary, _ = read(path)
    assert len(traces) == land.SOURCES.size
    assert (binary[BinField.SortingCode], binary[BinField.Traces]) == (2, 12)
    deep, own = land.TIMES > 0.6, words[TraceField.CDP] == 50
    stacked = line.stack().values[np.searchsorted(line.survey.cmps, 50)]
    assert traces[own].mean(axis=0)[deep][:80] == pytest.approx(stacked[deep][:80], abs=1e-4)
    assert np.abs(words[103] - 1000 * line.field_statics().total[_rows(line)]).max() <= 0.5
    assert not moveout.open(path).field_statics()


def _rows(line):
    return np.concatenate([line.survey.rows(cmp) for cmp in line.survey.cmps])


def test_a_rewritten_line_asks_for_the_same_statics(line, tmp_path):
    write_prestack(tmp_path / "again.sgy", line.survey, ["Moveout"])
    again = moveout.Session(moveout.open_survey(tmp_path / "again.sgy"), line.work)
    assert again.field_statics().total == pytest.approx(line.field_statics().total)
    binary = read(tmp_path / "again.sgy")[2]
    assert (binary[BinField.SortingCode], binary[BinField.Traces]) == (1, 24)


def test_a_velocity_section_says_that_its_times_are_floating(line, tmp_path):
    moveout.write_section(tmp_path / "v.sgy", line.survey, line.velocity_section())
    assert "Times are from the floating datum" in read(tmp_path / "v.sgy")[3]


def test_longitudes_and_latitudes_go_back_out_as_they_came(tmp_path):
    sources = 3 * 3600 + 2.0 * np.arange(6).repeat(8)
    receivers = sources + 2.0 * np.tile(np.arange(1, 9), 6)
    words = {
        "sx": 100 * sources, "gx": 100 * receivers, "sy": 56 * 360000, "gy": 56 * 360000,
        "scalar": -100, "angle_unit": 2, "shot": np.arange(6).repeat(8) + 1,
    }  # fmt: skip
    (tmp_path / "line.sgy").write_bytes(segy(np.ones((48, 200)), words))
    survey = moveout.open_survey(tmp_path / "line.sgy")
    moveout.write_section(
        tmp_path / "s.sgy", survey, moveout.stack(survey, moveout.Picks({1: [(0.4, 2000)]}))
    )
    words = read(tmp_path / "s.sgy")[1]
    assert (set(words[89]), set(words[71]), set(words[185])) == ({2}, {-1000}, {56 * 3600_000})
    assert words[181] / 1000 == pytest.approx(np.unique(sources + receivers) / 2, abs=0.002)

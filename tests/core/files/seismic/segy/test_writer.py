"""Exports, as segyio reads them back."""

import os
import signal

import numpy as np
import pytest
import segyio
from segyio import BinField, TraceField

from moveout import (
    Cancelled,
    MoveoutError,
    Picks,
    Processing,
    VelocityFunction,
    open_survey,
    stack,
    velocity_section,
    write_nmo_gathers,
    write_section,
    write_velocities,
)
from seismic_files import (
    COORDINATES,
    assert_line,
    on_map,
    opened,
    opened_line,
    reflection,
    scaled,
    segy,
    shot_line,
    without,
)

LINE = shot_line(6, 8, near=-175)
CORNER, HEADING = 500_000.25 + 6_000_000.5j, 0.6 + 0.8j
WORDS = scaled(on_map(LINE, lambda distance: CORNER + HEADING * distance), 100) | {"scalar": -100}
PICKS = Picks({101: VelocityFunction([(0.5, 2000)])})


def read_back(path):
    """The traces, the times in ms, the binary header, and each trace header word."""
    with segyio.open(path, ignore_geometry=True) as file:
        words = {int(field): file.attributes(int(field))[:] for field in TraceField.enums()}
        return file.trace.raw[:], file.samples, dict(file.bin), words


def points(words, byte):
    scalar = words[TraceField.SourceGroupScalar]
    return (words[byte] + 1j * words[byte + 4]) * np.where(scalar < 0, -1 / scalar, scalar)


@pytest.mark.parametrize(
    ("interval", "delay", "scalar", "start"),
    [
        (4000, 0, 0, 0),
        (250, -11, 0, -11),
        (1001, 200, 0, 200),
        (500, 25, -10, 2.5),
        (8000, 4000, 10, 4e4),
    ],
)
def test_a_stack_keeps_its_interval_delay_cdps_and_coordinates(
    tmp_path, interval, delay, scalar, start
):
    timing = {"interval": interval, "delay": delay, "time_scalar": scalar}
    survey = opened_line(tmp_path, WORDS | timing, {"interval": interval})
    section = stack(survey, PICKS)
    write_section(tmp_path / "out.sgy", survey, section)
    traces, times, binary, words = read_back(tmp_path / "out.sgy")
    np.testing.assert_array_equal(traces, section.values)
    np.testing.assert_allclose(times, start + interval / 1000 * np.arange(250), atol=1e-9)
    assert {binary[BinField.Interval], *words[TraceField.TRACE_SAMPLE_INTERVAL]} == {interval}
    assert words[TraceField.CDP].tolist() == list(range(101, 119))
    midpoints = CORNER + HEADING * (912.5 + 25 * np.arange(18))
    for byte in (TraceField.SourceX, TraceField.GroupX, TraceField.CDP_X):
        np.testing.assert_allclose(points(words, byte), midpoints, atol=0.01, rtol=0)
    assert (tmp_path / "out.sgy").read_bytes()[3500:3504] == b"\1\0\0\1"
    assert "stacked section" in str(open_survey(tmp_path / "out.sgy").problem)


def test_a_velocity_section_is_in_the_unit_of_the_line(tmp_path):
    survey = opened_line(tmp_path, without(LINE, *COORDINATES), {"unit": 2}, cmp_spacing=25)
    write_section(tmp_path / "v.sgy", survey, velocity_section(survey, PICKS))
    traces, _, binary, words = read_back(tmp_path / "v.sgy")
    np.testing.assert_allclose(traces, 2000 / 0.3048, rtol=1e-6)
    np.testing.assert_allclose(points(words, TraceField.CDP_X), 25 * np.arange(18))
    assert binary[BinField.MeasurementSystem] == 2


def test_an_imaginary_interval_velocity_is_written_as_zero(tmp_path):
    survey = opened_line(tmp_path, without(LINE, *COORDINATES))
    picks = Picks({101: VelocityFunction([(0.4, 3000), (0.5, 1500)])})
    write_section(tmp_path / "v.sgy", survey, velocity_section(survey, picks, interval=True))
    np.testing.assert_allclose(read_back(tmp_path / "v.sgy")[0][0, [50, 200]], [3000, 0], rtol=1e-6)


@pytest.mark.parametrize(("unit", "metres"), [(1, 1), (2, 0.3048)])
def test_nmo_gathers_are_flat_and_keep_their_geometry(tmp_path, unit, metres):
    survey = opened(
        tmp_path, segy(reflection(LINE["offset"] * metres), WORDS, binary={"unit": unit})
    )
    write_nmo_gathers(tmp_path / "nmo.sgy", survey, PICKS)
    traces, _, _, words = read_back(tmp_path / "nmo.sgy")
    assert set(traces.argmax(axis=1)) == {125}
    order = np.lexsort((LINE["offset"], LINE["cdp"]))
    for byte, name in ((9, "shot"), (13, "channel"), (21, "cdp"), (37, "offset")):
        np.testing.assert_array_equal(words[byte], LINE[name][order])
    for byte, name in ((TraceField.SourceX, "sx"), (TraceField.GroupX, "gx")):
        expected = CORNER + HEADING * LINE[name][order]
        np.testing.assert_allclose(points(words, byte), expected, atol=0.01, rtol=0)
    sorted_line = {name: word[order] for name, word in LINE.items()}
    assert_line(open_survey(tmp_path / "nmo.sgy"), sorted_line, metres)


def test_the_supergather_of_the_analysis_does_not_leak_into_the_gathers(tmp_path):
    survey = opened_line(tmp_path, WORDS)
    for width in (1, 3):
        write_nmo_gathers(tmp_path / f"{width}.sgy", survey, PICKS, Processing(supergather=width))
    assert (tmp_path / "1.sgy").read_bytes() == (tmp_path / "3.sgy").read_bytes()


def test_long_traces_are_exported(tmp_path):
    survey = opened(tmp_path, segy(np.ones((4, 40_000)), shot_line(2, 2)))
    write_section(tmp_path / "v.sgy", survey, velocity_section(survey, PICKS))
    assert read_back(tmp_path / "v.sgy")[0].shape == (4, 40_000)


def test_an_interval_that_segy_cannot_hold_is_refused(tmp_path):
    survey = opened_line(tmp_path, WORDS, interval=0.0010005)
    with pytest.raises(MoveoutError, match="whole microseconds"):
        write_nmo_gathers(tmp_path / "nmo.sgy", survey, PICKS)


@pytest.mark.parametrize("name", ["línea 小", os.fsdecode(b"l\xednea")], ids=ascii)
def test_names_in_any_script_are_exported_and_escaped_in_the_header(tmp_path, name):
    survey = opened(tmp_path, segy(reflection(LINE["offset"]), WORDS), name)
    write_nmo_gathers(tmp_path / f"{name}.sgy", survey, PICKS)
    exported = open_survey(tmp_path / f"{name}.sgy")
    assert "From l\\" in exported.traces.layouts[0].text
    assert len(exported.traces) == 48


def test_a_folder_whose_name_is_not_unicode_is_written_to(tmp_path):
    (folder := tmp_path / os.fsdecode(b"l\xednea")).mkdir()
    write_nmo_gathers(folder / "out", opened_line(tmp_path, WORDS), PICKS)
    assert len(open_survey(folder / "out").traces) == 48


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
def test_no_export_overwrites_its_input_under_any_name(tmp_path, link):
    survey = opened_line(tmp_path, WORDS)
    source, before = survey.paths[0], survey.paths[0].read_bytes()
    target = tmp_path / "link" if link else source
    if link:
        link(source, target)
    for export in (
        lambda: write_nmo_gathers(target, survey, PICKS),
        lambda: write_section(target, survey, velocity_section(survey, PICKS)),
        lambda: write_velocities(target, PICKS, format="csv", inputs=survey.inputs),
    ):
        with pytest.raises(MoveoutError, match="never overwritten"):
            export()
    assert source.read_bytes() == before


def test_a_cancelled_export_leaves_the_old_file(tmp_path):
    def cancel_halfway(fraction):
        if fraction > 0.5:
            raise Cancelled

    survey = opened_line(tmp_path, WORDS)
    (tmp_path / "out").write_text("old")
    with pytest.raises(Cancelled):
        write_nmo_gathers(tmp_path / "out", survey, PICKS, progress=cancel_halfway)
    assert (tmp_path / "out").read_text() == "old"
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize("room", [100, 3700, 10_000, 3600 + 18 * 1240 - 1])
def test_a_full_disk_leaves_no_half_export(tmp_path, room):
    resource = pytest.importorskip("resource")
    assert signal.getsignal(signal.SIGXFSZ) == signal.SIG_IGN
    survey = opened_line(tmp_path, WORDS)
    section, usual = velocity_section(survey, PICKS), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, usual[1]))
    try:
        with pytest.raises(MoveoutError, match="cannot be written"):
            write_section(tmp_path / "out", survey, section)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert list(tmp_path.iterdir()) == list(survey.paths)

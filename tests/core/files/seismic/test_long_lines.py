"""What keeps a line of a million traces quick and small, seen on shorter ones."""

import os
import pickle
import tracemalloc

import numpy as np
import pytest
import segyio

from long_line import write_long_line
from moveout import MoveoutError, Processing, Sampling, Unit, open_survey, prepare
from moveout.files.disk import read_records, reading
from moveout.files.seismic.segy import samples
from moveout.files.seismic.segy.writer import TraceHeaders, write_segy
from moveout.files.seismic.sorting import sort_traces
from moveout.methods.corrections.delays import correct
from moveout.methods.inversion.anomaly import GriddedAnomaly

SIZES = 1200, 120_000


@pytest.fixture(scope="module")
def lines(tmp_path_factory):
    folder = tmp_path_factory.mktemp("long")
    paths = [write_long_line(folder / f"{count}.sgy", count, 50, channels=12) for count in SIZES]
    return [open_survey(path) for path in paths]


def allocated(work):
    """The most bytes that `work` holds at once, when it is done for the second time."""
    work()
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def corrected(survey, static):
    y = survey.positions
    model = GriddedAnomaly(y, np.array([0, 100.0]), 1e-5 * np.sin(y / 300)[None], np.array([5e-4]))
    return correct(survey, model, static=static)


def stepping(survey):
    return lambda: prepare(survey, survey.nearest_cmp(50.4), Processing(supergather=3, agc=0.1))


def browsing(survey):
    sorting = sort_traces(survey, "receiver")
    return lambda: sorting.gather(50)


def correcting(survey):
    versions = [corrected(survey, static) for static in (True, False)]
    return lambda: [line.read(line.rows(50)) for line in versions]


@pytest.mark.parametrize("work", [stepping, browsing, correcting])
def test_a_gather_takes_no_more_memory_on_a_line_a_hundred_times_as_long(lines, work):
    short, long = (allocated(work(survey)) for survey in lines)
    assert long < short + 5000


def test_a_corrected_line_can_be_sent_to_another_process(lines):
    line = corrected(lines[0], static=False)
    expected = line.gather(50).traces
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(line)).gather(50).traces, expected)


def test_ibm_floats_of_every_exponent_are_rounded_once():
    fractions = np.append(np.random.default_rng(0).integers(0, 2**24, 200), [0, 1, 2**24 - 1])
    top = np.arange(256)[:, None]
    exact = (-1.0) ** (top >> 7) * fractions / 2**24 * 16.0 ** ((top & 127) - 64)
    raw = (top << 24 | fractions).astype(">u4").view(np.uint8)
    with np.errstate(over="ignore"):
        np.testing.assert_array_equal(samples.decode(raw, samples.IBM, ">"), exact.astype("f4"))


@pytest.mark.parametrize("system", ["as it is", "without preadv"])
def test_records_are_read_in_any_order_until_the_file_ends(tmp_path, monkeypatch, system):
    if system == "without preadv":
        monkeypatch.delattr(os, "preadv", raising=False)
    (tmp_path / "bytes").write_bytes(bytes(range(100)))
    positions = np.array([3, 7, 11, 90, 0, 0, 4])
    with reading(tmp_path / "bytes") as file:
        assert np.array_equal(read_records(file, positions, 4), positions[:, None] + np.arange(4))
        with pytest.raises(EOFError):
            read_records(file, np.array([94, 98]), 4)


def test_a_file_of_several_blocks_is_written_whole(tmp_path):
    numbers, time = np.arange(2500), Sampling(0, 0.002, 1000)
    traces = numbers[:, None] + np.arange(1000) / 1024
    write_segy(
        tmp_path / "a.sgy", traces, time, TraceHeaders(numbers, -numbers, None), Unit.METRE, []
    )
    with segyio.open(tmp_path / "a.sgy", ignore_geometry=True) as file:
        np.testing.assert_array_equal(file.trace.raw[:], traces)
        np.testing.assert_array_equal(file.attributes(segyio.su.offset)[:], -numbers)


def test_a_value_too_large_for_its_header_word_is_refused(tmp_path):
    headers = TraceHeaders(np.array([1]), np.array([3e9]), None)
    with pytest.raises(MoveoutError, match="byte 37"):
        write_segy(tmp_path / "a.sgy", [np.ones(5)], Sampling(0, 0.002, 5), headers, Unit.METRE, [])
    assert not list(tmp_path.iterdir())

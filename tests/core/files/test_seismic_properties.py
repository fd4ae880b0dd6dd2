"""Seismic, geometry and model files give back what was written, and survive any damage."""

import json
import sys
import tracemalloc
from contextlib import contextmanager, suppress

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from moveout import MoveoutError, depth_panel, read_depth_model, write_depth_section
from moveout.earth.depth import values_along
from moveout.files.models.options import ModelOptions
from seg2_files import seg2
from seismic_files import (
    assert_line,
    file_header,
    opened,
    opened_line,
    records,
    segy,
    shot_line,
    su,
    tagged,
)
from sps_files import sps_records, write_sps

pytestmark = pytest.mark.slow

# Under the caps a failure is slow to shrink, and these files are small already.
some_examples = settings(max_examples=10, phases=[Phase.generate])
MOST_BYTES, MOST_CALLS = 30e6, 300_000
LINE, TRACES = shot_line(3, 4), np.round(tagged(12, 40))
NUMBERS = {name: LINE[name] for name in ("shot", "channel")}
SEISMIC = {
    "segy": segy(TRACES * 4, LINE | {"weight": 2, "kind": 12}, code=3),
    "labelled": b"   1SY2.0RECORD".ljust(128) + segy(TRACES, LINE, "<", binary={"revision": 2}),
    "su": su(TRACES, LINE),
    "seg2": seg2(TRACES, {"SOURCE_LOCATION": LINE["sx"], "RECEIVER_LOCATION": LINE["gx"]}),
}
Y, Z = 25.0 * np.arange(8), 20.0 * np.arange(30)
MODEL = 1500 + Z + Y[:, None]
GRID = ModelOptions(depths=Z.size, depth_step=20, column_step=25)
EARTH = {"unit": "m", "v0": 1500, "interfaces": [{"below": 2000, "y": [0, 9], "z": [300, 310]}]}
MODELS = {
    "segy": (segy(MODEL, {"sx": 1050 + Y, "interval": 20}, binary={"interval": 20}), None),
    "su": (su(MODEL, {"cdp": 101 + np.arange(8), "interval": 20}), None),
    "time": (segy(MODEL, {"sx": 1050 + Y}), ModelOptions(domain="time")),
    "floats": (MODEL.astype("<f4").tobytes(), GRID),
    "json": (json.dumps(EARTH).encode(), None),
}
SPS = {kind: "\n".join(lines).encode() for kind, lines in sps_records(LINE).items()}
TABLE = "\n".join(
    [
        "shot,channel,sx,gx,selev,sstat_ms",
        *(f"{s},{c},{sx},{gx},90,-4" for s, c, _, _, sx, gx in zip(*LINE.values(), strict=True)),
    ]
).encode()
PIECES = st.binary(min_size=1, max_size=4) | st.sampled_from(
    [b"\0\0\0\0", b"\xff\xff\xff\x7f", b"\x7f\xff", b"9999", b"-", b" ", b"\n", b".", b"e99"]
)


@pytest.fixture(scope="module")
def survey(tmp_path_factory):
    """Its 8 CMPs lie 25 m apart, from x = 1050. ObsPy is loaded too, outside any cap."""
    folder = tmp_path_factory.mktemp("line")
    opened(folder, SEISMIC["seg2"], "record")
    return opened_line(folder, LINE)


@contextmanager
def capped():
    """Lets only a `MoveoutError` through, and caps the memory and the number of calls."""
    calls = 0

    def count(*_):
        nonlocal calls
        calls += 1

    tracemalloc.start()
    sys.setprofile(count)
    try:
        with suppress(MoveoutError):
            yield
    finally:
        sys.setprofile(None)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert peak < MOST_BYTES
    assert calls < MOST_CALLS


def corrupted(data, content):
    for _ in range(data.draw(st.integers(1, 3))):
        # Headers are where damage does most harm, and they come first.
        at = data.draw(st.integers(0, len(content)) | st.integers(0, 400) | st.integers(3200, 3900))
        piece = data.draw(PIECES)
        content = content[:at] + piece + content[at + data.draw(st.sampled_from([len(piece), 0])) :]
    return content


@some_examples
@given(
    shape=st.tuples(st.integers(2, 4), st.integers(3, 6), st.integers(30, 90)),
    order=st.sampled_from("<>"),
    code=st.sampled_from([1, 2, 3, 5, 6, 7, 9]),
    kind=st.sampled_from(["segy", "labelled", "su", "seg2"]),
    seed=st.integers(0, 99),
)
def test_traces_and_geometry_are_read_as_written(tmp_path, shape, order, code, kind, seed):
    words = shot_line(*shape[:2])
    traces = np.random.default_rng(seed).integers(-9999, 9999, (shape[0] * shape[1], shape[2]))
    if kind == "seg2":
        places = {"SOURCE_LOCATION": words["sx"], "RECEIVER_LOCATION": words["gx"]}
        content = seg2(traces, places, order, (1, 2, 4, 5)[code % 4])
    elif kind == "su":
        content = su(traces, words, order)
    else:
        header = b" " * 128 * (kind == "labelled") + file_header(shape[2], order, code=code)
        content = header + b"".join(records(traces.tolist(), words, order, code))
    survey = opened(tmp_path, content)
    assert_line(survey, words)
    np.testing.assert_array_equal(survey.traces.read(np.arange(len(traces))), traces)


@some_examples
@given(
    shape=st.tuples(st.integers(2, 5), st.integers(3, 9)),
    near=st.sampled_from([-400, -100, 50]),
    step=st.sampled_from([50, -50]),
    revision=st.sampled_from(["0", "2.1"]),
)
def test_sps_is_read_as_written(tmp_path, shape, near, step, revision):
    words = shot_line(*shape, near, step)
    table = write_sps(tmp_path, sps_records(words, revision))[2]
    assert_line(opened_line(tmp_path, {name: words[name] for name in NUMBERS}, table=table), words)


@some_examples
@given(
    shape=st.tuples(st.integers(2, 12), st.integers(6, 40)),
    steps=st.tuples(st.sampled_from([12.5, 25, 60]), st.sampled_from([0.125, 1.393, 10, 32])),
    name=st.sampled_from(["v.sgy", "v.npz"]),
    seed=st.integers(0, 99),
)
def test_a_model_is_read_as_written(survey, tmp_path, shape, steps, name, seed):
    y, z = (step * np.arange(count) for step, count in zip(steps, shape, strict=True))
    values = np.random.default_rng(seed).uniform(1400, 5000, shape)
    write_depth_section(tmp_path / name, survey, depth_panel(values, y, z))
    model, _ = read_depth_model(tmp_path / name, survey)
    np.testing.assert_allclose(values_along(model, y[:, None], z), values, rtol=1e-5)


@pytest.mark.parametrize("name", SEISMIC)
@some_examples
@given(lost=st.integers(1, 5000))
def test_a_truncated_seismic_file_gives_its_first_traces_or_an_error(survey, tmp_path, name, lost):
    with capped():
        traces = opened(tmp_path, SEISMIC[name][:-lost]).traces
        np.testing.assert_array_equal(traces.read(np.arange(len(traces))), TRACES[: len(traces)])


@pytest.mark.parametrize("name", SEISMIC)
@some_examples
@given(data=st.data())
def test_a_corrupt_seismic_file_gives_finite_gathers_or_an_error(survey, tmp_path, name, data):
    content = corrupted(data, SEISMIC[name])
    with capped():
        found = opened(tmp_path, content)
        assert np.isfinite(found.gather(found.middle_cmp).traces).all()
        assert np.isfinite(found.surface).all()


@pytest.mark.parametrize("kind", [*SPS, "table"])
@some_examples
@given(data=st.data(), is_cut=st.booleans())
def test_damaged_geometry_places_traces_or_gives_an_error(tmp_path, kind, data, is_cut):
    files = {"table": TABLE} if kind == "table" else dict(SPS)
    cut = data.draw(st.integers(0, len(files[kind])))
    files[kind] = files[kind][:cut] if is_cut else corrupted(data, files[kind])
    for suffix, content in files.items():
        (tmp_path / f"g.{suffix}").write_bytes(content)
    with capped():
        geometry = opened_line(tmp_path, NUMBERS, table=tmp_path / f"g.{kind}").geometry
        assert np.isfinite(geometry.offsets).all()
        if is_cut:
            # Nothing shows that a table ends within a number, so its last row is not held to.
            sure = (geometry.traces < geometry.traces.max()) | (kind != "table")
            true = LINE["offset"][geometry.traces]
            np.testing.assert_allclose(geometry.stations.distance[sure], true[sure])


@pytest.mark.parametrize("name", MODELS)
@some_examples
@given(data=st.data(), is_cut=st.booleans())
def test_a_damaged_model_gives_velocities_or_an_error(survey, tmp_path, name, data, is_cut):
    content, options = MODELS[name]
    cut = data.draw(st.integers(0, len(content)))
    (tmp_path / "model").write_bytes(content[:cut] if is_cut else corrupted(data, content))
    with capped():
        model, _ = read_depth_model(tmp_path / "model", survey, options)
        assert (model.values > 10).all()
        assert np.isfinite(model.values).all()
        if is_cut and name in ("segy", "su", "floats"):
            np.testing.assert_allclose(values_along(model, 0, Z), MODEL[0], rtol=1e-4)

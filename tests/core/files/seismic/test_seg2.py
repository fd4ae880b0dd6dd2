import sys

import numpy as np
import pytest

from moveout import MoveoutError, open_survey
from seg2_files import seg2
from seismic_files import assert_line, opened, said, shot_line, tagged, tags

TRACES = np.round(tagged(12))
SHOT = {"SOURCE_LOCATION": -2.5, "RECEIVER_LOCATION": 5.0 * np.arange(12)}


@pytest.mark.parametrize(("order", "code"), [("<", 1), (">", 2), ("<", 4), (">", 5)])
def test_a_record_gives_its_times_offsets_and_descaled_samples(tmp_path, order, code):
    factors = 4.2704e-5 * np.resize([1, 16], 12)
    keywords = SHOT | {"DESCALING_FACTOR": factors, "DELAY": -0.0125, "SAMPLE_INTERVAL": 3.125e-5}
    content = seg2(
        TRACES, keywords, order, code, ACQUISITION_DATE="03/22/2022", ACQUISITION_TIME="1:2:3"
    )
    survey = opened(tmp_path, content, "1.dat")
    gather = survey.gather(1)
    assert (gather.time.first, gather.time.step) == pytest.approx((-0.0125, 3.125e-5))
    np.testing.assert_allclose(gather.offsets, 2.5 + 5 * np.arange(12))
    np.testing.assert_allclose(gather.traces, TRACES * factors[:, None], rtol=1e-6)
    np.testing.assert_array_equal(survey.trace(3), TRACES[3])


@pytest.mark.parametrize(("units", "metres"), [("FEET", 0.3048), ("INCHES", 0.0254)])
def test_records_make_a_line_with_its_surface(tmp_path, units, metres):
    words = shot_line(4, 12)
    for shot, (sx, gx) in enumerate(
        zip(words["sx"][::12], words["gx"].reshape(4, 12), strict=True)
    ):
        keywords = {
            "SOURCE_LOCATION": f"{sx} 0 {sx / 10}",
            "RECEIVER_LOCATION": [f"{x} 0 {x / 10}" for x in gx],
            "STATIC_CORRECTIONS": "-0.0105 0.004 0",
        }
        (tmp_path / f"{shot}.sg2").write_bytes(seg2(TRACES, keywords, UNITS=units))
    survey = open_survey(sorted(tmp_path.glob("*.sg2")))
    assert_line(survey, words, metres)
    elevations = words["gx"][survey.geometry.traces] / 10 * metres
    np.testing.assert_allclose(survey.surface.receiver_elevation, elevations, atol=1e-4)
    np.testing.assert_allclose(survey.surface.source_static, -0.0105)


def test_trace_types_and_components_are_heeded(tmp_path):
    kinds = {
        "TRACE_TYPE": ["UPHOLE"] + ["SEISMIC_DATA"] * 11,
        "REGISTRATION_DIRECTION": [*"ZXY" * 4],
    }
    assert tags(opened(tmp_path, seg2(TRACES, SHOT | kinds)).gather(1)).tolist() == [3, 6, 9]


def test_a_truncated_record_keeps_its_whole_traces(tmp_path):
    survey = opened(tmp_path, seg2(TRACES, SHOT)[:-1500])
    assert tags(survey.gather(1)).tolist() == list(range(10))
    assert "2 damaged or incomplete traces" in said(survey)


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"SOURCE_LOCATION": "end"}, "LOCATION as 'END'"),
        ({"SAMPLE_INTERVAL": [1e-3, 2e-3] * 6}, "no one SAMPLE"),
    ],
)
def test_a_faulty_keyword_is_named(tmp_path, keywords, cause):
    with pytest.raises(MoveoutError, match=cause):
        opened(tmp_path, seg2(TRACES, SHOT | keywords))


def test_without_obspy_the_refusal_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "obspy", None)
    with pytest.raises(MoveoutError, match=r"SEG-2.*pip install obspy"):
        opened(tmp_path, seg2(TRACES, SHOT))


def test_a_geometrics_record_matches_its_published_values(shared):
    survey = open_survey(shared / "field" / "refrapy-1.dat")
    gather = survey.gather(1)
    assert (gather.traces.shape, gather.time.step) == ((24, 4000), 0.00025)
    np.testing.assert_allclose(gather.offsets, 2.5 + 5 * np.arange(24))
    assert gather.traces[0, 0] == pytest.approx(-2207.43 * 4.2704e-5, rel=1e-5)

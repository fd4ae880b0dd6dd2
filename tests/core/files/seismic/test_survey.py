import csv

import numpy as np
import pytest

from moveout import (
    Cancelled,
    ImportOptions,
    MoveoutError,
    NeedsInput,
    Spread,
    open_survey,
    semblance,
)
from moveout.files.seismic.sorting import sort_traces
from seismic_files import opened, reflection, said, scaled, segy, shot_line, su

WORDS = shot_line(14, 24, near=38.1 * 2, step=38.1, shot_step=38.1)
TRACES = reflection(WORDS["offset"]) + np.random.default_rng(0).normal(0, 0.05, (336, 250))
VELOCITIES = np.linspace(1500, 2500, 41)
ORDERS = {
    "shot": np.arange(336),
    "cmp": np.argsort(WORDS["cdp"]),
    "offset": np.argsort(WORDS["offset"]),
    "random": np.random.default_rng(1).permutation(336),
}


def spectrum(folder, code=5, order=">", sort="shot", feet=False):
    """Integer formats hold the amplitudes at their full range; no format means SU."""
    rows, size = ORDERS[sort], {2: 1e9, 3: 2e4, 7: 5e6, 8: 100, 9: 1e15}.get(code, 1)
    words = {name: word[rows] for name, word in WORDS.items() if name != "offset"}
    words = scaled(words, 100 / 0.3048 if feet else 100) | {"scalar": -100}
    if code is None:
        survey = opened(folder, su(TRACES[rows], words, order), unit="ft" if feet else "m")
    else:
        survey = opened(folder, segy(size * TRACES[rows], words, order, code, {"unit": 1 + feet}))
    return semblance(survey.gather(124), VELOCITIES).values


@pytest.mark.slow
@pytest.mark.parametrize("code", [1, 2, 3, 5, 6, 7, 8, 9, None])
@pytest.mark.parametrize(
    ("order", "sort", "feet"),
    [(">", "cmp", True), ("<", "shot", True), ("<", "offset", False), (">", "random", False)],
)
def test_one_line_gives_one_spectrum_however_it_is_written(tmp_path, code, order, sort, feet):
    reference = spectrum(tmp_path)
    assert VELOCITIES[reference[:, 125].argmax()] == 2000
    found = spectrum(tmp_path, code, order, sort, feet)
    np.testing.assert_allclose(found, reference, atol={3: 5e-4, 8: 0.05}.get(code, 1e-5))


def test_opening_can_be_cancelled(tmp_path):
    def cancel(fraction):
        raise Cancelled

    (tmp_path / "line").write_bytes(segy(TRACES, WORDS))
    with pytest.raises(Cancelled):
        open_survey(tmp_path / "line", progress=cancel)


def all_samples(survey):
    return np.array([survey.trace(k) for k in range(len(survey.traces))], float)


def test_the_public_test_files_match_an_independent_reader(shared):
    folder = shared / "formats"
    rows = list(csv.DictReader((folder / "expected.csv").read_text("utf-8").splitlines()))
    assert len(rows) > 40
    for row in rows:
        survey = open_survey(folder / row["file"])
        samples = all_samples(survey)
        assert samples.shape == (int(row["traces"]), int(row["samples"])), row
        assert survey.traces.interval == int(row["interval_us"]) / 1e6, row
        total = pytest.approx(float(row["sum_of_absolute_samples"]), rel=2e-6, abs=0)
        assert np.abs(samples).sum() == total, row
    for path in folder.glob("*.npy"):
        np.testing.assert_array_equal(all_samples(open_survey(path.with_suffix(""))), np.load(path))


def test_the_odd_public_test_files_have_their_right_outcomes(shared):
    def survey(name):
        return open_survey(shared / "formats" / f"{name}.sgy")

    assert survey("delay-scalar").time.first == 1.0
    known = all_samples(survey("stanzas-known-count"))
    np.testing.assert_array_equal(all_samples(survey("stanzas-unknown-count")), known)
    for name, step in (("neg-bin-pos", 0.004), ("pos-bin-neg", 0.002)):
        assert survey(f"interval-{name}-trace").time.step == step
        assert "sample interval" in said(survey(f"interval-{name}-trace"))
    with pytest.raises(NeedsInput, match="`interval`"):
        survey("interval-neg-bin-neg-trace")
    with pytest.raises(MoveoutError, match="has no traces"):
        survey("text")
    for name in ("trace-header-extension1", "trace-header-extensions", "rotated-small-rev2"):
        assert "trace-header extensions" in said(survey(name))
    np.testing.assert_array_equal(all_samples(survey("trace-header-extension1")), known)
    np.testing.assert_array_equal(
        all_samples(survey("rotated-small-rev2")), all_samples(survey("small"))
    )


@pytest.mark.parametrize(
    ("name", "unit", "spacing", "fold"),
    [
        ("field/east_texas.sgy", "ft", 110, 18),
        ("field/loma_blanca.su", "m", 1, 75),
        ("modelled/gas-seep.sgy", "ft", 50, 18),
        ("modelled/dipping-bed.sgy", "m", 20, 19),
        ("modelled/salt-ridge.sgy", "ft", 40, 12),
    ],
)
def test_real_lines_have_evenly_spaced_cmps(shared, name, unit, spacing, fold):
    survey = open_survey(shared / name)
    assert (survey.unit, survey.fold.max(), survey.ambiguous) == (unit, fold, False)
    np.testing.assert_allclose(np.diff(survey.positions) / survey.unit.metres, spacing, rtol=1e-3)
    assert ("scalar is wrong" in said(survey)) == ("east_texas" in name)


@pytest.mark.parametrize(
    ("name", "cmp", "time", "velocity"),
    [
        ("field/cdp601to610.su", 601, 1.32, 1767),
        ("field/cdp700.su", 700, 1.10, 3475),
        ("modelled/su_groundroll_raw.su", 1, 1.0, 2500),
        ("modelled/syn_cmp_mult.su", 1, 1.0, 1500),
    ],
)
def test_real_gathers_show_their_known_velocities(shared, name, cmp, time, velocity):
    gather, trials = open_survey(shared / name).gather(cmp), velocity * np.linspace(0.8, 1.2, 81)
    near = np.abs(gather.time.values - time) < 0.03
    best = trials[semblance(gather, trials).values[:, near].max(axis=1).argmax()]
    assert best == pytest.approx(velocity, rel=0.03)


def test_a_real_gather_keeps_its_negative_offsets(shared):
    survey = open_survey(shared / "field/gom_cdp_nmo.su", ImportOptions(unit="ft"))
    offsets = survey.gather(survey.middle_cmp).offsets / 0.3048
    np.testing.assert_allclose(offsets[[0, -1]], [-15993, -68])


@pytest.mark.parametrize(
    ("name", "cause", "count"),
    [
        ("poland2d_ffid_231.sgy", "no source and receiver coordinates", 282),
        ("daloro_real_gather.sgy", "km from their source", 96),
    ],
)
def test_real_shots_without_geometry_display_and_take_a_spread(shared, name, cause, count):
    survey = open_survey(shared / "field" / name)
    assert cause in said(survey)
    record = sort_traces(survey, "shot").gather(0)[0]
    given = open_survey(survey.paths, ImportOptions(spread=Spread(-100, 5, 0))).gather(1)
    np.testing.assert_array_equal(given.offsets, -100 + 5 * np.arange(count))
    np.testing.assert_array_equal(given.traces, record.traces)

from pathlib import Path

import numpy as np
import pytest

import moveout
from delayed import short_rms, with_random_statics

pytestmark = pytest.mark.slow


@pytest.fixture
def slab(segy, tmp_path):
    """A model that is 8 ms late, one way, in its top 200 m, and as much again below."""
    y, dw = moveout.open_survey(segy).positions, np.full((4, 94), 4e-5)
    np.savez(tmp_path / "m.npz", y=y, z=[50, 150, 250, 350], dw=dw, velocity=1 / (5e-4 + dw))
    return tmp_path / "m.npz"


@pytest.fixture
def added(segy, tmp_path):
    return with_random_statics(moveout.open_survey(segy), tmp_path / "late.sgy", 0.008)[1]


def power(run, *line):
    run("stack", *line, "--picks true.csv -o stack.npz")
    return np.sum(np.load("stack.npz")["values"] ** 2)


def test_horizons_on_the_corrected_line_have_lost_the_anomaly(run, rows, segy, with_horizons):
    run("invert", with_horizons, "-o m.npz")
    assert (
        "dynamic corrections from all layers" in run("correct", segy, "--model m.npz -o c.sgy").out
    )
    scatter = []
    for path in (segy, "c.sgy"):
        assert (
            "Warning: The"
            not in run("horizons", path, "--time 0.9 -o h.csv --picks", with_horizons).err
        )
        scatter.append(np.std([float(row["slowness_s_m"]) for row in rows("h.csv")[15:-15]]))
    assert scatter[1] < scatter[0] / 3


@pytest.mark.parametrize(("flags", "samples"), [("", 8), ("--depth 200", 4)])
def test_static_corrections_move_whole_traces_up(run, segy, slab, flags, samples):
    run("correct", segy, "--model", slab, "--static -o c.sgy", flags)
    before, after = (moveout.open_survey(path).trace(100) for path in (segy, "c.sgy"))
    assert after[:-samples] == pytest.approx(before[samples:], abs=1e-5)


def test_figures_name_the_three_versions_and_the_models_delay(run, segy, slab, true_picks):
    run("correct", segy, "--model m.npz --picks true.csv -o c.svg")
    run("statics", segy, "--model m.npz --picks true.csv -o s.svg")
    assert all(name in Path("c.svg").read_text() for name in ("Uncorrected", "Static", "Dynamic"))
    assert "The model, one way" in Path("s.svg").read_text()


def test_statics_are_found_written_and_removed_alike_in_every_form(
    run, refusal, rows, added, true_picks
):
    for suffix in ("csv", "npz", "sgy", "moveout"):
        run(f"statics late.sgy --picks true.csv -o s.{suffix}")
    arrays = np.load("s.npz")
    for kind, truth in zip(("shot", "receiver"), added, strict=True):
        written = [float(row["delay_ms"]) for row in rows("s.csv") if row["kind"] == kind]
        assert written == pytest.approx(1000 * arrays[f"{kind}_delay"], abs=1e-3)
        assert short_rms(arrays[f"{kind}_y"], arrays[f"{kind}_short"] - truth, 600) < 0.0015
    corrected = power(run, "s.sgy")
    assert corrected > 1.5 * power(run, "late.sgy")
    assert power(run, "s.moveout") == pytest.approx(corrected, rel=1e-4)
    assert power(run, "late.sgy --statics s.csv") == pytest.approx(corrected, rel=1e-3)
    said = run("pick late.sgy --cmp 20 --statics s.csv -o p.csv").err
    assert "residual statics removed" in said
    assert "one of the inputs" in refusal("pick late.sgy --statics s.csv -o s.csv")


@pytest.mark.parametrize(
    ("command", "flags", "cause"),
    [
        ("correct", "--model none.npz -o c.sgy", "does not exist"),
        ("correct", "--model true.csv -o c.sgy", "not a whole .npz"),
        ("correct", "--model m.npz -o c.txt", ".sgy"),
        ("correct", "--model m.npz --depth 0 -o c.sgy", "positive"),
        ("statics", "--model m.npz -o m.npz", "one of the inputs"),
        ("statics", "--model m.npz -o s.csv", "only in a figure"),
        ("statics", "--long -o s.csv", "--long applies"),
        ("statics", "--gate 400,900 --picks true.csv -o s.csv", "between 0 and 1.2 s"),
    ],
)
def test_bad_input_is_refused_in_one_line(refusal, segy, slab, true_picks, command, flags, cause):
    assert cause in refusal(command, segy, flags)

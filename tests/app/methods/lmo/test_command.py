import numpy as np
import pytest

import four_layers
from four_layers import HALF_OFFSETS, LAYERS, OFFSETS, TAUS, TIME, rms_function, worst_error
from moveout import Picks, Unit, load_project, read_velocities, write_velocities
from moveout.files.seismic.segy.writer import TraceHeaders, write_segy
from moveout.methods.lmo.settings import LmoMethod, SnellDisplay
from moveout.synthetic.lines import ricker
from moveout_app.cli.program import command_named


def write_layers(path, unit):
    offsets = OFFSETS * unit.metres
    headers = TraceHeaders(np.ones(offsets.size, int), offsets, None)
    write_segy(path, four_layers.gather().traces, TIME, headers, unit, [])
    return path


@pytest.fixture
def layers(tmp_path):
    return write_layers(tmp_path / "layers.sgy", Unit.METRE)


def test_given_only_p0_it_images_the_foci_and_reads_their_velocities(run, layers):
    said = run("lmo", layers, "--p0 2e-4 -o x.npz")
    saved = np.load("x.npz")
    assert saved["values"].shape == (saved["half_offset"].size, saved["tau"].size)
    assert worst_error(saved["focus_interval"]) <= 0.03
    assert saved["focus_depth"] == pytest.approx(LAYERS.bases, rel=0.02)
    for half, tau in zip(HALF_OFFSETS, TAUS, strict=True):
        near = np.abs(saved["values"][:, np.abs(saved["tau"] - tau) < 0.04]).max(axis=1)
        assert saved["half_offset"][near.argmax()] == pytest.approx(half, abs=20)
    assert said.out.count("Focus at") == 4
    assert "automatic picks" in said.err


def test_flags_and_the_table_are_in_feet_on_a_line_in_feet(run, rows, tmp_path):
    run("lmo", write_layers(tmp_path / "ft.sgy", Unit.FOOT), "--p0 2e-4 -o x.csv --method stolt")
    table = rows("x.csv")
    assert {row["p0_s_ft"] for row in table} == {"0.0002"}
    assert worst_error([float(row["interval_ft_s"]) for row in table]) <= 0.03


def test_it_iterates_from_wrong_picks_and_compares_several_p0(run, layers):
    write_velocities("wrong.csv", Picks({1: rms_function(scale=1.1)}), Unit.METRE)
    flags = "--p0 2e-4 --picks wrong.csv --iterate 3 --compare 1.3e-4 --compare 2.6e-4"
    said = run("lmo", layers, flags, "--save-picks right.csv -o x.npz")
    saved, right = np.load("x.npz"), read_velocities("right.csv").picks[1]
    assert worst_error(right.interval_velocities()) <= 0.01
    assert saved["departures"][-1] < saved["departures"][0] / 20
    assert saved["change_epsilon"].size == 12
    assert (np.abs(saved["change_epsilon"]) < saved["change_uncertainty"]).all()
    assert "within its uncertainty" in said.out


def test_a_project_keeps_the_foci_and_the_settings_for_the_next_run(run, layers):
    run("lmo", layers, "--method 15-range --velocity-range 1400,2400 -o x.moveout")
    kept = load_project("x.moveout").work.lmo
    assert (kept.method, kept.vmax, len(kept.foci)) == (LmoMethod.FIFTEEN_RANGE, 2400, 4)
    run("lmo x.moveout -o x.npz")
    assert np.load("x.npz")["focus_tau"] == pytest.approx([focus.tau for focus in kept.foci])


def test_it_warns_of_what_a_large_p0_loses(run, layers):
    said = run("lmo", layers, "--p0 3.9e-4 -o x.npz").err
    assert "p₀v ≥ 1 below 1.5" in said
    assert "beyond the cable" in said


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--p0 0", "must be positive"),
        ("--p0 nan", "must be a finite number"),
        ("--p0 0.2", "s/m"),
        ("--p0 2e-4 --compare 2e-4", "unlike"),
        ("--velocity -5", "at least 10 m/s"),
        ("--velocity-range 1400,2400", "15-range"),
        ("--method 15-range --velocity-range 2400", "two velocities"),
        ("--method 15-range --no-filter-stepouts", "stepout filter"),
        ("--stepout-frequency 4", "15°"),
        ("--cmp 7", "7"),
        ("--save-picks v.png", "v.png"),
    ],
)
def test_bad_flags_are_refused_in_one_line(refusal, layers, flags, cause):
    assert cause in refusal("lmo", layers, flags, "-o x.npz")


def test_the_flags_offer_every_method_and_display():
    flags = {one.name: one.type for one in command_named("lmo").params}
    assert tuple(LmoMethod) == flags["method"].choices
    assert tuple(SnellDisplay) == flags["display"].choices


def test_the_dip_correction_gives_a_dipping_beds_own_velocity_and_depth(run, tmp_path):
    """Times by the mirror image of each shot in a plane that lies 1000 m under the CMP."""
    velocity, dip = 2000, np.radians(25)
    normal = np.array([-np.sin(dip), np.cos(dip)])
    shots = np.column_stack([-OFFSETS / 2, 0 * OFFSETS])
    mirrored = shots + 2 * ((np.array([0, 1000]) - shots) @ normal)[:, None] * normal
    times = np.linalg.norm(mirrored + shots, axis=1) / velocity
    headers = TraceHeaders(np.ones(OFFSETS.size, int), OFFSETS, None)
    traces = ricker(TIME.values - times[:, None], 25)
    write_segy(tmp_path / "bed.sgy", traces, TIME, headers, Unit.METRE, [])
    run("lmo", tmp_path / "bed.sgy", "--p0 2e-4 --dip 25 -o x.npz")
    saved = np.load("x.npz")
    for key in ("focus_rms", "focus_interval"):
        assert saved[key] == pytest.approx([velocity], rel=0.005)
    assert saved["focus_stacking"] == pytest.approx([velocity / np.cos(dip)], rel=0.005)
    assert saved["focus_depth"] == pytest.approx([1000], rel=0.005)

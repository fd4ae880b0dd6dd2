"""What each lesson says, over the whole range of its controls, against sums of the tests' own.

LESSON_DENSITY=2 tries twice as many values of each slider.
"""

import math
import os
import re
from dataclasses import replace
from importlib import import_module
from itertools import product
from types import SimpleNamespace
from unittest.mock import Mock

import numpy as np
import pytest

from moveout import synthetic
from moveout.base.jobs import Cache, run_job
from moveout.base.progress import silent
from moveout.earth.shapes import Anomaly, Reflector
from moveout_app.lessons.controls import Options
from moveout_app.lessons.course import SYLLABUS
from moveout_app.lessons.style import plain
from plane_earth import Earth

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("qapp")]

DENSITY, VELOCITY = int(os.environ.get("LESSON_DENSITY", "1")), 2500.0


def settings(control, count):
    if isinstance(control, Options):
        return list(control.buttons)
    notches = np.linspace(0, control.track.maximum(), DENSITY * (count - 1) + 1).round()
    found = []
    for notch in np.unique(notches):
        control.track.setValue(int(notch))
        found.append(control.value)
    return found


def lesson_named(name):
    (entry,) = (one for one in SYLLABUS if one.name == name)
    return getattr(import_module(f"moveout_app.lessons.{name}"), entry.kind)(Mock())


def cases(name, **counts):
    """Each mix of so many values of each control, from end to end: two, unless it is named."""
    lesson, results = lesson_named(name), Cache(2**27)
    ranges = {key: settings(one, counts.get(key, 2)) for key, one in lesson.controls.items()}
    for mix in product(*ranges.values()):
        lesson._set(dict(zip(ranges, mix, strict=True)))  # One slider may push another.
        scene = run_job(lesson.scene(**lesson.values), results, lambda _: silent)
        said = plain(f"{scene.headline} {scene.figures}")
        yield SimpleNamespace(**lesson.values, said=said, numbers=numbers(said), scene=scene)


def numbers(text):
    return [float(one.replace("−", "-")) for one in re.findall(r"−?\d+\.?\d*", text, re.ASCII)]


def fit(offsets, times):
    """The zero-offset time and the stacking velocity."""
    slope, intercept = np.polyfit(offsets**2, times**2, 1)
    return intercept**0.5, slope**-0.5


def test_nmo_leaves_the_curve_that_it_says_and_semblance_peaks_where_it_fits():
    truths = {"Shallow": (0.8, 2000), "Middle": (1.2, 2400), "Deep": (1.6, 2800)}
    for case in cases("nmo", velocity=10):
        (time, right), gather = truths[case.reflection], case.scene.result.gather
        true, tried = (np.hypot(time, gather.offsets / one) for one in (right, case.velocity))
        assert case.numbers[0] == pytest.approx(1000 * abs(true - tried)[-1], abs=0.51)
        if "Too" in case.said:
            assert ("Too fast" in case.said) == (case.velocity > right)
        else:
            assert case.numbers[0] <= 4
        window = np.hypot(time + 0.004 * np.arange(-5, 6), gather.offsets[:, None] / case.velocity)
        pairs = zip(window, gather.traces, strict=True)
        along = np.array([np.interp(times, gather.time.values, trace) for times, trace in pairs])
        semblance = (along.sum(axis=0) ** 2).sum() / (len(along) * (along**2).sum())
        assert case.numbers[1] == pytest.approx(semblance, abs=0.04)
        if not case.noise and case.numbers[0] < 60:
            corrected = case.scene.plots[1].picture.panel
            near = np.abs(corrected.down.values - time) < 0.12
            left = corrected.down.values[near][corrected.values[-1, near].argmax()] - time
            word = "curves down" if left > 0 else "curves up"
            assert word in case.said if "Too" in case.said else abs(left) < 0.005
        panel = case.scene.result.spectrum
        column = panel.values[:, panel.down.nearest(time)]
        picked = panel.across.values[column.argmax()]
        assert picked == pytest.approx(right, rel=0.06 * case.noise + 0.005 * bool(case.noise))


def test_a_late_trace_tilts_the_line_as_it_says():
    offsets = np.arange(200, 1601, 200.0)
    for case in cases("late_trace", offset=8, delay=7):
        times = np.hypot(offsets, 2000) / VELOCITY + case.delay * (offsets == case.offset)
        _, velocity = fit(offsets, times)
        change = VELOCITY / velocity - 1
        assert case.numbers == pytest.approx([100 * change, VELOCITY, velocity], abs=0.51)
        assert case.numbers[0] == pytest.approx(100 * change, abs=0.006)
        if "pivot" in case.said or "on time" in case.said:
            assert abs(change) < 0.005
        else:
            assert (
                ("steepens" in case.said)
                == (change > 0)
                == ("late far" in case.said or "early near" in case.said)
            )


def test_a_small_body_changes_the_gathers_within_the_effective_cable():
    for case in cases("point_anomaly", position=11):
        width = case.cable * (1 - case.anomaly / case.reflector)
        offsets, depths = (
            case.cable * (np.arange(200) + 0.5) / 200,
            case.anomaly + np.arange(-99, 100, 3),
        )
        legs = np.multiply.outer(np.outer([-0.5, 0.5], offsets), 1 - depths / case.reflector)
        squares = (legs - case.position) ** 2 + (depths - case.anomaly) ** 2
        slant = np.hypot(1, offsets / 2 / case.reflector)
        delays = 0.1 * 3 * slant * np.exp(-squares / (2 * 20**2)).sum(axis=(0, 2))
        change = VELOCITY / fit(offsets, (2 * case.reflector * slant + delays) / VELOCITY)[1] - 1
        *_, said_change, _, said_width, _ = case.numbers
        assert said_change == pytest.approx(100 * change, abs=0.006, rel=0.02)
        assert said_width == pytest.approx(width, abs=0.51)
        assert ("Outside" in case.said) == (abs(case.position) > width / 2 + 1e-6)
        if "rises" in case.said or "falls" in case.said:
            assert ("rises" in case.said) == (change > 0)
        elif "hardly" in case.said:
            assert abs(change) < 1e-4
        result = case.scene.result
        apart = np.abs(result.midpoints - case.position) / (width / 2)
        assert (result.fitted[apart < 0.4] < 0).all()
        assert (result.fitted[(apart > 0.75) & (apart < 1)] > 0).all()
        beyond = np.abs(result.fitted[apart > 1 + 200 / width])
        assert (beyond < 0.05 * result.fitted.max()).all()


def transfer(wavelength, anomaly, reflector, cable):
    """Δw_s over Δw_in, from the fit to a gather under the crest of a faint wave."""
    offsets = cable * (np.arange(2000) + 0.5) / 2000
    wave = np.cos(np.pi * offsets * (1 - anomaly / reflector) / wavelength)
    times = np.hypot(offsets, 2 * reflector) * (1 + 1e-6 * wave * 150 / reflector) / VELOCITY
    return (VELOCITY / fit(offsets, times)[1] - 1) / 1e-6


def test_the_transfer_function_and_its_terms_are_those_of_a_fit():
    for case in cases("resonance", wavelength=10):
        earth = case.anomaly, case.reflector, case.cable
        width, gain = (
            case.cable * (1 - case.anomaly / case.reflector),
            transfer(case.wavelength, *earth),
        )
        strongest = transfer(0.93 * width, *earth)
        assert strongest < min(transfer(0.8 * width, *earth), transfer(1.1 * width, *earth), 0)
        assert case.numbers[1:] == pytest.approx([case.wavelength / width, gain], abs=0.007)
        share = gain / strongest
        (holds,) = (
            holds
            for words, holds in {
                "Resonance": share > 0.96,
                "reversed": gain < 0,
                "blind": abs(share) < 0.021,
                "long wave": 0 < gain < 0.2 and case.wavelength > width,
                "short wave": gain > 0 and case.wavelength < width,
            }.items()
            if words in case.said
        )
        assert holds, case.said
        first, _, last = (numbers(plain(line).replace("− ", "−")) for line in case.scene.working)
        _, fifteen, depth, thickness, cable, shape, product_ = first
        assert fifteen * depth * thickness / cable**2 * shape == pytest.approx(product_, abs=0.008)
        *terms, total, k, _, c = last
        assert sum(terms or [total]) == pytest.approx(shape, abs=0.0011)
        assert k == pytest.approx(math.pi * width / case.wavelength, abs=0.006)
        assert c == pytest.approx((case.cable / 2 / case.reflector) ** 2, abs=0.0006)


def test_the_patterns_are_those_of_the_fits_and_the_error_has_the_cause_that_it_says():
    cells = np.arange(60) * 100.0
    for case in cases("svd", kept=7, noise=3, cable=3):
        pattern = case.scene.plots[2]
        found, operator, kept = (
            case.scene.result,
            synthetic.layer_patterns(case.cable).operator,
            round(case.kept),
        )
        offsets = case.cable * (np.arange(96) + 0.5) / 96
        rock, padded = pattern.layer("Δwᵢₙ").y, np.arange(-1, 61) * 100.0
        legs = cells[:, None, None] + np.outer([-1, 1], 0.75 * offsets / 2)
        crossed = np.interp(legs, padded, np.pad(rock, 1)).mean(axis=1)
        times = np.hypot(offsets, 3200) * (1 + 1e-6 * crossed * 150 / 1600) / VELOCITY
        picks = (VELOCITY / fit(offsets, times.T)[1] - 1) / 1e-6
        assert pattern.layer("its Δwₛ").y == pytest.approx(picks, abs=1e-4)
        squares = np.linalg.eigvalsh(operator.T @ operator)[::-1]
        assert np.linalg.norm(picks) / np.linalg.norm(rock) == pytest.approx(
            squares[kept - 1] ** 0.5, abs=1e-4
        )
        assert case.numbers[1] == pytest.approx(squares[kept - 1] ** 0.5, rel=0.05)
        if kept == 1:
            spectrum = np.abs(np.fft.rfft(rock, 4096))
            assert 409600 / spectrum.argmax() == pytest.approx(0.93 * 0.75 * case.cable, rel=0.06)
        cutoff = (squares[kept - 1] / squares[0]) ** 0.5 * (1 - 1e-5)
        clean = np.linalg.lstsq(operator, operator @ found.body, cutoff)[0]
        error, missing, false = np.linalg.norm(
            [found.model - found.body, clean - found.body, found.model - clean], axis=1
        ) / np.linalg.norm(found.body)
        assert case.numbers[2] == pytest.approx(100 * error, abs=0.51)
        word = "well" if error < 0.25 else "missing" if missing > false else "false rock"
        assert word in case.said
        assert kept < 60 or word == ("false rock" if case.noise else "well")


def test_the_first_sweep_of_the_patterns_finds_the_body_and_then_loses_it():
    lesson, results = lesson_named("svd"), Cache(2**20)
    scenes = (lesson.scene(**lesson.values | {"kept": kept}) for kept in (1, 45, 60))
    headlines = [run_job(one, results, lambda _: silent).headline for one in scenes]
    for word, headline in zip(("missing", "well", "false rock"), headlines, strict=True):
        assert word in headline


def test_the_model_study_errs_more_as_the_delay_grows_and_damping_costs_the_short_cable_more():
    lesson, first = lesson_named("model_study"), synthetic.toldi_study()
    patterns = [synthetic.study_decomposition(first.background, one) for one in (1600, 3200)]
    errors = []
    for strength in settings(lesson.strength, 2):
        study = replace(first, strength=strength)
        found, earth = synthetic.compare_with_rays(study), Earth(1800, 0.6, (), study.anomalies)
        errors.append([found.delay, found.misfit(found.gradient), found.misfit(found.constant)])
        z, offsets, bed = np.arange(0.5, 1000), np.arange(100, 1601, 100.0), Reflector(1000)
        slowness = earth.anomaly(np.array([1600.0]), z).sum() / (1 / (1800 + 0.6 * z)).sum()
        assert found.delay == pytest.approx(slowness, rel=0.02)
        slow, usual = (
            1 / fit(offsets, one.traveltimes(bed, 1600 - offsets / 2, 1600 + offsets / 2))[1]
            for one in (earth, replace(earth, anomalies=()))
        )
        assert found.traced[0, 16] == pytest.approx(slow - usual, rel=0.03)
        changes = [synthetic.traced_changes(study, one) for one in (1600, 3200)]
        models = [
            [synthetic.invert_changes(*pair, one) for one in settings(lesson.damping, 2)]
            for pair in zip(patterns, changes, strict=True)
        ]
        across, down = models[0][0].across, models[0][0].down
        for zone in study.zones:
            layers = np.array(
                [[one.values[:, down.nearest(zone.z)] for one in row] for row in models]
            )
            found = layers[..., across.nearest(zone.y)]  # By cable, and then by damping.
            assert ((found > 0) & (found < strength / 2)).all()
            short, long = found[:, -1] / found[:, 0]
            assert short < long < 1
            weights = layers.clip(0) * (np.abs(across.values - zone.y) < 1000)
            assert weights @ across.values / weights.sum(axis=2) == pytest.approx(zone.y, abs=150)
    assert (np.diff(errors, axis=0) > 0).all()
    assert (np.diff(errors)[:, 1] > 0).all()


def least_times(y, z, sources, receivers):
    """By trying every point of a reflector: the times, and the index of each ray's point."""
    paths = np.hypot(y - sources[:, None], z) + np.hypot(y - receivers[:, None], z)
    return paths.min(axis=1) / VELOCITY, paths.argmin(axis=1)


def test_dip_moves_the_reflection_points_up_dip_and_raises_the_stacking_velocity():
    y = np.arange(-2000, 2000, 0.5)
    for case in cases("dip", dip=5):
        z = 1500 + y * math.tan(math.radians(case.dip))
        offsets = case.cable * np.linspace(0, 1, 9)
        times, points = least_times(y, z, -offsets / 2, offsets / 2)
        assert case.numbers[-1] == pytest.approx(fit(offsets, times)[1], abs=0.6)
        spread = math.dist(*((y[at], z[at]) for at in points[[0, -1]]))
        assert spread == pytest.approx(case.numbers[0] if case.dip else 0, abs=1.1, rel=0.005)
        assert (np.diff(z[points], prepend=1500) <= 0).all()


def test_a_fold_gives_the_false_velocities_that_it_says():
    y, offsets = np.arange(0, 8000, 2.0), np.arange(100, 1601, 100.0)
    for case in cases("fold", height=3, midpoint=6):
        z = 1200 - case.height * np.exp(-0.5 * ((y - 4000) / case.width) ** 2)
        ends = case.midpoint - offsets / 2, case.midpoint + offsets / 2
        time, velocity = fit(offsets, least_times(y, z, *ends)[0])
        interval = ((1.44 * VELOCITY**2 - time * velocity**2) / (1.44 - time)) ** 0.5
        assert case.numbers[-2:] == pytest.approx([velocity, interval], abs=2)
        fold, model = case.scene.result, case.scene.plots[0].picture.panel
        assert (
            ("both right" in case.said) == (np.abs(model.values).max() < 1e-6) == (not case.height)
        )
        if case.height:
            flank = fold.stacking[0].argmax()
            assert fold.interval[flank] < VELOCITY < fold.stacking[0, flank]
            assert model.values[flank, model.down.nearest(800)] < 0
            assert case.numbers[0] == pytest.approx(100 * np.abs(model.values).max(), abs=0.06)


def test_the_foci_lie_where_the_chosen_ray_comes_up_and_t_is_the_slide_of_each_ray():
    for case in cases("continuation", sine=3, depth=1):
        chosen, depths = math.asin(case.sine), np.array([225, 450, 675])
        image = case.scene.result.image
        for index, depth in enumerate(depths):
            near = np.abs(image.down.values - depth / 750 * math.cos(chosen)) < 0.05
            focus = image.across.values[np.abs(image.values[:, near]).max(axis=1).argmax()]
            said = case.numbers[index] if case.sine else 0
            assert said == pytest.approx(depth * math.tan(chosen), abs=0.51)
            assert focus == pytest.approx(said, abs=15)
        # Under a second of τ, a ray loses the time of its path, less that of the chosen slope.
        angles = np.radians(np.arange(-89, 90, 0.25))
        exact = (1 - np.cos(angles - chosen)) / math.cos(chosen) ** 2
        stepouts, curve = np.sin(angles) - case.sine, case.scene.plots[2].layer("exact")
        drawn = np.interp(stepouts, curve.x, curve.y)
        assert drawn[exact < 1] == pytest.approx(exact[exact < 1], abs=0.005)
        is_close = np.abs(stepouts**2 / 2 / math.cos(chosen) ** 4 - exact) <= 0.01
        low, high = np.radians(case.numbers[-2:])
        assert is_close[(angles > low + 0.02) & (angles < high - 0.02)].all()
        assert not is_close[np.searchsorted(angles, [low - 0.03, high + 0.03])].any()


def test_a_stack_leaves_the_reflection_when_it_says_and_no_width_is_noise():
    widths = {}
    for case in cases("beams", length=5, noise=3):
        away = np.array([-1, 1]) * case.length / 4
        true, line = np.hypot(1, (750 + away) / 1000), 1.25 + 0.6e-3 * away
        beam = true if case.shape == "Hyperbola" else line + 0.6e-3 / 750 * away**2 / 2
        has_left = "has left" in case.said, "so has" in case.said
        for path, left, words in zip((line, beam), has_left, case.said.split(":")[1:], strict=True):
            miss = np.abs(path - true).max()  # The wavelet's period is 40 ms.
            assert miss > 0.005 if left else miss < 0.008
            # Each length's first case has no noise.
            clean = widths.setdefault((case.length, path is line or case.shape), numbers(words)[:1])
            assert "noise hides" in words or numbers(words)[:1] == pytest.approx(clean, rel=0.21)
        assert case.noise or "noise" not in case.said
        assert (case.length, case.noise) != (150, 1) or case.said.count("noise hides") == 2
    slant, beam = (
        [w for (_, kind), (w,) in widths.items() if kind == k] for k in (True, "Hyperbola")
    )
    assert (np.diff(beam) < 0).all()
    assert slant[-1] > 1.5 * min(slant)


def lens_peaks(velocity, midpoint, slope):
    """The offset and time of each place where the bed's reflection has this slope, in s/km."""
    share, halves = velocity / VELOCITY - 1, np.arange(0, 1001, 25.0)
    # The slowness of a Gaussian in velocity, as a series of Gaussians.
    lens = [Anomaly(3270, 1000, *[300 / n**0.5] * 2, (-share) ** n / VELOCITY) for n in (1, 2, 3)]
    times = Earth(VELOCITY, 0, (), lens).traveltimes(
        synthetic.LENS_BED, midpoint - halves, midpoint + halves
    )
    over = np.diff(times) / 25 - slope / 1000
    before = np.flatnonzero(np.diff(over > 0))
    places = halves[before] + 12.5 + 25 * over[before] / (over[before] - over[before + 1])
    return 2 * places, np.interp(places, halves, times)


def test_the_lens_moves_the_peak_as_its_rule_says():
    for case in cases("lens", midpoint=15, velocity=4):
        (offset,), (time,) = lens_peaks(VELOCITY, case.midpoint, case.slope)
        offsets, times = lens_peaks(case.velocity, case.midpoint, case.slope)
        if "focuses" in case.said:
            assert case.velocity < VELOCITY
            assert offsets.size > 1
            continue
        assert offsets.size == 1
        moved, later = offsets[0] - offset, times[0] / time - 1
        way = 1 if "flattens" in case.said else -1 if "steepens" in case.said else 0
        assert way * case.numbers[0] == pytest.approx(moved, abs=5, rel=0.05)
        assert case.numbers[-2] == pytest.approx(100 * moved / offset, abs=1, rel=0.05)
        assert case.numbers[-1] == pytest.approx(100 * later, abs=0.1)
        usual = case.scene.result.legs(synthetic.LENS_MIDPOINTS.nearest(case.midpoint))
        left, right = (np.interp(1000, leg.imag, leg.real) for leg in usual)
        fast_sign = np.sign(case.velocity - VELOCITY)
        if abs(3270 - (left + right) / 2) < (right - left) / 4:
            assert way == -fast_sign
        elif not left - 500 < 3270 < right + 500:
            assert way in (0, fast_sign)
        along = (np.nanmax(np.abs(case.scene.plots[2].layer(one).y)) for one in ("offset", "time"))
        assert next(along) >= 3 * next(along) or not fast_sign

import numpy as np
import pytest

import moveout
from moveout import MoveoutError, Pick, Picks, VelocityFunction
from moveout.methods.editing.edits import edit_picks
from moveout.methods.editing.settings import EditSettings
from moveout.methods.field.region import Region
from seismic_files import segy
from vti import TIME, exact_times, ricker

FIELD = Picks(
    {cmp: [(0.45, 1800 + cmp), (1.0, 2200 + cmp), (1.5, 2400 + cmp)] for cmp in (10, 50, 90)}
)


def edited(kind, region=None, picks=FIELD, **settings):
    return edit_picks(picks, kind, EditSettings(**settings), region)


def test_a_lasso_is_scaled_or_deleted_and_nothing_else():
    lasso = Region([(0, 0.3), (70, 0.3), (0, 1.3)])
    scaled = edited("scale", lasso, scale=0.02)
    ratios = np.array([scaled.picks[cmp].velocities / FIELD[cmp].velocities for cmp in FIELD])
    assert ratios.round(9).tolist() == [[1.02, 1.02, 1], [1.02, 1, 1], [1, 1, 1]]
    assert (scaled.summary, scaled.warnings) == (
        "3 picks moved; velocities change by up to 2.0%.",
        (),
    )
    assert [len(one) for one in edited("delete", lasso).picks.values()] == [1, 2, 3]
    assert edited("delete").summary == "9 picks deleted, which leaves none."


def test_an_impossible_interval_is_named_by_the_edit_that_makes_it():
    broken = edited("scale", Region.between((50, 50), (1.4, 1.6)), scale=-0.3)
    (warning,) = broken.warnings
    assert "impossible" in warning
    assert "negative just above 1.5 s at CMP 50." in warning
    assert not edited("scale", picks=broken.picks, scale=0.01).warnings
    mended = edited("fit-dix", picks=broken.picks).picks
    assert np.isfinite(mended[50].interval_velocities()).all()


def test_resampling_keeps_the_field_and_its_eta():
    picks = Picks({cmp: [one._replace(eta=0.1) for one in FIELD[cmp]] for cmp in FIELD})
    after = edited("resample", picks=picks, cmp_step=25, time_step=0.25).picks
    assert list(after) == [10, 35, 60, 85, 90]
    for cmp, function in after.items():
        assert function.times.tolist() == [0.25, 0.5, 0.75, 1, 1.25, 1.5]
        assert function.velocities == pytest.approx(picks.at(cmp, function.times))
        assert function.etas == pytest.approx(0.1)
        assert not any(pick.automatic for pick in function)


def test_resampling_a_range_leaves_the_velocities_outside_it():
    after = edited(
        "resample", Region.between((10, 90), (0.9, 1.6)), cmp_step=30, time_step=0.1
    ).picks
    assert list(after) == [10, 40, 50, 70, 90]
    for cmp in range(10, 91, 10):
        assert after.at(cmp, [0.45, 0.7]) == pytest.approx(FIELD.at(cmp, [0.45, 0.7]), rel=1e-4)


@pytest.mark.parametrize(
    ("kind", "given", "cause"),
    [
        ("snap", {}, "reads the traces"),
        ("resample", {"time_step": 1e-9}, "past the limit"),
        ("smooth", {"region": Region.between((200, 300))}, "No pick lies"),
        ("smooth", {"picks": Picks()}, "no velocity picks"),
        ("blur", {}, "is one of"),
    ],
)
def test_refusals(kind, given, cause):
    with pytest.raises(MoveoutError, match=cause):
        edited(kind, **given)


def true_velocity(cmp):
    return 2000 * (1 + 0.03 * np.sin(np.pi * (cmp - 1) / 8))


@pytest.fixture(scope="module", params=[0.0, 0.12], ids=["hyperbolic", "eta"])
def shot(request, tmp_path_factory):
    """Nine CMPs with reflections at 0.8 and 1.2 s, faster mid-line. CMP 7 holds only noise."""
    eta, offsets, rng = request.param, np.arange(50, 1650, 50), np.random.default_rng(0)
    gathers = 0.2 * rng.standard_normal((9, offsets.size, TIME.count))
    for cmp in {*range(1, 10)} - {7}:
        for time in (0.8, 1.2):
            arrivals = exact_times(offsets, (time, true_velocity(cmp), eta))
            gathers[cmp - 1] += ricker(TIME.values - arrivals[:, None])
    words = {"cdp": np.arange(1, 10).repeat(offsets.size), "offset": np.tile(offsets, 9)}
    path = tmp_path_factory.mktemp("line") / "line.sgy"
    path.write_bytes(segy(gathers.reshape(-1, TIME.count), words))
    work = moveout.Work(moveout.Processing(), moveout.Scan(1500, 3000, window=0.04))
    return moveout.Session(moveout.open_survey(path), work), eta


def test_snapping_finds_clear_peaks_and_leaves_the_rest(shot):
    line, eta = shot[0].copy(), shot[1]
    near, nowhere = Pick(0.81, 2000, eta=eta), Pick(1.6, 2000, eta=eta)
    twins = [Pick(1.192, 2000, eta=eta), Pick(1.208, 2000, eta=eta)]
    line.picks = {5: [near, *twins, nowhere], 7: [near], 500: [near]}
    done = line.edit_picks("snap")
    snapped, *others = line.picks[5]
    assert snapped.time == pytest.approx(0.8, abs=0.005)
    assert snapped.velocity == pytest.approx(true_velocity(5), rel=0.006)
    assert (snapped.eta, others) == (eta, [*twins, nowhere])
    assert line.picks[7] == VelocityFunction([near])
    assert done.notes == (
        "3 picks stayed: there is no clear peak within the corridor.",
        "2 picks stayed: times would meet or cross.",
    )


@pytest.mark.parametrize("corridor", [0.05, 0.015])
def test_refining_picks_every_cmp_within_the_corridor(shot, corridor):
    line, eta = shot[0].copy(), shot[1]
    by_hand = VelocityFunction(Pick(time, 2000, eta=eta) for time in (0.8, 1.2))
    line.picks = {1: by_hand, 4: [Pick(0.5, 2900, automatic=True)], 9: by_hand}
    line.edit_picks("refine", corridor=corridor)
    assert line.picks[1] == line.picks[9] == by_hand
    for cmp in range(2, 9):
        is_found = cmp != 7 and true_velocity(cmp) < 2000 * (1 + corridor)
        function = line.picks[cmp]
        assert function.velocities == pytest.approx(
            true_velocity(cmp) if is_found else 2000, rel=0.007
        )
        assert function.times == pytest.approx([0.8, 1.2], abs=0.005)
        assert function.etas == pytest.approx(eta)
        assert all(pick.automatic for pick in function)


def test_a_preview_changes_nothing_and_a_foreign_setting_is_refused(shot):
    line = shot[0].copy()
    line.picks = FIELD
    assert line.preview_edit("scale", scale=0.1).picks == FIELD.scaled(1.1)
    assert line.picks == FIELD
    with pytest.raises(MoveoutError, match="takes scale, not 'length'"):
        line.edit_picks("scale", length=3)

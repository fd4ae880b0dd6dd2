from dataclasses import replace

import numpy as np
import pytest

from moveout.base.errors import MoveoutError
from moveout.synthetic import model_study as core
from moveout.synthetic.model_study import STUDY_CABLES, STUDY_STRENGTHS, Zone

pytestmark = pytest.mark.slow

STUDY = core.toldi_study()


@pytest.fixture(scope="module")
def grown():
    return dict(
        zip(
            STUDY_STRENGTHS,
            core.comparisons_by_strength(STUDY.background, STUDY.zones),
            strict=True,
        )
    )


@pytest.fixture(scope="module")
def inverted():
    return [
        core.invert_changes(
            core.study_decomposition(STUDY.background, cable),
            core.traced_changes(STUDY, cable),
            core.STUDY_DAMPING,
        )
        for cable in STUDY_CABLES
    ]


def test_the_model_spans_the_traveltime_anomalies_of_the_paper(grown):
    assert (grown[0.1].delay, grown[0.3].delay) == pytest.approx((0.05, 0.14), abs=0.01)
    assert core.true_model(STUDY).values.max() == pytest.approx(0.1, rel=0.02)


def test_the_linear_theory_meets_the_bent_rays_for_weak_zones_and_parts_as_they_grow(grown):
    errors = [one.misfit(one.gradient) for one in grown.values()]
    assert errors[0] < 0.02
    assert grown[0.1].misfit(grown[0.1].gradient) < 0.1
    assert errors[-1] > 0.2
    assert errors == sorted(errors)


def test_the_true_background_always_beats_a_constant_one(grown):
    assert all(one.misfit(one.gradient) < one.misfit(one.constant) < 0.4 for one in grown.values())


def test_gathers_that_no_stacking_slowness_fits_are_counted(grown):
    assert not any(one.falling for one in grown.values())
    assert core.compare_with_rays(
        replace(STUDY, zones=(Zone(4000, 300, 400, 200),), strength=0.3)
    ).falling


@pytest.mark.parametrize("zone", STUDY.zones)
def test_both_cables_place_each_zone_along_the_line(inverted, zone):
    for model in inverted:
        y, layer = model.across.values, model.values[:, model.down.nearest(zone.z)]
        peak = np.where(np.abs(y - zone.y) < 1000, layer, -1).argmax()
        assert y[peak] == pytest.approx(zone.y, abs=100)
        assert layer[peak] > 0


def test_the_deep_zone_is_smeared_between_the_nearest_reflectors(inverted):
    for model in inverted:
        z, cut = model.down.values, model.values[model.across.nearest(STUDY.zones[2].y)]
        assert cut[(z > 1400) & (z < 1800)].min() > 0.5 * cut.max()
        assert cut[(z < 1200) | (z > 2100)].max() < 0.5 * cut.max()


def test_the_long_cable_finds_the_base_of_the_broad_zone_better(inverted):
    def leak(model):
        z, cut = model.down.values, model.values[model.across.nearest(1600)]
        return cut[(z > 1000) & (z < 1300)].mean() / cut[z < 1000].mean()

    assert leak(inverted[1]) < 0.7 * leak(inverted[0])


def test_the_decomposition_is_that_of_the_problems_own_operator():
    found = core.study_decomposition(STUDY.background, STUDY_CABLES[0])
    images = np.array(
        [
            found.problem.predict(found.model(one))
            for one in np.eye(found.values.size, dtype=bool)[:20]
        ]
    )
    assert images @ images.T == pytest.approx(np.diag(found.values[:20] ** 2), abs=1e-8)


def test_fast_zones_that_would_cancel_the_slowness_are_refused():
    piled = replace(STUDY, zones=(Zone(4000, 800, sign=-1),) * 4, strength=0.3)
    with pytest.raises(MoveoutError, match="Move them apart"):
        core.compare_with_rays(piled)

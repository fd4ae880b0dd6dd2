import pickle
from dataclasses import replace

import numpy as np
import pytest

import earths
import moveout
from imaged_lines import FIRST_CMP, FOOT, envelope_errors, salt_shares, true_velocity
from moveout import Cancelled, NeedsInput, Processing, Sampling, migrate, open_survey
from moveout.earth.model import EarthModel
from moveout.methods.migration.gathers import GatherKind, image_gather, tables_around
from moveout.methods.migration.line import growing_stack, invert_shot, plan_migration
from moveout.methods.migration.plots import depth_picture, suggested_depth_agc
from moveout.methods.migration.settings import ImagingSettings
from moveout.synthetic.lines import Acquisition, write_line
from point_source import uniform


@pytest.fixture(scope="module")
def survey(tmp_path_factory):
    path = tmp_path_factory.mktemp("line") / "line.sgy"
    shots, offsets = Sampling(0, 50, 60), Sampling(50, 50, 16)
    spread = Acquisition(shots, offsets, Sampling(0, 0.004, 251), noise=0.02)
    write_line(path, EarthModel(shots, 2000, [400, 700]), spread)
    return open_survey(path)


@pytest.fixture(scope="module")
def plan(survey):
    return plan_migration(survey, uniform(2000))


@pytest.fixture(scope="module")
def stages(plan):
    return [(replace(one, values=one.values.copy()), shots) for one, shots in growing_stack(plan)]


def test_the_defaults_cover_the_line_as_deep_as_its_record(survey, stages):
    image = stages[-1][0]
    assert image.across.values == pytest.approx(survey.positions)
    assert image.down.values[-1] == pytest.approx(1000, abs=8)


def test_the_stack_builds_up_along_the_line_and_each_shot_keeps_to_its_aperture(plan, stages):
    (first, shots), *_, (last, all_shots) = stages
    assert shots < all_shots == 60
    reach = plan.shots[shots - 1].midpoints.max() + plan.operator.settings.aperture
    beyond = first.across.values > reach
    assert not first.values[beyond].any()
    assert last.values[beyond].any(axis=1).all()


def test_the_stack_is_the_sum_of_the_shots(plan, stages):
    image, shots = stages[0]
    total = np.zeros_like(image.values)
    for index in range(shots):
        beta = invert_shot(plan, index).beta
        first = image.across.nearest(beta.across.values[0])
        total[first : first + len(beta.values)] += beta.values
    assert np.linalg.norm(total - image.values) < 1e-3 * np.linalg.norm(total)


@pytest.mark.parametrize("kind", GatherKind)
def test_an_image_gather_sums_to_the_stack(plan, stages, kind):
    gather = image_gather(plan, 1500, kind, tables_around(plan, 1400, 1600))
    column = stages[-1][0].values[60]
    assert np.linalg.norm(gather.panel.values.sum(axis=0) - column) < 1e-3 * np.linalg.norm(column)


def test_gathers_are_flattest_at_the_true_velocity_and_rise_when_it_is_too_slow(survey):
    slow, true, fast = (
        image_gather(plan_migration(survey, uniform(c)), 1500) for c in (1850, 2000, 2150)
    )
    assert true.flatness > 0.9
    assert max(slow.flatness, fast.flatness) < 0.7
    for gather, sign in ((slow, -1), (fast, 1)):
        deep = np.abs(gather.panel.values[:, gather.panel.down.values > 550]).argmax(axis=1)
        assert np.sign(deep[-1] - deep[0]) == sign


def test_the_lines_offset_range_leaves_traces_out(survey):
    near = plan_migration(survey, uniform(2000), processing=Processing(offset_max=300))
    assert {shot.offsets.size for shot in near.shots} == {6}


def test_agc_evens_out_an_image_and_is_suggested_only_for_gained_traces(survey, plan, stages):
    image = stages[-1][0]
    faded = replace(image, values=image.values * np.exp(-image.down.values / 150))
    trace, z = np.abs(depth_picture(faded, 200).panel.values[60]), image.down.values
    assert trace[np.abs(z - 700) < 50].max() / trace[np.abs(z - 400) < 50].max() > 0.8
    assert suggested_depth_agc(plan) == 0
    assert suggested_depth_agc(replace(plan, processing=Processing(agc=0.5))) == 200


def test_a_migration_can_be_cancelled(survey):
    def cancel(fraction):
        raise Cancelled

    with pytest.raises(Cancelled):
        migrate(survey, uniform(2000), progress=cancel)


def test_the_operator_is_small_enough_to_send_to_another_machine(plan):
    assert len(pickle.dumps(plan.operator)) < 10_000


def test_one_gather_is_no_line(shared):
    with pytest.raises(NeedsInput, match="needs a line"):
        plan_migration(open_survey(shared / "field/cdp700.su"), uniform(3000))


def test_the_salt_ridges_five_interfaces_lie_where_they_are(shared):
    settings = ImagingSettings(depth=12000 * FOOT, depth_step=40 * FOOT, distance_step=80 * FOOT)
    survey = open_survey(shared / "modelled/salt-ridge.sgy")
    image = migrate(survey, true_velocity(shared, "salt-ridge"), settings)
    assert min(salt_shares(shared, image)) >= 0.9


def test_the_inverted_gas_seep_halves_the_sag_and_flattens_the_gathers(shared):
    survey = open_survey(shared / "modelled/gas-seep.sgy")
    result = earths.main_job(survey, earths.GAS_SEEP_TIMES)[1]
    inverted = result.velocity
    background = replace(inverted, values=1 / (1 / inverted.values - result.anomaly.values))
    settings, sags, flat = ImagingSettings(distance_step=200 * FOOT), [], []
    for model in (background, inverted):
        image = migrate(survey, model, settings)
        sags.append(np.ptp(envelope_errors(image, "gas-seep", [0], [6400], (4000, 18000))))
        plan = plan_migration(survey, EarthModel.from_panel(model), settings)
        places = (np.array([9000, 11000, 13000]) - FIRST_CMP["gas-seep"]) * FOOT
        tables = tables_around(plan, places[0], places[-1])
        flat.append(np.array([image_gather(plan, y, tables=tables).flatness for y in places]))
    assert sags[1] <= sags[0] / 2
    assert (flat[1] > flat[0]).all()


def test_a_flat_bed_under_hills_is_imaged_flat_from_the_models_ground(tmp_path):
    spread = Acquisition(
        Sampling(0, 50, 40), Sampling(50, 50, 16), Sampling(0, 0.004, 201), noise=0
    )
    y = Sampling(0, 25, 121)
    earth = EarthModel(y, 2000, [500], elevation=40 * np.sin(y.values / 300), datum=50)
    write_line(tmp_path / "hills.sgy", earth, spread)
    from_first_cmp = replace(earth, y=Sampling(-spread.first_midpoint, y.step, y.count))
    line = moveout.open(tmp_path / "hills.sgy")
    line.set("imaging", depth=700, depth_step=2)
    image = line.migrate(from_first_cmp)
    assert image.down.values[image.values[20:-20].argmax(axis=1)] == pytest.approx(500, abs=2)

import numpy as np
import pytest

from moveout import Gather, MoveoutError, Pick, Picks, open_survey
from moveout.base.shifts import remove_delays
from moveout.earth.normal_moveout import moveout_time
from moveout.methods.radon.settings import Demultiple
from moveout.methods.radon.transform import parabolic_radon
from moveout.synthetic.lines import ricker
from multiples import MULTIPLES, OFFSETS, PRIMARIES, SPLIT, TIME, UNEVEN, decibels, events, found_in


@pytest.mark.parametrize(
    "shape",
    [{}, {"offsets": OFFSETS[::4]}, {"offsets": OFFSETS[:30]}, {"offsets": SPLIT}, {"decay": 2}],
    ids=["regular", "fold 15", "short", "irregular split spread", "decaying"],
)
def test_multiples_fall_by_20_db_and_primaries_stay(shape):
    primaries, multiples = events(PRIMARIES, **shape), events(MULTIPLES, 1.5, **shape)
    offsets = shape.get("offsets", OFFSETS)
    assert decibels(multiples - found_in(primaries + multiples, offsets), multiples) < -20
    assert decibels(found_in(primaries, offsets), primaries) < -25


def test_the_panel_focuses_a_parabola_at_its_residual_moveout():
    arrivals = 1.2 + 0.3 * (OFFSETS / OFFSETS.max()) ** 2
    gather = Gather(ricker(TIME.values - arrivals[:, None], 25), TIME, OFFSETS)
    radon = parabolic_radon(gather, 1, Demultiple(already_flat=True))
    panel = radon.panel
    column, row = np.unravel_index(panel.values.argmax(), panel.values.shape)
    assert (panel.across.values[column], TIME.values[row]) == pytest.approx((0.3, 1.2), abs=0.008)
    assert decibels(gather.traces - radon.multiples.traces, gather.traces) < -25
    beyond = parabolic_radon(gather, 1, Demultiple(already_flat=True, cut=0.4))
    assert decibels(beyond.multiples.traces, gather.traces) < -25


def test_the_margin_spares_primaries_whose_picks_are_too_fast():
    primaries, fast = events(PRIMARIES), [(t, 1.04 * v) for t, v in PRIMARIES]
    spared, cut = (found_in(primaries, picks=fast, margin=margin) for margin in (0.1, 0))
    assert decibels(spared, primaries) < -20 < -10 < decibels(cut, primaries)


def test_slow_events_above_the_first_pick_stay():
    shallow = events(PRIMARIES[:2], offsets=OFFSETS[:30])
    assert not found_in(shallow, OFFSETS[:30], picks=PRIMARIES[2:]).any()


def test_the_picks_eta_flattens_the_primaries():
    times = moveout_time(1.5, OFFSETS, 1 / 2000, -0.15)
    primary = ricker(TIME.values - times[:, None], 25)
    lost = [
        decibels(
            found_in(primary, picks=[(0.3, 2000), Pick(1.3, 2000, eta=eta)], margin=0), primary
        )
        for eta in (-0.15, 0)
    ]
    assert lost[0] < -25 < -12 < lost[1]


def test_traces_of_uneven_gain_lose_their_multiples_too():
    multiples = events(MULTIPLES, 1.5)
    found = found_in(UNEVEN * (events(PRIMARIES) + multiples)) / UNEVEN
    assert decibels(multiples - found, multiples) < -15


def test_a_noisy_trace_spoils_no_other_and_dead_samples_stay_dead():
    multiples = events(MULTIPLES, 1.5)
    traces = events(PRIMARIES) + multiples + 1e-4
    traces[20] += 20 * np.random.default_rng(0).standard_normal(TIME.count)
    traces[30], traces[40, :500] = 0, 0
    found = found_in(traces)
    assert not found[traces == 0].any()
    assert decibels((multiples - found)[traces != 0], multiples) < -20


def test_it_says_where_offsets_or_picks_cannot_separate_multiples():
    def limits(offsets, picks):
        settings = Demultiple(Picks({1: picks}))
        gather = Gather(events(PRIMARIES, offsets=offsets), TIME, offsets)
        return " ".join(parabolic_radon(gather, 1, settings).curvatures.describe_limits(settings))

    assert limits(OFFSETS, PRIMARIES) == ""
    assert "to 4.00 s the offsets are too short" in limits(OFFSETS[:12], PRIMARIES)
    assert "From 1.00 to 4.00 s the picks are hardly faster" in limits(OFFSETS, PRIMARIES[:1])
    assert "first pick is at 2.50 s" in limits(OFFSETS, PRIMARIES[4:])
    few = np.r_[-OFFSETS[::9], OFFSETS[::9]]
    assert "fewer than 8 live offsets" in limits(few, PRIMARIES)
    assert not found_in(events(MULTIPLES, offsets=few), few).any()
    with pytest.raises(MoveoutError, match="two offsets or more"):
        limits(OFFSETS[:1], PRIMARIES)


def test_seismiclabs_gather_loses_its_two_multiples_and_keeps_its_primaries(shared):
    gather = open_survey(shared / "modelled" / "syn_cmp_mult.su").gather(1)
    time, offsets, picks = gather.time, gather.offsets, ((1.0, 1500), (2.1, 3000))
    after = gather.traces - found_in(gather.traces, offsets, time, picks)

    def change(zero_offset, velocity):
        """In the stack along the event, where the noise is small."""
        delays = np.hypot(zero_offset, offsets / velocity) - zero_offset
        near = np.abs(time.values - zero_offset) < 0.04
        stacks = (remove_delays(one, time, delays).sum(0)[near] for one in (after, gather.traces))
        return decibels(*stacks)

    assert max(change(2.0, 1500), change(3.0, 1500)) < -25
    assert [change(*pick) for pick in picks] == pytest.approx([0, 0], abs=0.2)

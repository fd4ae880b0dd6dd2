import pytest

import moveout
from earths import SHORT, inverted, picked, survey_of, work_on
from moveout import Cancelled
from moveout.base.progress import map_gathers, silent


def cancel_half_way(fraction):
    if fraction >= 0.5:
        raise Cancelled


def test_results_keep_the_order_of_their_items():
    assert list(map_gathers(str, range(100), silent)) == [str(k) for k in range(100)]


def test_cancelling_leaves_the_remaining_items_undone():
    done = []
    with pytest.raises(Cancelled):
        list(map_gathers(done.append, range(1000), cancel_half_way))
    assert 500 <= len(done) < 550


@pytest.fixture(params=["auto_pick", "stack", "follow_horizons", "invert"])
def long_work(request):
    survey = survey_of(SHORT)
    work = work_on(survey)
    second = {
        "auto_pick": lambda: [work, [40, 45, 50]],
        "stack": lambda: [picked(survey).picks],
        "follow_horizons": lambda: [SHORT.times[:1], picked(survey)],
        "invert": lambda: [inverted(SHORT)[0]],
    }[request.param]()
    return lambda progress: getattr(moveout, request.param)(survey, *second, progress=progress)


def test_long_work_reports_rising_progress_to_the_end_and_can_be_cancelled(long_work):
    seen = []
    long_work(lambda fraction: seen.append(round(fraction, 9)))
    assert seen == sorted(seen)
    assert seen[-1] == 1
    with pytest.raises(Cancelled):
        long_work(cancel_half_way)

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from moveout import MoveoutError, Mute, Processing, Unit
from moveout.methods.conditioning.mute_files import read_mutes, write_mutes

LINES = st.dictionaries(
    st.integers(0, 9_000_000).map(lambda millimetres: millimetres / 1000),
    st.floats(-1, 20),
    min_size=1,
    max_size=4,
).map(lambda points: tuple(sorted(points.items())))


def mutes(fewest):
    return st.dictionaries(st.integers(-5, 10**6), LINES, min_size=fewest, max_size=3).map(Mute)


@settings(max_examples=60)
@given(top=mutes(1), bottom=mutes(0), unit=st.sampled_from(Unit))
def test_written_mutes_read_back_equal(tmp_path, top, bottom, unit):
    write_mutes(tmp_path / "m.csv", Processing(top_mute=top, bottom_mute=bottom), unit)
    found, notes = read_mutes(tmp_path / "m.csv", Processing(agc=0.5))
    assert (found.agc, notes) == (0.5, ())
    for read, written in ((found.top_mute, top), (found.bottom_mute, bottom)):
        assert list(read) == list(written)
        for cmp in written:
            np.testing.assert_allclose(read[cmp], written[cmp], rtol=1e-9)


def test_two_bare_columns_are_a_top_mute_and_every_assumption_is_said(tmp_path):
    (tmp_path / "m").write_text("-1000 800\n100 50\n")
    found, notes = read_mutes(tmp_path / "m", Processing(), Unit.FOOT)
    np.testing.assert_allclose(found.top_mute[1], [(30.48, 0.05), (304.8, 0.8)])
    for assumed in ("offset, time", "milliseconds", "feet"):
        assert assumed in " ".join(notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("offset,time\n-100,0.2\n100,0.3\n", "line 3: this unsigned offset"),
        ("mute,offset,time\nsurgical,100,0.3\n", "line 2: a mute is"),
        ("offset\ttime\n100\t1\n1,500\t2\n", "line 3: .*thousands"),
    ],
)
def test_unusable_rows_are_named(tmp_path, text, message):
    (tmp_path / "m").write_text(text)
    with pytest.raises(MoveoutError, match=message):
        read_mutes(tmp_path / "m", Processing())


def test_mutes_under_labels_or_keys_stay_apart(tmp_path):
    expected = Mute({21: [(0, 0.1), (900, 0.6)], 30: [(50, 0.2), (800, 0.7)]})
    for place, point in (("# CDP {}", "{} {}"), ("CDP={}", "OFFSET={} TIME={}")):
        (tmp_path / "m").write_text(
            "\n".join(
                "\n".join([place.format(cmp), *(point.format(*one) for one in line)])
                for cmp, line in expected.items()
            )
        )
        assert read_mutes(tmp_path / "m", Processing())[0].top_mute == expected
    (tmp_path / "m").write_text("0 0.1\n900 0.6\n\n50 0.2\n800 0.7\n")
    with pytest.raises(MoveoutError, match=r"line 4: .* starts again"):
        read_mutes(tmp_path / "m", Processing())

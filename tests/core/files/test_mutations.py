"""Whatever is done to a file, it gives a result or a MoveoutError, in modest memory."""

import tracemalloc
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from moveout import MoveoutError, Processing, load_project, read_horizons, read_velocities
from moveout.files.seismic.sorting import sort_traces
from moveout.methods.conditioning.mute_files import read_mutes
from seismic_files import BINARY, WORDS, opened, segy, shot_line, su, tagged, without

pytestmark = pytest.mark.slow

EXAMPLES = 80
LINE, TRACES = shot_line(4, 6), tagged(24, 60)
EXTREMES = st.sampled_from([0, 1, -1, 2, 3, 100, -100, 2**15 - 1, -(2**15)]) | st.integers(
    -999, 999
)
SEISMIC = {
    "segy": segy(TRACES, LINE, code=1),
    "revision 2": segy(TRACES, without(LINE, "cdp", "offset"), "<", 3, {"revision": 2}),
    "su": su(TRACES, LINE),
}
TEXTS = {
    "csv": (read_velocities, b"cmp,time_s,velocity_m_s\n1,0.5,1500\n1,1,1800\n5,0.4,1600\n"),
    "columns": (read_velocities, b"Title\nCDP T (ms) V\n1 500 1500\n1 1000 1800\n"),
    "su": (read_velocities, b"cdp=1,2\ntnmo=0,1\nvnmo=1500,1800\ntnmo=1\nvnmo=1600\n"),
    "handvel": (read_velocities, b"HANDVEL 1\n     500    1500    1000    1800\n"),
    "velf": (read_velocities, b"VELF          1       500 1500 1000 1800\n"),
    "vfunc": (read_velocities, b"VFUNC 1 5\n500 1500\nVFUNC 1 6\n500 1600\n"),
    "horizons": (read_horizons, b"name,cmp,time,velocity,dip\nA,1,0.5,1500,2\nA,2,0.5,1600,2\n"),
    "mutes": (lambda path: read_mutes(path, Processing()), b"offset;time\n0;0,1\n900;0,8\n"),
    "project": (
        load_project,
        (Path(__file__).parents[1] / "session/fixtures/version-1.moveout").read_bytes(),
    ),
}
TOKENS = st.sampled_from(
    [b"", b"\n", b",", b";", b" ", b'"', b"-", b"=", b"#", b"e999", b"e300", b"9" * 30, b"NaN"]
) | st.binary(max_size=4)


def mutated(data, content, places, pieces):
    for _ in range(data.draw(st.integers(1, 4))):
        at, piece = data.draw(places), data.draw(pieces)
        removed = data.draw(st.sampled_from([len(piece)] * 3 + [0, 1, 9]))
        content = content[:at] + piece + content[at + removed :]
    return content[: data.draw(st.none() | st.integers(0, len(content)))]


def use(folder, content):
    """Open the file and read what the window would."""
    tracemalloc.start()
    with suppress(MoveoutError):
        survey = opened(folder, content)
        assert np.isfinite(sort_traces(survey, "shot").gather(0)[0].traces).all()
        assert np.isfinite(survey.gather(survey.middle_cmp).traces).all()
        assert (np.diff(survey.positions) > 0).all()
        for domain in ("offset", "receiver"):
            sort_traces(survey, domain).gather(0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50e6


@pytest.mark.parametrize("name", SEISMIC)
@settings(max_examples=EXAMPLES)
@given(data=st.data())
def test_mutated_and_truncated_seismic_files(tmp_path, name, data):
    content = SEISMIC[name]
    first = 0 if name == "su" else 3600
    stride = (len(content) - first) // 24
    in_header = st.builds(
        lambda trace, word: first + trace * stride + word[0] - 1,
        st.integers(0, 23),
        st.sampled_from(list(WORDS.values())),
    )
    in_binary = st.sampled_from([byte - 1 for byte, _ in BINARY.values()] + [3506, 3520, 3526])
    places = in_header | in_binary | st.integers(0, len(content))
    use(tmp_path, mutated(data, content, places, st.binary(min_size=1, max_size=4)))


@settings(max_examples=EXAMPLES)
@given(
    changes=st.dictionaries(
        st.sampled_from(list(without(WORDS, "count", "interval"))),
        st.lists(EXTREMES, min_size=1, max_size=24),
        min_size=1,
    ),
    count=st.sampled_from([1, 2, 7, 24, 24]),
)
def test_any_values_in_the_geometry_words(tmp_path, changes, count):
    words = {name: np.resize(word, count) for name, word in (LINE | changes).items()}
    use(tmp_path, segy(TRACES[:count], words))


@pytest.mark.parametrize("name", TEXTS)
@settings(max_examples=EXAMPLES)
@given(data=st.data())
def test_mutated_and_truncated_text_files(tmp_path, name, data):
    read, content = TEXTS[name]
    (tmp_path / "text").write_bytes(mutated(data, content, st.integers(0, len(content)), TOKENS))
    try:
        outcome = read(tmp_path / "text")
    except MoveoutError as error:
        outcome = "text" in str(error)
    assert outcome

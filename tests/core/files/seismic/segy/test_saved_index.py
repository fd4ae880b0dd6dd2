import os
from dataclasses import replace

import numpy as np
import pytest

from long_line import write_long_line
from moveout import ImportOptions, MoveoutError, open_survey
from moveout.base.errors import Cancelled
from moveout.files.seismic.geometry import finding
from moveout.files.seismic.options import HeaderBytes
from moveout.files.seismic.segy import index, saved_index
from seismic_files import assert_line, said, segy, shot_line, tagged, tags, without

WORDS = shot_line(12, 12)
EVERYTHING = ["traces", "geometry"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("MOVEOUT_HOME", str(tmp_path / "home"))
    return tmp_path / "home" / "cache" / "indexes"


@pytest.fixture
def line(tmp_path, monkeypatch):
    """A small line that counts as a large one."""
    monkeypatch.setattr(saved_index, "LEAST_TRACES", 100)
    (tmp_path / "line.sgy").write_bytes(segy(tagged(144), WORDS))
    return tmp_path / "line.sgy"


@pytest.fixture
def reopen(monkeypatch):
    """Opens a line, and says what had to be found afresh."""
    done = []

    def watch(module, name, label):
        real = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *given: done.append(label) or real(*given))

    def reopen(path, **options):
        done.clear()
        return open_survey(path, ImportOptions(**options)), list(dict.fromkeys(done))

    watch(index, "index_traces", "traces")
    watch(finding, "_find", "geometry")
    return reopen


@pytest.mark.parametrize("left_out", [(), ("cdp", "offset"), ("sx", "gx")])
def test_a_line_reopens_as_it_was_without_being_read(line, reopen, left_out):
    words = without(WORDS, *left_out) | {"kind": 1 + (np.arange(144) == 5)}
    line.write_bytes(segy(tagged(144), words, binary={"unit": 0}) + bytes(7))
    (first, found), (again, found_again) = reopen(line), reopen(line)
    assert (found, found_again) == (EVERYTHING, [])
    assert "7 bytes" in said(again)
    assert (again.warnings, again.ambiguous) == (first.warnings, first.ambiguous)
    assert again.traces.checksums == first.traces.checksums
    np.testing.assert_equal(vars(again.geometry), vars(first.geometry))
    np.testing.assert_array_equal(again.read(np.arange(144)), first.read(np.arange(144)))


def test_a_doubt_about_the_geometry_is_raised_again(line, reopen):
    line.write_bytes(segy(tagged(144), WORDS | {"offset": WORDS["offset"] + 300}))
    assert [reopen(line)[0].ambiguous for _ in range(2)] == [True, True]


def test_a_line_without_geometry_says_so_again(line, reopen):
    line.write_bytes(segy(tagged(144), {"shot": WORDS["shot"]}))
    (first, _), (again, found) = reopen(line), reopen(line)
    assert found == ["geometry"]
    assert again.warnings == first.warnings
    with pytest.raises(MoveoutError, match="`spread`"):
        again.gather(1)


def test_small_files_that_make_a_large_line_are_saved_as_one(line, reopen):
    paths = [line.with_name(f"{k}.sgy") for k in range(2)]
    for path, half in zip(paths, (slice(72), slice(72, None)), strict=True):
        path.write_bytes(segy(tagged(144)[half], {name: WORDS[name][half] for name in WORDS}))
    reopen(paths)
    survey, found = reopen(paths)
    assert found == []
    assert tags(survey.gather(118)).tolist() == np.flatnonzero(WORDS["cdp"] == 118)[::-1].tolist()
    assert reopen(paths[::-1])[1] == EVERYTHING


@pytest.mark.parametrize("byte", [20, 8 * 1240 + 20], ids=["sampled", "between samples"])
def test_a_change_that_keeps_the_size_and_date_is_noticed(line, reopen, byte):
    before, status = reopen(line)[0], line.stat()
    with line.open("rb+") as file:
        file.seek(3600 + byte)
        file.write((102).to_bytes(4, "big"))
    os.utime(line, ns=(status.st_atime_ns, status.st_mtime_ns))
    if byte > 20 and line.stat().st_ctime_ns == status.st_ctime_ns:
        pytest.skip("This disk keeps no time of last change.")
    after, found = reopen(line)
    assert found == EVERYTHING
    assert after.traces.checksums != before.traces.checksums


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"cmp_spacing": 50}, ["geometry"]),
        ({"unit": "ft"}, ["geometry"]),
        ({"sample_format": 1}, EVERYTHING),
        ({"header_bytes": replace(HeaderBytes(), cdp=181)}, EVERYTHING),
    ],
)
def test_other_options_find_again_only_what_they_change(line, reopen, options, expected):
    reopen(line)
    assert [reopen(line, **options)[1], reopen(line)[1]] == [expected, []]


def test_a_changed_geometry_table_is_read_again(line, reopen):
    table = line.with_suffix(".csv")
    for metres in (1, 2):
        columns = WORDS["shot"], WORDS["channel"], metres * WORDS["sx"], metres * WORDS["gx"]
        np.savetxt(table, np.transpose(columns), "%d", header="shot channel sx gx", comments="")
        assert_line(reopen(line, table=table)[0], WORDS, metres)
        assert reopen(line, table=table)[1] == []
    table.unlink()
    with pytest.raises(MoveoutError, match="does not exist"):
        reopen(line, table=table)


def test_another_version_of_the_program_starts_afresh(line, reopen, monkeypatch):
    reopen(line)
    monkeypatch.setattr(saved_index.metadata, "version", lambda name: "99.0")
    monkeypatch.setattr(saved_index, "_program", saved_index._program.__wrapped__)
    assert reopen(line)[1] == EVERYTHING


@pytest.mark.parametrize(
    "damage",
    [
        lambda raw: b"",
        lambda raw: raw[: len(raw) // 2],
        lambda raw: bytes(len(raw)),
        lambda raw: raw[:-2000] + bytes([raw[-2000] ^ 1]) + raw[-1999:],
    ],
    ids=["empty", "half written", "zeroed", "one bit"],
)
def test_a_damaged_index_is_made_again(line, reopen, folder, damage):
    reopen(line)
    for entry in folder.iterdir():
        entry.write_bytes(damage(entry.read_bytes()))
    survey, found = reopen(line)
    assert_line(survey, WORDS)
    assert (found, survey.warnings, reopen(line)[1]) == (EVERYTHING, (), [])


def test_a_cache_that_cannot_be_written_is_no_error(line, reopen, folder):
    folder.parents[1].write_text("A file stands where the folder would.")
    survey = reopen(line)[0]
    assert_line(survey, WORDS)
    assert survey.warnings == ()


def test_a_cancelled_opening_saves_nothing(line, folder):
    def cancel(fraction):
        raise Cancelled

    with pytest.raises(Cancelled):
        open_survey(line, progress=cancel)
    assert not folder.exists()


def test_a_full_cache_drops_what_was_longest_unused(line, reopen, folder, monkeypatch):
    reopen(line, cmp_spacing=10)
    limit = 1.7 * sum(entry.stat().st_size for entry in folder.iterdir())
    monkeypatch.setattr(saved_index, "FOLDER_BYTES", limit)
    for spacing in (20, 10, 30):
        for entry in folder.iterdir():
            os.utime(entry, (0, entry.stat().st_mtime - 60))
        reopen(line, cmp_spacing=spacing)
    assert sum(entry.stat().st_size for entry in folder.iterdir()) <= limit
    assert [reopen(line, cmp_spacing=spacing)[1] for spacing in (10, 30)] == [[], []]
    assert reopen(line, cmp_spacing=20)[1] == ["geometry"]


@pytest.mark.parametrize(("traces", "is_saved"), [(1200, False), (50_040, True)])
def test_only_a_large_line_is_saved(tmp_path, folder, traces, is_saved):
    open_survey(write_long_line(tmp_path / "line.sgy", traces, samples=20))
    assert folder.exists() == is_saved


def test_without_a_home_of_its_own_the_cache_is_the_users(tmp_path, monkeypatch):
    monkeypatch.delenv("MOVEOUT_HOME")
    monkeypatch.setattr(saved_index.platformdirs, "user_cache_path", lambda *_, **__: tmp_path)
    assert saved_index.index_folder() == tmp_path / "indexes"

import json
from pathlib import Path

import pytest


def test_json_describes_the_line(run, segy):
    assert json.loads(run("info --json", segy).out) == {
        "traces": 640, "samples": 301, "interval": 0.004, "start": 0, "unit": "m", "cmps": 94,
        "max_fold": 8, "offset_min": 50, "offset_max": 800, "warnings": [],
    }  # fmt: skip


def test_json_is_in_metres_and_text_in_the_surveys_unit(run, shared):
    path = shared / "field/east_texas.sgy"
    facts, text = json.loads(run("info --json", path).out), run("info", path).out
    assert facts["unit"] == "ft"
    assert [facts["offset_min"], facts["offset_max"]] == pytest.approx([-2145.792, 2145.792])
    assert "scalar" in facts["warnings"][0]
    assert "-7040 ft to 7040 ft" in text
    assert "110 ft" in text


def test_a_file_with_no_interval_reports_zero_until_it_is_given(run, shared):
    path = shared / "formats/small.su"
    assert json.loads(run("info --json", path).out)["interval"] == 0
    assert json.loads(run("info --json --interval 0.002", path).out)["interval"] == 0.002


@pytest.mark.parametrize(
    ("name", "spread"),
    [("poland2d_ffid_231.sgy", "-3500,25,50"), ("daloro_real_gather.sgy", "2,2,0")],
)
def test_unusable_geometry_is_explained_and_mended_by_a_spread(run, refusal, shared, name, spread):
    path = shared / "field" / name
    facts = json.loads(run("info --json", path).out)
    assert (facts["cmps"], facts["offset_max"]) == (0, None)
    assert "--spread" in facts["warnings"][-1]
    assert "unusable" in run("info", path).out
    assert "--spread" in refusal("spectrum -o x.npz", path)

    facts = json.loads(run("info --json --spread", spread, path).out)
    assert facts["offset_min"] == float(spread.split(",")[0])
    assert "empty" not in run("spectrum -o x.npz --spread", spread, path).err


def test_a_split_line_reads_as_one(run, segy):
    raw, half = segy.read_bytes(), 3600 + 320 * (240 + 4 * 301)
    Path("a.sgy").write_bytes(raw[:half])
    Path("b.sgy").write_bytes(raw[:3600] + raw[half:])
    assert run("info --json a.sgy b.sgy").out == run("info --json", segy).out


def test_offsets_and_cmps_can_come_from_other_header_bytes(run, segy):
    flags = "--coordinates ignore --byte cdp=9 --byte OFFSET=13"
    facts = json.loads(run("info --json", flags, segy).out)
    assert (facts["cmps"], facts["offset_min"], facts["offset_max"]) == (40, 1, 16)


def test_a_table_gives_the_geometry(run, segy):
    table = [f"{s},{c},{10 * s},{10 * (s + c)}" for s in range(1, 41) for c in range(1, 17)]
    Path("table.csv").write_text("\n".join(["shot,channel,sx,gx", *table]))
    facts = json.loads(run("info --json --geometry table.csv", segy).out)
    assert (facts["offset_min"], facts["offset_max"]) == (10, 160)

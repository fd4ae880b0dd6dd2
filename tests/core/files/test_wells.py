import numpy as np
import pytest

from moveout import MoveoutError, Unit
from moveout.files.tables.lines import Doubt
from moveout.files.wells.reading import holds_well, read_wells

LAS = """~Version
VERS. 2.0 :
WRAP. NO :
~Well
NULL. -999.25 :
WELL. 15/9-A :
EKB .F 100 :
XCOORD. 5000 :
YCOORD. 70 :
~Curve
DEPT.F :
GR.API :
DTCO.{} :
~A
3000 50 80
2000 50 -999.25
1000 50 120
1000 50 130
"""


@pytest.fixture
def read(tmp_path):
    def read(text, **choices):
        (tmp_path / "well.txt").write_text(text)
        return read_wells(tmp_path / "well.txt", Unit.METRE, **choices)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "depth_m,twt_s\n304.8,0.3\n609.6,0.55",
        "TVD (ft);OWT (ms)\n2000;275\n1000;149,5\n1000;150,5",
        "MD(m) TVD(m) One-way time (s)\n310 304.8 0.15\n640 609.6 0.275",
        "# One-way times. Depths in feet\ndepth time\n1000 150\n2000 275",
        "Time (TWT), Depth\nms, m\n300, 304.8\n550, 609.6",
        "Elevation (m)\tTWT (ms)\n-304.8\t300\n-609.6\t550",
    ],
)
def test_check_shots_come_out_two_way_in_metres_and_in_order(read, text):
    (well,), notes = read(text)
    assert well.check_shots.depths == pytest.approx([304.8, 609.6])
    assert well.check_shots.values == pytest.approx([0.3, 0.55])
    assert well.check_shots.is_subsea == text.startswith("Elevation")
    assert not any(isinstance(note, Doubt) for note in notes)


def test_what_a_table_leaves_open_is_a_doubt_until_it_is_named(read):
    doubts = [note for note in read("300 0.3\n600 0.55").notes if isinstance(note, Doubt)]
    assert "metres were assumed" in doubts[0]
    assert "read as two-way" in doubts[1]
    (well,), notes = read("300 0.15\n600 0.275", columns="depth_m,owt")
    assert well.check_shots.values == pytest.approx([0.3, 0.55])
    assert not any(isinstance(note, Doubt) for note in notes)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("depth,twt\n300,0.3\n600,0.55\n700,0.5", "at odds"),
        ("depth,twt\n300,0.3\n300,0.4", "at odds"),
        ("depth,twt\n300,-999.25\n600,0.5", "line 2: the time is negative"),
        ("depth_m,twt_s\n300,300\n600,550", "which no rock has"),
        ("depth,twt\n3000,0.15\n6000,0.27", "which no rock has"),
        ("depth,twt\n-300,0.3\n-600,0.5", "name it elevation"),
        ("well,depth,twt\nA,300,0.3\nTotal,300,0.3", "sums up"),
        ("top,depth\nA,300\nA,400", "already has another depth"),
        ("depth,twt,x,y\n300,0.3,0,0\n600,0.5,90,0", "A well is vertical"),
        ("depth,gr\n300,50\n400,60", "no times and no names of tops"),
        (LAS.format(""), "no unit"),
        (LAS.format("US/F").replace("DTCO", "DTS"), "no sonic log"),
        (LAS.format("US/F").replace("DEPT.F", "TIME.S"), "metres or feet"),
        (LAS.format("US/F") + "4000 50", "not sound LAS"),
    ],
)
def test_an_unsound_file_is_refused_with_its_cause(read, text, cause):
    with pytest.raises(MoveoutError, match=cause):
        read(text)


def test_a_table_of_tops_may_hold_several_wells_and_their_places(read):
    text = "Well,Formation,TVDSS ft,CDP,KB\nA,Chalk,2000,40,10\nA,Sand,1000,,\nB,Chalk,2100,90,"
    one, other = read(text).records
    assert (one.name, one.cmp, one.reference) == ("A", 40, pytest.approx(3.048))
    assert [top[:2] for top in one.tops] == [("Sand", 304.8), ("Chalk", 609.6)]
    assert (other.cmp, other.reference, other.tops[0].is_subsea) == (90, None, True)
    assert read("top depth_m\nChalk 800").records[0].tops[0][:2] == ("Chalk", 800)


def test_a_log_is_sorted_and_in_si_with_the_place_of_its_well(read):
    (well,) = read(LAS.format("US/F")).records
    assert (well.name, well.point, well.reference) == ("15/9-A", 5000 + 70j, 30.48)
    assert well.sonic.depths == pytest.approx([304.8, 914.4])
    assert 1 / well.sonic.values == pytest.approx([304800 / 125, 304800 / 80])


@pytest.mark.parametrize(
    ("text", "is_well"),
    [
        ("0 0\n270 0.3", True),
        ("depth,twt\n270,300", True),
        ("300 1.8\n600 2.2", False),
        ("0 1500\n0.5 1800", False),
        ("time,depth,vrms\n0.3,270,1800", False),
    ],
)
def test_picks_do_not_pass_for_check_shots(tmp_path, text, is_well):
    (tmp_path / "table.txt").write_text(text)
    assert holds_well(tmp_path / "table.txt") == is_well


def test_a_real_well_gives_its_published_velocities(shared):
    (shots,), (log,) = (
        read_wells(shared / "wells" / name, Unit.METRE).records
        for name in ("F02-1_TD.txt", "F02-1_logs.las")
    )
    depths, times = shots.check_shots.depths, shots.check_shots.values
    assert 2 * (depths[1] - depths[0]) / times[1] == pytest.approx(1925, abs=0.5)
    nearest = np.abs(log.sonic.depths[:, None] - [500, 1000, 1400]).argmin(axis=0)
    velocities = 1 / log.sonic.values[nearest]
    assert velocities == pytest.approx([1624, 2437, 2219], abs=1)
    assert (log.name, log.reference, log.point) == ("F02-1", 30, 606554 + 6080126j)

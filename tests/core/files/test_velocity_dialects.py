"""Velocity files as other programs and people write them: read rightly, or refused clearly."""

import re
from contextlib import suppress

import numpy as np
import pytest

from moveout import MoveoutError, NeedsInput, Pick, Picks, read_velocities, write_velocities
from moveout.earth.datum import TimeDatum
from moveout.files.tables.lines import Doubt
from moveout.methods.field.sections import velocity_section
from moveout.methods.stacking.export import write_section
from seismic_files import on_map, opened_line, segy, shot_line, su, text_page

SIX = [
    (120, 300, 1800), (120, 600, 2200), (120, 900, 2500),
    (160, 320, 1850), (160, 640, 2260), (160, 950, 2580),
]  # fmt: skip


def rows(template, first=None, picks=SIX):
    """A line for each pick; a function's `first` line may differ."""
    lines = []
    for k, (c, t, v) in enumerate(picks):
        form = first if first and k % 3 == 0 else template
        x, y = 1050 + 15 * (c - 101), 20 * (c - 101)
        lines.append(form.format(c=c, t=t, v=v, s=t / 1e3, us=t * 1e3, ft=v / 0.3048, x=x, y=y))
    return "\n".join(lines) + "\n"


def cards(template, pair="{:5}{:5}"):
    pairs = ["".join(pair.format(t, v) for _, t, v in SIX[k : k + 3]) for k in (0, 3)]
    return template.format(c=120, p=pairs[0]) + template.format(c=160, p=pairs[1])


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "v").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_velocities(tmp_path / "v", **options)

    return read


@pytest.fixture(scope="module")
def survey(tmp_path_factory):
    """CMPs from 101, 25 m apart from x = 1050, y = 0, heading 15 m east for each 20 m north."""
    words = on_map(shot_line(30, 12), lambda along: 1050 + (along - 1050) * (0.6 + 0.8j))
    return opened_line(tmp_path_factory.mktemp("line"), words)


def listing(found):
    return [(cmp, 1e3 * t, v) for cmp, function in found.picks.items() for t, v, _ in function]


def doubts(found):
    return " ".join(note for note in found.notes if isinstance(note, Doubt))


PLAIN = "cmp,time_ms,velocity_m_s\n"
DIALECTS = {
    "line and cdp": cards("HANDVEL 30 {c}\n{p}\n", "{:8}{:8}"),
    "cdp and a filler": cards("HANDVEL {c} 0\n{p}\n", "{:8}{:8}"),
    "cdp, x and y": cards("HANDVEL {c} 5000 2000\n{p}\n", "{:8}{:8}"),
    "line, cdp and a filler": cards("HANDVEL 30 {c} 0\n{p}\n", "{:8}{:8}"),
    "a title of line and cdps": "Line 7,CDP 120-160\n" + rows("{c},{t},{v}"),
    "spnt": cards("LINE         30\nSPNT        {c}      5000 2000\nVELF                {p}\n"),
    "velf a column early": cards("VELF        {c}    {p}\n"),
    "velf a column late": cards("VELF        {c}      {p}\n"),
    "promax": "DESC=picks\nPKEYNAME=CDP\n"
    + rows("TIME={t} VEL= {v}", "CDP= {c}.0\nTIME={t} VEL={v}"),
    "keys on one line": rows("cdp={c} time={t} vel_rms={v}"),
    "keys on lines of their own": rows("TIME={t}\nVEL={v}", "CDP={c}\nTIME={t}\nVEL={v}"),
    "blank cdp": "CDP TIME VEL\n" + rows("    {t} {v}", "{c} {t} {v}"),
    "blank cdp, unindented and bare": rows("{t} {v}", "{c} {t} {v}"),
    "blank cdp and coordinates": "CDP X_COOR Y_COOR TIME VEL\n--- ---\n"
    + rows("      {t} {v}", "{c} {x} {y} {t} {v}"),
    "a remark among the rows": PLAIN + rows("{c},{t},{v}\n# time, velocity checked"),
    "merged cells": PLAIN + rows(",{t},{v}", "{c},{t},{v}"),
    "cdp in comments": rows("{t} {v}", "\n# Analysis at CDP {c}\n{t} {v}"),
    "cdp in labels": rows("{t} {v}", "CMP: {c} X: {x} Y: {y}\nTime Vrms\n{t} {v}"),
    "microseconds": "cmp,time (µs),velocity (m/s)\n" + rows("{c},{us},{v}"),
    "unit first": "cmp,(us) time,ft/s velocity\n" + rows("{c},{us},{ft}"),
    "units in a title": "Times in us, and ft/s\ncmp,time,velocity\n" + rows("{c},{us},{ft}"),
    "units under some titles": "CDP TIME VEL\n(us) (ft/s)\n" + rows("{c} {us} {ft}"),
    "metres a second": "cmp,t_ms,v (ms-1)\n" + rows("{c},{t},{v}"),
    "known by units": "CDP;Vitesse (ft/s);Temps (s)\n" + rows("{c};{ft};{s}"),
    "known by units and place": "Punkt;Zeit (s);Tempo (ft/s)\n" + rows("{c};{s};{ft}"),
    "dashes among units": "cdp,time,vel\n-,us,ft/s\n" + rows("{c},{us},{ft}"),
    "unknown titles": "CDP;Geschwindigkeit;Zeit\n" + rows("{c};{v};{t}"),
    "coordinates first": "cdp_x,cdp_y,cdp,time_ms,vrms\n" + rows("{x},{y},{c},{t},{v}"),
    "a rival title": "cdp_fold,cdp,time_error,time,vrms\n" + rows("24,{c},4,{t},{v}"),
    "joined tables": PLAIN + rows("{c},{t},{v}", picks=SIX[:3])
    + "Second export, 2024\nvelocity_ft_s,cmp,time_s\n" + rows("{ft},{c},{s}", picks=SIX[3:]),
    "joined cards": "* times in ms, m/s\nVFUNC 1 120\n" + rows("{t} {v}", picks=SIX[:3])
    + "* times in s, ft/s\nVFUNC 1 160\n" + rows("{s} {ft}", picks=SIX[3:]),
    "one inline": "iline,xline,twt,vrms\n" + rows("7,{c},{t},{v}"),
    "one crossline": "inline,crossline,twt,vrms\n" + rows("{c},7,{t},{v}"),
    "on the map": "X Y Time(ms) Vrms(m/s)\n" + rows("{x} {y} {t} {v}"),
    "on the map, bare": rows("{x} {y} {t} {v}"),
    "by x alone": "easting,time,velocity\n" + rows("{x},{t},{v}"),
    "cmp, velocity, time": rows("{c} {v} {t}"),
    "time, velocity, cmp": rows("{t} {v} {c}"),
}  # fmt: skip
REORDERED = "cmp, velocity, time", "time, velocity, cmp", "unknown titles"


@pytest.mark.parametrize("name", DIALECTS)
def test_every_dialect_gives_the_same_picks(read, survey, name):
    found = read(DIALECTS[name], survey=survey)
    np.testing.assert_allclose(listing(found), SIX)
    assert (
        bool(doubts(found)) == (name.count(",") == 2 or name == "unknown titles") or "cdp," in name
    )


def test_damage_to_any_dialect_gives_picks_or_an_error_that_names_the_file(read, survey):
    random, texts = np.random.default_rng(5), [*DIALECTS.values(), *TWO_LINES.values()]
    pieces = "", "\n", " ", ",", "=", "#", "-", '"', "1e308", "CDP 3\n", "\nLINE 2\n"
    for _ in range(400):
        text = texts[random.integers(len(texts))]
        for at in random.integers(0, len(text), 2):
            text = text[:at] + random.choice(pieces) + text[at + random.integers(12) :]
        try:
            outcome = read(text, survey=survey).picks
        except MoveoutError as error:
            outcome = re.match(r"v\b", str(error))
        assert outcome, text


@pytest.mark.parametrize("card", ["VELF        120    {}", "VELF        120      {}"])
def test_touching_values_are_parted_by_their_fields_wherever_those_start(read, card):
    found = read(card.format("  30010800  60011200 120011500"), unit="ft")
    np.testing.assert_allclose(found.picks[120].velocities / 0.3048, [10800, 11200, 11500])
    assert "Pairs were read from column" in found.notes[0]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("cmp,time,velocity,semblance\n1,1,2000,0.7\n", "not read: 'semblance'"),
        ("cmp,time (samples),velocity\n1,100,2000\n", "'samples' is not understood"),
        ("cmp,time,velocity\n1,1,2000\nsecond pass\n2,1,2000\n", "line 3: 'second pass'"),
        ("CDP=1 GAIN=3\nTIME=500 VEL=2000\n", "not read: 'GAIN'"),
        ("x,y,time,velocity\n0,0,1,2000\n", "could not be placed"),
        ("tnmo=1 vnmo=2000 smute=2 vint=3", "not read: smute=, vint="),
        ("tmig=0,1\nvmig=1600,2000\n", "read as RMS velocities"),
        ("HANDVEL 1\n500 2000\nSMOOTH\n", "line 3: 'SMOOTH'"),
        ("VELF 1 500 2000\nMUTE 100 200\n", "line 2: 'MUTE 100 200'"),
        (DIALECTS["spnt"], "SPNT cards were taken for CMPs"),
    ],
)
def test_what_is_not_understood_or_was_assumed_is_said(read, text, said):
    assert said in " ".join(read(text).notes)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (PLAIN + "1,1800,300\n", "300 m/s at 1.8 s"),
        (PLAIN + "1,500,9000\n", "faster than any rock"),
        (PLAIN + "1,300,1800\n1,400,220\n", "falls from 1800 m/s to 220 m/s"),
        (PLAIN + "1,500,2000\n9,500,6600\n", "CMP 9 is 3.3 times as fast"),
        (PLAIN + "1,500,2000\n1,600,3000\n1,700,2100\n1,800,3100\n1,900,2200\n", "Dix"),
        (PLAIN + "1,0.5,2000\n1,0.9,2200\n", "times reach 0.0009 s"),
        ("cmp,time (min),velocity\n1,1,2000\n", "'min' is not understood"),
        ("270 300 1800\n645 600 2150\n1095 900 2433\n", "Each CMP has one pick"),
        ("Interval velocities from Dix\n500 2000\n900 2500\n", "another kind of velocity"),
        ("500 2000\n900 2200\n600 2060\n1000 2300\n", "line 3, the function starts again"),
    ],
)
def test_values_that_no_earth_could_have_are_questioned(read, survey, text, doubt):
    assert doubt in doubts(read(text, survey=survey))


@pytest.mark.parametrize(
    "text",
    [
        "0.1 230\n0.2 270\n0.7 440\n",
        "2000 1500\n3000 1900\n4000 2400\n6000 3400\n",
        "0 600\n200 1500\n1000 2400\n3000 4200\n",
        "1 600 2200\n2 610 2210\n3 620 2220\n",
    ],
)
def test_soil_deep_water_and_weathering_are_not_questioned(read, text):
    assert not doubts(read(text))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("270 300\n645 600\n1095 900\n", "check shots"),
        ("0 0\n270 0.3\n645 0.6\n", "check shots"),
        ("300 270\n600 645\n900 1095\n1500 2000\n", "check shots"),
        ("Check shots of well 3\n1500 1400\n2000 1750\n", "check shots"),
        ("# station 21\n500 2000\n# station 30\n600 2510\n", "line 3: .* rows of their own"),
        ("lon,lat,t,v\n3.1,56.1,0.5,2000\n3.2,56.1,0.6,2000\n", "'lon' is the CMP"),
        ("along,t,v\n0.5,1,2000\n0.5,2,2200\n1.5,3,2300\n1.5,4,2400\n", "'along' is the CMP"),
        ("area,cmp,t,v\nA,1,5,2000\nB,1,6,3000\nA,1,9,2200\nB,1,10,3200\n", "several sets"),
        ("50 60\n100 110\n300 290\n", "check shots"),
        ("Depth (m)  TWT (ms)\n270 300\n", r"'Depth \(m\)' is another quantity"),
        ("cmp,one-way time,velocity\n1,0.5,2000\n", "another quantity"),
        ("CDP,Intervallgeschwindigkeit (m/s),time\n1,2000,0.5\n", "another quantity"),
        ("CDP=1\nDEPTH=500 VEL=2000\n", "'DEPTH' is another quantity"),
        ("cmp,time (m),velocity\n1,500,2000\n", "the time cannot be in m"),
        ("~Version\nVERS. 2.0 :\n~A\n100 2000\n", "a well log in LAS"),
        ("500 2000\n900 2200\n\n600 2500\n1000 2700\n", "line 4: the function starts again"),
        (
            "tie,cmp,t,v\nA,1,5,2000\nA,1,9,2200\nB,1,6,2100\nB,1,10,2300\n",
            "line 4: CMP 1 starts again",
        ),
        (cards("HANDVEL 7\n{p}\n", "{:8}{:8}"), "line 4: CMP 7 starts again"),
        (cards("VELF        120     {p}\n"), "line 2: CMP 120 starts again"),
        ("cdp=1,1\ntnmo=0,1\nvnmo=1500,1800\ntnmo=.5,2\nvnmo=1600,1900\n", "starts again"),
        ("x,y,cdp,t,v\n10,0,1,1,2000\n10,500,1,2,2500\n", "another x and y"),
        (PLAIN + "1,500,2000\ncmp,time,velocity\n2,0.5,6600\n", "State its unit for both"),
        (PLAIN + "1,500,2000\n1,600,2100\n,900,2200\n", "line 4: the cmp is missing"),
        ("1 500 2000\n2 600\n", "line 2: a value is missing"),
        ("VELF        120      300108006001120090011500\n", "not in fields of 5"),
        ("cmp,time,velocity,eta\n1,1,2000,12\n", "line 2: η .* is a fraction"),
        ("tnmo=1,2 vnmo=2000,2100 anis1=-1e-14", "anis1= needs a list"),
    ],
)
def test_what_would_be_misread_or_merged_is_refused(read, text, cause):
    with pytest.raises(MoveoutError, match=cause):
        read(text)


FASTER = [(c, t, v + 100) for c, t, v in SIX]
TWO_LINES = {
    "column": "line,cmp,t,v\n" + rows("30,{c},{t},{v}") + rows("40,{c},{t},{v}", picks=FASTER),
    "labels": "Line 30\n" + rows("{c} {t} {v}") + "Line 40\n" + rows("{c} {t} {v}", picks=FASTER),
    "keys": "".join(
        rows("T={t} V={v}", f"ILINE={line} XLINE={{c}}\nT={{t}} V={{v}}", picks)
        for line, picks in ((30, SIX), (40, FASTER))
    ),
    **{
        keyword: "".join(
            rows("{t} {v}", f"{keyword} {line} {{c}}\n{{t}} {{v}}", picks)
            for line, picks in ((30, SIX), (40, FASTER))
        )
        for keyword in ("VFUNC", "HANDVEL")
    },
    "VELF": "".join(
        f"LINE {line}\n" + rows("VELF {c} {t} {v}", picks=picks)
        for line, picks in ((30, SIX), (40, FASTER))
    ),
}


@pytest.mark.parametrize("name", TWO_LINES)
def test_one_of_several_lines_must_be_chosen(read, name):
    has_crosslines = name in ("keys", "VFUNC")
    if has_crosslines:
        assert "inlines 30 to 40, crosslines 120 to 160" in repr(read(TWO_LINES[name]).picks)
    for line in (50,) if has_crosslines else (None, 50):
        with pytest.raises(NeedsInput, match="Choose one of 30, 40") as asked:
            read(TWO_LINES[name], line=line)
        assert asked.value.option == "line"
    np.testing.assert_allclose(listing(read(TWO_LINES[name], line=30)), SIX)
    np.testing.assert_allclose(listing(read(TWO_LINES[name], line="40")), FASTER)


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        (rows("{v} {s} {c}"), "velocity,time,cmp"),
        (rows("30 {c} {t} {v}"), "line,cmp,time,velocity"),
        (rows("{us} 7 {ft} {c} 0.5"), "time_us,-,velocity_ft_s,cmp,-"),
        ("a,b (ft/s),c,d\n" + rows("{c},{ft},{t},9"), ["cmp", "velocity", "time", "-"]),
        ("cmp,time,vrms,vnmo\n" + rows("{c},{t},1500,{v}"), ",,-,velocity"),
        ("station,time,velocity\n" + rows("{c},{t},{v}"), "cmp,,"),
    ],
)
def test_unclear_columns_are_asked_about_and_can_be_named(read, survey, text, columns):
    with pytest.raises(NeedsInput) as asked:
        read(text, survey=survey)
    assert asked.value.option == "columns"
    found = read(text, columns=columns)
    np.testing.assert_allclose(listing(found), SIX)
    assert "not understood" not in " ".join(found.notes)


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ("time,velocity", "3 columns, not 2"),
        ("cmp,tim,vel", "'tim'"),
        ("cmp,t,t", "one column time"),
    ],
)
def test_wrong_names_are_refused(read, columns, cause):
    with pytest.raises(MoveoutError, match=cause):
        read(rows("{c} {t} {v}"), columns=columns)


def test_functions_on_the_map_need_their_line_and_never_merge(read, survey):
    text = "x,y,time,velocity\n" + rows("{x},{y},{t},{v}")
    with pytest.raises(NeedsInput, match="`survey`"):
        read(text)
    found = read(text + "1340,380,400,3000\n9000,0,400,3000\n", survey=survey)
    np.testing.assert_allclose(listing(found), SIX)
    assert "2 functions left out" in doubts(found)


def test_eta_is_written_as_the_quartic_terms_of_its_law(tmp_path):
    """Alkhalifah and Tsvankin's t² at one offset, against SU's form of it."""
    t0, v, eta, x = 0.8, 2100, 0.12, 2500
    write_velocities(tmp_path / "a.par", Picks({5: [Pick(t0, v, eta=eta)]}))
    anis1, anis2 = map(float, re.findall(r"anis\d=(.*)", (tmp_path / "a.par").read_text()))
    quartic = -2 * eta * x**4 / (v**2 * (t0**2 * v**2 + (1 + 2 * eta) * x**2))
    assert anis1 * x**4 / (1 + anis2 * x**2) == pytest.approx(quartic)


def test_eta_may_be_in_per_cent(read):
    assert read("t,v,η (%)\n1,2000,0.5\n").picks[1].etas == pytest.approx([0.005])


def test_another_quartic_law_is_said(read):
    found = read("tnmo=1 vnmo=2000 anis1=-1.25e-14")
    assert found.picks[1].etas == pytest.approx([0.1])
    assert "anis2" in doubts(found)


@pytest.mark.parametrize(("name", "time"), [("a.handvel", 1), ("a.velf", 1), ("a.par", 0)])
def test_a_format_that_drops_eta_says_so(tmp_path, name, time):
    (warning,) = write_velocities(tmp_path / name, Picks({5: [Pick(time, 2000, eta=0.1)]}))
    assert "η (eta)" in warning


def test_csv_gains_columns_only_for_eta_and_a_datum(tmp_path):
    path, picks = tmp_path / "a.csv", Picks({5: [(1, 2000)]})
    write_velocities(path, picks, datum=TimeDatum())
    assert path.read_text() == "cmp,time_s,velocity_m_s\n5,1,2000\n"
    write_velocities(path, picks, datum=TimeDatum("flat", 95, 2200), with_eta=True)
    assert np.loadtxt(path, delimiter=",", skiprows=1).tolist() == [5, 1, 2000, 0, 0, 95, 2200]
    path.write_text(path.read_text() + "6,1,2000,0,1,95,2200\n")
    with pytest.raises(MoveoutError, match="line 3: the datum differs"):
        read_velocities(path)


def test_an_exported_section_gives_back_its_picks(survey, tmp_path):
    picks = Picks({120: [(0.3, 1800), (0.6, 2200)], 160: [(0.32, 1850), (0.8, 2600)]})
    write_section(tmp_path / "v.sgy", survey, velocity_section(survey, picks))
    found = read_velocities(tmp_path / "v.sgy")
    assert list(found.picks) == [101, 120, 160, 170]
    assert not doubts(found)
    for cmp in survey.cmps:
        times = survey.time.values
        np.testing.assert_allclose(found.picks.at(cmp, times), picks.at(cmp, times), rtol=1e-3)


def test_a_cut_section_is_refused_or_read_with_a_warning(read, survey, tmp_path):
    picks = Picks({120: [(0.3, 1800), (0.6, 2200)]})
    write_section(tmp_path / "v.sgy", survey, velocity_section(survey, picks))
    content = (tmp_path / "v.sgy").read_bytes()
    for end in np.random.default_rng(3).integers(0, len(content), 12):
        with suppress(MoveoutError):
            found = read(content[:end])
            assert found.picks.at(101, [0.3, 0.6]) == pytest.approx([1800, 2200], rel=1e-3)
            assert doubts(found)


def test_a_sections_datum_is_read_across_its_cards(read):
    text = (
        "C 1 Stacking velocity. Times are from the floating datum; the flat datum is at\n"
        "C 2   90 ft; replacement velocity 2230 m/s"
    )
    found = read(segy(RISING, NUMBERED, text=text_page(text)))
    assert found.datum == TimeDatum("floating", 27.432, 2230)


RISING = 1500 + 10 * np.arange(6)[:, None] + 4.0 * np.arange(100)
NUMBERED = {"cdp": 11 + np.arange(6)}


@pytest.mark.parametrize(
    "content",
    [
        su(RISING, NUMBERED),
        segy(RISING[::-1] / 1000, {"cdp": 16 - np.arange(6)}),
        segy(RISING / 0.3048, NUMBERED, binary={"unit": 2}),
        segy(np.where(np.arange(100) == 50, 0, RISING), NUMBERED),
    ],
    ids=["su", "km/s, backwards", "feet", "holes"],
)
def test_another_programs_section_is_read_with_a_warning(read, content):
    found = read(content)
    assert found.picks.at(13, [0.2]) == pytest.approx(1720, rel=1e-3)
    assert "read as stacking velocity in time" in doubts(found)


def test_an_inline_is_chosen_from_a_cube(read):
    cube = segy(RISING, {"cdp": [1, 2, 3] * 2, 189: [30] * 3 + [40] * 3})
    with pytest.raises(NeedsInput, match="Choose one of 30, 40"):
        read(cube)
    assert read(cube, line=40).picks.at(1, [0]) == pytest.approx(1530)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (segy(RISING, NUMBERED, text=text_page("C 1 INTERVAL VELOCITY")), "interval velocity"),
        (segy(RISING, NUMBERED, text=text_page("C 1 A MODEL IN DEPTH")), "is in depth"),
        (segy(np.sin(RISING), NUMBERED), "seismic traces"),
        (segy(RISING, {"cdp": 1}), "several traces with one CDP"),
    ],
    ids=["interval", "depth", "traces", "gather"],
)
def test_a_section_of_anything_else_is_refused(read, content, cause):
    with pytest.raises(MoveoutError, match=cause):
        read(content)


@pytest.mark.parametrize(
    "name",
    [
        "line-and-cdp.handvel", "no-headings-cmp-v-t.txt", "no-headings-t-v-cmp.txt", "eta.csv",
        "promax-keys.vel", "blank-cdp.txt", "spnt.velf", "anis.par", "several-inlines.vfunc",
    ],
)  # fmt: skip
def test_the_shared_cases_of_the_six_picks(shared, name):
    np.testing.assert_allclose(listing(read_velocities(shared / "cases" / name, line=30)), SIX)

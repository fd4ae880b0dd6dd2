import base64
import re
import shlex
import shutil
import zlib
from dataclasses import fields, is_dataclass, replace
from html.parser import HTMLParser
from pathlib import Path
from typing import get_args, get_type_hints

import numpy as np
import pytest

import moveout
from area import small_area
from desk import choose
from moveout import Cancelled, ImportOptions, Processing, Scan, Session, Spread, Statics, Unit, Work
from moveout.base.settings import declarations, settings_title
from moveout.earth.interfaces import Knot
from moveout.earth.kept_model import KeptModel
from moveout.files.seismic.options import BinGrid
from moveout.methods.amplitudes.settings import AmplitudeSettings
from moveout.methods.conditioning.killed import KilledTraces
from moveout.methods.depth_model.settings import ModelSource
from moveout.methods.inversion.appraisal.trust import resolved_depths
from moveout.methods.lmo.settings import Focus, LmoSettings
from moveout.methods.tomography.settings import TomographySettings
from moveout_app.cli.entry import main
from moveout_app.contents import chapters
from moveout_app.report.command import OPTIONAL_PARTS
from moveout_app.report.draft import Draft
from moveout_app.report.writing import write_report
from moveout_app.shell.state.state import State
from short_line import write_short_line

pytestmark = pytest.mark.slow

NAME = "a <b>$x$ & 'c'.sgy"
CHECKER, REMARKS = "<i>Second reader</i>", "Raise `damping` (`layers`) & <script>x</script>\n\t2 m"


class Page(HTMLParser):
    """A report as its reader finds it. `tables` has each row's later cells by its first."""

    def __init__(self, path):
        super().__init__()
        self.texts, self.links, self.tables = {}, [], {}
        self._tag, self._rows = "", {}
        self.feed(Path(path).read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self._tag = tag
        self.links += [value for name, value in attributes if name in ("src", "href")]
        if tag == "table":
            self._rows = self.tables.setdefault("", {})
        elif tag == "tr":
            self._row = None

    def handle_endtag(self, tag):
        self._tag = ""

    def handle_data(self, text):
        self.texts.setdefault(self._tag, []).append(text)
        if self._tag == "caption":
            self._rows = self.tables[text] = {}
        elif self._tag == "td" and self._row is None:
            self._row = self._rows.setdefault(text, [])
        elif self._tag == "td":
            self._row.append(text)


@pytest.fixture(scope="module")
def short(tmp_path_factory):
    return write_short_line(tmp_path_factory.mktemp("report") / NAME)


@pytest.fixture(scope="module")
def page(short):
    path = short.with_name("report.html")
    flags = ["--time", "0.4", "--time", "0.7", "--damping", "0.05"]
    flags += ["--checked-by", CHECKER, "--remarks", REMARKS, "-o"]
    assert main(["report", str(short), *flags, str(path)]) == 0
    return Page(path)


@pytest.fixture(scope="module")
def project(page, short):
    """The attached project, saved beside a copy of the line in another folder."""
    (folder := short.parent / "colleague").mkdir()
    shutil.copy(short, folder)
    (link,) = (link for link in page.links if link.startswith("data:application"))
    (folder / "report.moveout").write_bytes(base64.b64decode(link.partition(",")[2]))
    return folder / "report.moveout"


def written(path, survey, work, *kept):
    skipped = set(OPTIONAL_PARTS) - set(kept)
    failures = write_report(path, Draft(Session(survey, work), survey.middle_cmp), skipped)
    return Page(path), failures


def numbers(text):
    return [float(number) for number in re.findall(r"\d+\.?\d*", text)]


def test_it_finds_the_pocket_and_shows_that_removing_it_helps(page):
    summary = page.tables[""]
    assert "slow" in summary["Anomaly"][0]
    assert numbers(summary["Anomaly"][0])[1] == pytest.approx(875, abs=75)
    before, after = numbers(summary["Correction"][0])
    assert after < before / 2
    _, in_model, in_background = numbers(summary["Depth image"][0])
    assert in_model > in_background
    assert page.texts["p"][1].startswith("Verdict: ")
    assert "H1 ±" in summary["Depths"][0]
    assert set(page.tables["Left out"]) >= {"LMO", "Tomography", "Amplitudes"}


def test_it_needs_no_other_file_and_keeps_names_as_text(page, short):
    assert all(link.startswith(("data:", "#")) for link in page.links)
    assert sum(link.startswith("data:image/png") for link in page.links) == 14
    assert page.texts["h1"] == [f"Velocity analysis of {NAME}"]
    assert page.texts["b"] == [f"Figure {k}." for k in range(1, 15)]
    assert page.tables["Check"] == {"Checked by": [CHECKER], "Remarks": [REMARKS]}
    assert f"{zlib.crc32(short.read_bytes()[3600:]):08x}" in page.tables[""]["Checksum"][0]


def test_its_commands_run_on_the_project_that_it_holds(page, project, monkeypatch):
    monkeypatch.chdir(project.parent)
    assert moveout.load_project(project).paths == (project.with_name(NAME),)
    again, *others = (shlex.split(line)[1:] for line in page.texts["pre"][0].splitlines())
    assert main([*again, *(f"--skip={part}" for part in OPTIONAL_PARTS if part != "model")]) == 0
    assert Page(again[-1]).tables[""]["Anomaly"] == page.tables[""]["Anomaly"]
    assert Page(again[-1]).tables["Check"] == {"Checked by": [], "Remarks": []}
    flatness = []
    for *words, output in others:
        assert (
            main([*words, output.replace(".png", ".npz" if "horizons" not in words else ".csv")])
            == 0
        )
        if "--gather-at" in words:
            flatness.append(round(float(np.load(output.replace(".png", ".npz"))["flatness"]), 3))
        if "svd" in words:
            factors = np.load(output.replace(".png", ".npz"))["filter_factors"]
            (text,) = (one for one in page.texts["p"] if "(SVD)" in one)
            assert numbers(text) == [factors.size, (factors >= 0.5).sum()]
    assert flatness == numbers(page.tables[""]["Depth image"][0])[1:]


def groups(path, kind):
    """Each dataclass of settings, with the types of the fields that are not themselves such."""
    own = {}
    for name, hint in get_type_hints(kind).items():
        inner = next((k for k in (hint, *get_args(hint)) if is_dataclass(k)), None)
        if inner in (None, Work, BinGrid, Statics, KilledTraces, KeptModel) or "tuple" in str(hint):
            own[name] = hint
        else:
            yield from groups(f"{path}.{name}".lstrip("."), inner)
    if path:
        yield path, (kind, own)


def test_every_setting_is_listed_and_every_number_has_a_stated_unit(short, tmp_path):
    options = ImportOptions(unit=Unit.FOOT, spread=Spread(50, 50, 50))
    work = Work(Processing(offset_max=500 * 0.3048), Scan(304.8, 914.4, 0.04))
    line = moveout.Session(moveout.open_survey(short, options), work)
    line.keep("<b>water", 1500)
    page, _ = written(tmp_path / "r.html", line.survey, line.work)
    every = dict([*groups("", Work), *groups("options", ImportOptions)])
    for kind, own in every.values():
        assert len(page.tables[settings_title(kind)]) == len(own)
        assert own.keys() <= declarations(kind).keys()
    with_chapters = {"picks", "horizons", "wells", "catalogue"}
    of_other_lines = {"lines", "whole"}
    assert {one.name for one in fields(Work)} - every.keys() == with_chapters | of_other_lines
    assert page.tables["Catalogue"]["<b>water"][:2] == ["model", "up to date"]
    assert page.tables["Processing"]["Far offset"] == ["500 ft"]
    assert page.tables["Velocity scan"]["Fastest"] == ["3000 ft/s"]
    assert page.tables["Spread"]["Shot step"] == ["50 ft"]
    assert page.tables["Migration"]["Dip limit"] == ["60°"]


def test_a_3d_survey_is_shown_from_above(tmp_path):
    survey = small_area()
    page, failures = written(
        tmp_path / "r.html", survey, Work(Processing(), Scan(1500, 3000, 0.04))
    )
    assert not failures
    assert " The survey from above, and its fold." in page.texts[""]


def test_it_gives_the_values_that_the_data_chose(page):
    assert page.tables["Inversion"]["Damping"] == ["5%"]
    assert page.tables["Migration"]["Trace step"] == ["25 m, from the data"]


def test_the_single_step_has_no_verdict_and_says_what_it_assumes(project, tmp_path):
    line = moveout.open(project)
    line.set("inversion", linear=True)
    page, failures = written(tmp_path / "r.html", line.survey, line.work, "model", "trust", "svd")
    summary = page.tables[""]
    assert not failures
    assert "no verdict. It assumes flat layers" in page.texts["p"][1]
    assert numbers(summary["Anomaly"][0])[1] == pytest.approx(875, abs=75)
    assert 0 < numbers(summary["How far down"][0])[0] < 700
    assert page.tables["Inversion"]["Layers"] == ["10, from the data"]


def test_a_failing_model_heads_the_report_with_its_reasons(project, tmp_path):
    line = moveout.open(project)
    top, deep = line.horizons
    line.horizons = top, deep.redrawing(deep.cmps, 1.15 * deep.slowness)
    page, _ = written(tmp_path / "r.html", line.survey, line.work, "model", "trust")
    assert page.texts["p"][1].startswith("Verdict: FAIL")
    assert page.texts["a"][0].startswith("Fail: H2, CMPs ")
    assert page.links[0] == "#model"
    text = " ".join(one for tag in ("h2", "p", "a", "td", "li") for one in page.texts[tag])
    assert "trust" not in text.lower()


def test_foci_tomography_and_amplitudes_appear_if_they_were_made(project, tmp_path):
    saved = moveout.load_project(project)
    rows = np.full((12, 8), 2000.0)
    start, rows[5, 2] = (tuple(rows[0]),), 1800
    work = replace(
        saved.work,
        lmo=LmoSettings(foci=(Focus(30, 2e-4, 0.4 * 0.84**0.5, 400 * 0.4 / 0.84**0.5),)),
        tomography=TomographySettings(
            kept=KeptModel(0, 200, tuple(map(tuple, rows)), start, (1,) * 8, made_with=1)
        ),
        amplitudes=AmplitudeSettings(((Knot(300, 400), Knot(1000, 400)),), known_velocity=2300),
    )
    parts = "foci", "tomography", "amplitudes"
    page, failures = written(tmp_path / "r.html", saved.open_survey(), work, *parts)
    assert (failures, len(page.texts["b"])) == ([], 3)
    assert page.tables[""]["30"][3:] == ["400", "2000", "2000"]
    assert "slow, 800 m along the line and 200 m deep" in page.tables[""]["Tomography"][0]
    assert "made with other settings" in (tmp_path / "r.html").read_text("utf-8")
    assert page.tables[""]["Amplitudes"][0].startswith("Reflector 1: ")


def test_a_part_that_cannot_be_made_says_why_and_the_rest_is_written(project, tmp_path):
    saved = moveout.load_project(project)
    layers = replace(saved.work.layers, source=ModelSource.ANOMALY)
    work = replace(saved.work, horizons=(), layers=layers)
    page, failures = written(tmp_path / "r.html", saved.open_survey(), work, "image", "picks")
    assert len(failures) == 1
    assert "no Δwᵢₙ model yet" in page.tables["Left out"]["The depth image"][0]
    assert any(heading.endswith("Every pick") for heading in page.texts["h2"])


def test_it_says_which_horizons_are_outdated(project, tmp_path):
    saved = moveout.load_project(project)
    work = replace(saved.work, processing=replace(saved.work.processing, high_cut=60))
    written(tmp_path / "r.html", saved.open_survey(), work, "horizons")
    assert "H2 was picked with other processing" in (tmp_path / "r.html").read_text("utf-8")


def test_more_damping_resolves_less_depth_and_less_than_the_default_no_more(project):
    saved = moveout.load_project(project)
    survey, work = saved.open_survey(), saved.work
    light, usual, heavy = (
        resolved_depths(moveout.invert(survey, work.horizons, replace(work.inversion, damping=one)))
        for one in (0.005, 0.07, 0.5)
    )
    assert heavy.well <= heavy.barely < light.barely <= 720
    assert light == usual


def test_a_cancelled_report_leaves_no_file(project, tmp_path):
    def cancel(fraction):
        if fraction > 0.05:
            raise Cancelled("Cancelled.")

    saved = moveout.load_project(project)
    state = State(saved.open_survey(), saved.work, 30)
    with pytest.raises(Cancelled):
        write_report(tmp_path / "r.html", Draft(state.session, state.cmp), progress=cancel)
    assert not any(tmp_path.iterdir())


def test_the_command_names_the_parts_and_refuses_other_formats(short, tmp_path, capsys):
    assert {one.key for one in chapters()} - {*OPTIONAL_PARTS} == {"line", "settings"}
    assert main(["report", str(short), "-o", str(tmp_path / "r.pdf")]) == 2
    assert "prints it as PDF" in capsys.readouterr().err


def test_the_window_writes_it_from_the_results_that_it_has(new_desk, project, page, tmp_path):
    desk = new_desk()
    desk.open(project)
    desk.store.edit("Start afresh", Work(desk.state.work.processing, desk.state.work.scan))
    desk.visit("Horizons")
    results, stack = desk.window.workers.line.results, desk.state.session.stack.job()
    shown = results[stack]

    def fill_in(dialog):
        desk.qtbot.keyClicks(dialog.name, CHECKER)
        dialog.remarks.insertPlainText(REMARKS)
        dialog.reject()

    desk.command("Report…", fill_in)
    desk.command(
        "Report…",
        lambda dialog: desk.qtbot.keyClick(dialog.name, "\r"),
        choose(tmp_path / "r.html"),
    )
    assert Page(tmp_path / "r.html").tables["Check"] == page.tables["Check"]
    assert results[stack] is shown
    assert Page(tmp_path / "r.html").tables[""]["Velocities"] == page.tables[""]["Velocities"]

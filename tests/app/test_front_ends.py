"""Every method gives the same numbers in the window, by the pane's copied command, and in Python.

The line is in feet, with a top mute and statics, and its horizons were picked before either.
"""

import shlex
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QCursor, QGuiApplication

import moveout
from desk import choose, reply, type_name
from moveout.earth.interfaces import Knot
from moveout.methods.depth_model.settings import ModelSource
from moveout.methods.lmo.foci import interpret_all_foci
from moveout_app import contents
from moveout_app.cli.entry import main
from moveout_app.methods.explorer.exploration import Source, Topic
from moveout_app.shell.state import edits
from short_line import write_short_line

FOOT = 0.3048
NOT_RESULTS = {"Continuation", "Rays"}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("it's a $folder")
    write_short_line(folder / "line.sgy")
    path = folder / "my work.moveout"
    flags = ["--unit", "ft", "--high-cut", "70", "--time", "0.4", "--time", "0.7", "-o"]
    assert main(["horizons", str(folder / "line.sgy"), *flags, str(path)]) == 0
    line = moveout.open(path)
    mute = moveout.Mute({1: ((0, 0.1), (350 * FOOT, 0.3), (600 * FOOT, 0.62))})
    shots = tuple((y * FOOT, 0.002 * np.sin(y)) for y in np.arange(-25.0, 1400, 50))
    line.set("processing", top_mute=mute, statics=moveout.Statics(shots))
    assert len(line.work.outdated_horizons) == 2
    line.save(path)
    return path


class FrontEnds:
    """A page of the window, with the commands of its panes and a session on its project."""

    def __init__(self, desk, name):
        self.desk, self.page = desk, desk.visit(name)
        self._results = {}

    @property
    def python(self):
        """A session that shares nothing with the window but the saved project."""
        return moveout.open(self._saved())

    def _saved(self):
        document = self.desk.window.document
        assert not document.is_modified or document.save()
        return document.path

    def text(self, pane):
        self.show(pane)
        self._saved()
        QGuiApplication.clipboard().clear()
        actions = self.page.menus[pane].actions()
        next(one for one in actions if one.text() == "Copy as command").trigger()
        return QGuiApplication.clipboard().text()

    def show(self, pane):
        dock = self.page.docks[pane]
        if dock.isHidden():
            dock.toggleViewAction().trigger()
            self.desk.settle()
        dock.raise_()
        self.desk.settle()

    def output(self, pane):
        program, *words = shlex.split(self.text(pane))
        assert (program, main(words)) == ("moveout", 0)
        return Path(words[-1])

    def __call__(self, pane):
        """The arrays that the pane's command writes."""
        key = self.text(pane), self.desk.state.work
        if key not in self._results:
            self._results[key] = dict(np.load(self.output(pane)))
        return self._results[key]


@pytest.fixture
def desk(new_desk, project, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    moveout.save_project(own := tmp_path / project.name, moveout.load_project(project))
    desk = new_desk()
    desk.open(own)
    desk.store.set_view(level=False)
    desk.store.go_to(27)
    return desk


def same(*found):
    """Whether they are equal to the last, and not all zero."""
    size = np.nanmax(np.abs(found[-1]))
    for one in found[:-1]:
        np.testing.assert_allclose(one, found[-1], rtol=0, atol=1e-4 * size)
    return size > 0


def drawn(pane):
    return (getattr(pane, "image", None) or pane.plot).picture.panel.values


def test_every_pane_with_a_figure_has_a_command(desk):
    pages = [
        desk.workspaces[page.name]
        for page in contents.pages()
        if page.stage != "Learn" and page.name != "Browse"
    ]
    lacking = {p.title for one in pages for p in one.docks if p.has_figure and not p.has_command}
    assert lacking <= NOT_RESULTS


def test_unsaved_work_is_saved_first_or_nothing_is_copied(new_desk, project, tmp_path):
    desk, clipboard = new_desk(), QGuiApplication.clipboard()
    desk.open(project.with_name("line.sgy"))
    clipboard.setText("before")
    QCursor.setPos(-50, -50)
    desk.command("Copy as command", reply("Cancel", to="not saved"))
    assert clipboard.text() == "before"
    with desk.answering(reply("Save"), choose(path := tmp_path / "a b.moveout")):
        desk.key("Ctrl+Shift+C")
    cmp = str(desk.state.cmp)
    words = ["moveout", "spectrum", str(path), "--cmp", cmp, "-o", "a b-spectrum.npz"]
    assert shlex.split(clipboard.text()) == words
    gather = desk.panes.gather
    QCursor.setPos(gather.mapToGlobal(gather.rect().center()))
    desk.key("Ctrl+Shift+C")
    assert clipboard.text().startswith("moveout gather ")
    assert FrontEnds(desk, "Anomaly").text(desk.panes.model) == ""


def test_spectra_and_sections(desk):
    run = FrontEnds(desk, "Hyperbolic")
    page, line = run.page, run.python
    for pane, own in (
        (page.spectrum, line.spectrum(27).values),
        (page.gather, line.gather(27, muted=False).traces),
        (page.corrected, line.nmo_gather(27).traces),
        (page.line_stack, line.stack().values),
    ):
        assert same(run(pane)["values"], own, drawn(pane))
    for index, kind in enumerate(("mini-stacks", "constant-stacks", "residual")):
        page.trials.kind.setCurrentIndex(index)
        assert same(run(page.trials)["values"], line.spectrum(27, kind).values, drawn(page.trials))
    desk.store.set_view(slowness_axis=True)
    own = line.spectrum(27, "slowness").values
    assert same(run(page.spectrum)["values"], own, drawn(page.spectrum))
    run(page.dix)
    own = line.velocity_section(interval=True).values
    assert same(np.load("interval-velocity.npz")["values"], own)
    read, picks = moveout.read_velocities(run.output(page.table)).picks, desk.state.work.picks
    assert all(same(read[cmp].velocities, picks[cmp].velocities) for cmp in picks)


def test_the_velocity_field(desk):
    run = FrontEnds(desk, "Field")
    pane, line = run.page.section, run.python
    for title, kind, in_depth in (("Stacking", "stacking", False), ("Average", "average", True)):
        pane.kind.setCurrentText(title)
        pane.in_depth.setChecked(in_depth)
        run.output(pane)
        written = np.load(f"{kind}-velocity.npz")["values"]
        own = line.velocity_section(kind=kind, in_depth=in_depth).values
        assert same(written.T if in_depth else written, own, drawn(pane))


def test_automatic_picks_pass_through_a_pick_made_by_hand(desk):
    run = FrontEnds(desk, "Hyperbolic")
    edits.set_function(desk.store, "Pick", 27, moveout.VelocityFunction([(0.55, 2600 * FOOT)]))
    line = run.python
    assert main(["pick", str(desk.window.document.path), "-o", "picked.moveout"]) == 0
    desk.key("Shift+A")
    assert desk.state.work.picks == line.auto_pick() == moveout.open("picked.moveout").picks
    assert moveout.Pick(0.55, 2600 * FOOT) in line.picks[27]


def test_horizons(desk):
    run = FrontEnds(desk, "Horizons")
    page, line = run.page, run.python
    desk.store.update(horizon_name="H2")
    own = line.horizon_spectrum("H2").values
    assert same(run(page.analysis)["values"], own, drawn(page.analysis))
    read, _ = moveout.read_horizons(run.output(page.horizons))
    line.update_horizons()
    line.set("inversion", linear=True)
    dips = [np.degrees(one.reflector.dip) for one in line.invert().problem.illuminations]
    shown = [page.horizons.table.item(row, 2).text() for row in range(2)]
    assert shown == [f"{dip:z.1f}°" for dip in dips]
    desk.press_button(page.horizons.repick_button)
    assert same(read[1].slowness, line.horizons[1].slowness, desk.state.horizon.slowness)


@pytest.mark.parametrize("has_picks", [True, False])
def test_lmo(desk, has_picks):
    with desk.store.editing("Pick") as line:
        line.picks = {20: [(0.4, 1950 * FOOT), (0.7, 2050 * FOOT)]} if has_picks else {}
    run = FrontEnds(desk, "LMO")
    page, line = run.page, run.python
    assert same(run(page.image)["p0"], page.image.plan.p0, line.snell_image(27).plan.p0)
    assert page.image.assumed.isVisible() == bool(line.notes) == (not has_picks)
    page.named["Find at three p₀"].trigger()
    desk.settle()
    found, readings = (
        line.lmo_analysis(27, compare=True),
        interpret_all_foci(desk.state.work.lmo.foci),
    )
    images = page.image.result, found.image
    assert same(run(page.image)["values"], *(one.amplitude.values for one in images))
    intervals = ([one.interval for one in some] for some in (readings, found.readings))
    assert same(run(page.table)["focus_interval"], *intervals)
    epsilons = [one.epsilon for one in found.comparison.changes]
    assert same(run(page.changes)["change_epsilon"], epsilons)
    assert len(epsilons) == page.changes.table.rowCount() > 0
    line = run.python
    assert same(run(page.moved)["values"], drawn(page.moved), line.lmo_gather(27).values)
    for count in (0, 1):
        page.iteration.round.setValue(count)
        deformed, last = (
            run(page.iteration)["deformed"],
            line.lmo_analysis(27, iterate=count).rounds[-1],
        )
        assert same(
            deformed, *(one.image.amplitude.values for one in (page.iteration.result, last))
        )


def test_beams(desk):
    run = FrontEnds(desk, "Beam")
    page, line = run.page, run.python
    page.section.offset_box.setValue(300)
    gather, surface, product = (line.beam_stack(27, k) for k in ("gather", "surface", "product"))
    slant = line.local_slant_stack(300 * FOOT, 27)
    for pane, panels in (
        (page.panel, (gather.semblance, gather.linear)),
        (page.surface, (surface.semblance, product.semblance, surface.linear)),
        (page.slant, (slant.semblance, slant.linear)),
    ):
        for kind, own in zip(pane.kind.actions(), panels, strict=True):
            kind.trigger()
            run.show(page.section)
            assert same(run(pane)["values"], own.values, drawn(pane))
    assert same(run(page.section)["section"], drawn(page.section))
    found = run(page.peaks)
    for key, own, shown in (
        ("half_offset", line.beam_peaks("H1"), page.peaks.observed),
        ("traced_half_offset", line.traced_beam_peaks("H1"), page.peaks.traced),
    ):
        assert same(found[key][0], own.half_offsets, shown.half_offsets)


@pytest.mark.parametrize("is_linear", [False, True])
def test_the_inversion_and_its_checks(desk, is_linear):
    edits.set_setting(desk.store, "inversion", "linear", is_linear)
    edits.set_setting(desk.store, "inversion", "damping", 0.03)
    run = FrontEnds(desk, "Anomaly")
    page = run.page
    line, tests = run.python, page.recovery
    assert same(run(page.model)["dw"].T, line.invert().anomaly.values, drawn(page.model))
    assert same(run(page.l_curve)["l_curve_size"], line.l_curve().sizes, page.l_curve.curve.sizes)
    own = line.standard_error().values
    assert same(run(page.resolution)["standard_error"].T, own, drawn(page.resolution.below))
    tests.square.setValue(500)
    own = line.checkerboard_test(500 * FOOT).recovered.values
    assert same(run(tests)["checkerboard_recovered"].T, own, drawn(tests.below))
    desk.click(tests.above.plot, (700 * FOOT, 300 * FOOT))
    own = line.spike_test(*tests.spike_place).recovered.values
    assert same(run(tests)["spike_recovered"].T, own, drawn(tests.below))


def test_outdated_horizons_are_picked_again_before_they_are_inverted(desk):
    edits.set_setting(desk.store, "inversion", "linear", True)
    run = FrontEnds(desk, "Anomaly")
    model, line = run.page.model, run.python
    shown = model.inversion.anomaly.values
    assert "picked again" in model.assumed.toolTip()
    assert "picked again" in run.page.inversion.summary.toPlainText().splitlines()[0]
    released = moveout.invert(line.survey, line.horizons, processing=line.work.processing)
    assert same(released.anomaly.values, shown)
    as_they_were = moveout.invert(line.survey, line.horizons).anomaly.values
    assert np.abs(as_they_were - shown).max() > 0.01 * np.abs(shown).max()
    desk.visit("Horizons")
    desk.press_button(desk.panes.horizons.repick_button)
    desk.visit("Anomaly")
    assert same(model.inversion.anomaly.values, shown)
    assert model.assumed.isHidden()
    assert "picked again" not in run.page.inversion.summary.toPlainText()


def test_corrections(desk):
    run = FrontEnds(desk, "Correct")
    page, line = run.page, run.python
    desk.qtbot.keyClick(page.corrections.layers, Qt.Key.Key_Down)
    page.offset_sections.offset_box.setValue(350)
    for pane, own in (
        (page.offset_sections, line.corrected_sections(350 * FOOT, above="H1")),
        (page.stacks, line.corrected_stacks(above="H1")),
    ):
        for plot, (title, panel) in zip(pane.plots, own.by_title.items(), strict=True):
            assert same(run(pane)[title.lower()], panel.values, plot.picture.panel.values)
    page.analyses.pool_box.setCurrentIndex(1)
    found = run(page.analyses)["dynamic"]
    own = line.corrected_analyses(desk.state.horizon.name, 3, above="H1")
    assert same(found, *(one.dynamic.horizon.slowness for one in (own, page.analyses.compared)))
    edits.set_setting(desk.store, "inversion", "omitted", ("H1",))
    desk.settle()
    assert "H1 was not inverted" in page.analyses.notice
    with pytest.raises(moveout.MoveoutError, match="one of the inverted H2"):
        run.python.correct(above="H1")


@pytest.mark.parametrize("has_picks", [True, False])
def test_statics_are_those_of_the_line_as_recorded(desk, has_picks):
    with desk.store.editing("Pick") as line:
        line.picks = line.auto_pick() if has_picks else {}
    run = FrontEnds(desk, "Correct")
    page, line = run.page, run.python
    page.search.set_gate(0.3, None)
    assert run.text(page.statics) == ""
    desk.press_button(page.corrections.statics.find_button)
    own = line.residual_statics(gate=(0.3, None))
    shots = (one.total.columns[0][1] for one in (own, page.search.found))
    assert same(run(page.statics)["shot_delay"], *shots)
    assert page.statics.assumed.isHidden() == has_picks
    desk.press_button(page.corrections.statics.remove_button)
    with pytest.raises(moveout.MoveoutError, match="short"):
        line.remove_statics(own)
    line.remove_statics(own.short)
    assert same(line.horizons[1].slowness, desk.state.work.horizons[1].slowness)
    assert not line.work.outdated_horizons
    assert line.residual_statics(gate=(0.3, None)) is own


@pytest.mark.parametrize("source", Source)
def test_the_explorer(desk, source):
    run = FrontEnds(desk, "Explore")
    pane, explorer = run.page.model_and_data, run.page.explorer
    explorer.redesign(cable=1200.0, depths=(600.0, 1100.0), length=6000.0, strength=-0.04)
    explorer.update(source=source, unit=moveout.Unit.FOOT, rank=2, kept=9)
    found = run(run.page.singular_values)
    assert same(found["singular_values"] / found["largest"], run.page.singular_values.found.values)
    assert abs(np.corrcoef(run(pane)["data_vectors"][2], pane.view.data)[0, 1]) > 0.9999
    assert "--rank 3" in run.text(pane)
    is_typed = source is Source.TYPED
    own = moveout.DesignSystem(explorer.settings.design) if is_typed else run.python.svd()
    assert same(own.values, found["singular_values"])
    for topic, key in (
        (Topic.BUILD_UP, "dw"),
        (Topic.POINT_SPREAD, "point_spread"),
        (Topic.FAN, "fan"),
    ):
        explorer.update(topic=topic)
        assert same(run(pane)[key].T, pane.view.model.values)


def test_depth_images_and_amplitudes(desk):
    edits.set_setting(desk.store, "layers", "source", ModelSource.ANOMALY)
    run = FrontEnds(desk, "Velocity")
    assert same(run(run.page.model)["velocity"].T, drawn(run.page.model))

    run = FrontEnds(desk, "Migration")
    page = run.page
    assert run.text(page.stack) == ""
    page.migrate.trigger()
    line = run.python
    assert same(run(page.stack)["values"].T, line.migrate().values, page.stack.stacked.image.values)
    assert "picked again" in page.stack.assumed.toolTip()
    written, shot = run(page.shot)["beta1"].T, page.shot.shot
    assert same(written, line.shot_image(at=shot.source).beta1.values, shot.beta1.values)
    page.views["Residuals"].trigger()
    page.migrate.trigger()
    written, found = run(page.residuals), line.residual_moveout()
    assert same(written["values"].T, found.section.values, page.residuals.result.section.values)
    written = run(page.picks)["values"].T
    assert same(written, found.spectrum(page.picks.index).values)
    page.views["Stack"].trigger()
    with desk.store.editing("Keep") as edited:
        edited.keep("it's slow", 550)
    for pane, model in ((page.gather, None), (page.gather, "it's slow")):
        page.viewing.set(is_second_seen=bool(model))
        written, own = run(pane)["values"].T, run.python.image_gather(model, at=desk.state.position)
        assert same(written, own.panel.values, pane.gather.panel.values)

    reflector = Knot(300 * FOOT, 400 * FOOT), Knot(1000 * FOOT, 400 * FOOT)
    edits.set_setting(desk.store, "amplitudes", "known_velocity", 700.0)
    edits.set_setting(desk.store, "amplitudes", "reflectors", (reflector,))
    run = FrontEnds(desk, "Amplitudes")
    found = run(run.page.coefficient)
    (own,) = run.python.invert_amplitudes(at=run.page.image.shot.source).estimates
    assert same(found["coefficient"], own.coefficients, run.page.coefficient.estimate.coefficients)


def test_tomography(desk):
    run = FrontEnds(desk, "Tomography")
    page = run.page
    page.start.trigger()
    desk.until(lambda: not page.run.is_running)
    own = run.python.tomography().velocity.values
    assert same(run(page.model)["velocity"].T, own, drawn(page.model))
    page.resume.trigger()
    page.stop.trigger()
    edits.set_setting(desk.store, "tomography", "damping", 0.2)
    assert run.text(page.model) == ""
    with desk.answering(type_name("my model")):
        page.keep.trigger()
    own = run.python.depth_model("my model").values
    assert same(run(page.model)["velocity"].T, own, drawn(page.model))


def test_slant_stacks(desk):
    edits.set_setting(desk.store, "processing.dip_filter", "high_cut", 1e-3)
    edits.set_setting(desk.store, "processing.dip_filter", "applied", False)
    run = FrontEnds(desk, "τ–p")
    page, line = run.page, run.python
    for domain in range(2):
        page.whole.domain.setCurrentIndex(domain)
        desk.settle()
        desk.key("Right")
        kind, number, _ = page.whole.caption.text().lower().split()
        parts, own = (ask(**{kind: int(number)}) for ask in (line.dip_parts, line.slant_stack))
        assert same(run(page.whole)["traces"], parts.whole.traces, drawn(page.whole))
        assert same(run(page.removed)["removed"], parts.removed.traces, drawn(page.removed))
        found, shown = run(page.slant), page.slant.plot.picture.panel
        first = np.abs(found["tau"]).argmin()
        assert same(found["p"], own.across.values, shown.across.values)
        assert same(found["values"], own.values)
        assert same(found["values"][:, first : first + shown.down.values.size], shown.values)
        assert same(found["angle"][150], np.arcsin(found["p"][150] * page.slant.plot.velocity))


def test_converted_waves(desk):
    edits.set_setting(desk.store, "processing.dip_filter", "high_cut", 1e-3)
    edits.set_setting(desk.store, "processing.dip_filter", "applied", False)
    edits.set_setting(desk.store, "converted", "density_ratio", 2.0)
    edits.set_setting(desk.store, "converted", "water_velocity", 2000.0)  # The line is on land.
    run = FrontEnds(desk, "PSSP")
    page, line = run.page, run.python
    searches = line.search_converted(), page.panels.search
    assert same(run(page.panels)["values"], *([one.values for one in s.panels] for s in searches))
    assert searches[0].seabed == searches[1].seabed
    assert searches[0].seabed.density_ratio == 2
    own = line.converted_stack().values
    assert same(run(page.trial_stack)["stack"], own, drawn(page.trial_stack))

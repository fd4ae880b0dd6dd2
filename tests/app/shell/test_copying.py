"""Every pane's copied command is run, and must give what the pane shows. The line is in feet."""

import shlex
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtGui import QCursor, QGuiApplication

import moveout
from desk import choose, reply
from moveout.earth.interfaces import Knot
from moveout.methods.corrections.comparison import VERSIONS
from moveout.methods.depth_model.settings import ModelSource
from moveout.methods.lmo.foci.files import read_all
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
    return path


class Copier:
    def __init__(self, desk, name):
        self.desk, self.page = desk, desk.visit(name)
        self._results = {}

    def text(self, pane):
        self.show(pane)
        document = self.desk.window.document
        assert not document.is_modified or document.save()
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


def same(found, shown):
    np.testing.assert_allclose(found, shown, rtol=0, atol=1e-4 * np.nanmax(np.abs(shown)))
    return np.nanmax(np.abs(shown)) > 0


def drawn(pane):
    return (getattr(pane, "image", None) or pane.plot).picture.panel.values


def test_every_pane_with_a_figure_has_a_command(desk):
    pages = [
        desk.workspaces[page.name]
        for page in contents.pages()
        if page.stage not in ("Learn", "Browse")
    ]
    lacking = {
        p.title for one in pages for p in one.docks if p.has_figure and p not in one.commands
    }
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
    assert Copier(desk, "Anomaly").text(desk.panes.model) == ""


def test_picking_and_horizons(desk):
    run = Copier(desk, "Hyperbolic")
    page = run.page
    for pane in (page.spectrum, page.gather, page.corrected, page.line_stack):
        assert same(run(pane)["values"], drawn(pane))
    for kind in range(page.trials.kind.count()):
        page.trials.kind.setCurrentIndex(kind)
        assert same(run(page.trials)["values"], drawn(page.trials))
    desk.store.set_view(slowness_axis=True)
    assert same(run(page.spectrum)["values"], drawn(page.spectrum))
    for kind, name in enumerate(("stacking", "interval")):
        page.velocities.kind.setCurrentIndex(kind)
        run(page.velocities)
        assert same(np.load(f"{name}-velocity.npz")["values"], drawn(page.velocities))
    assert run.text(page.dix) == run.text(page.velocities)
    read, picks = moveout.read_velocities(run.output(page.table)).picks, desk.state.work.picks
    assert all(same(read[cmp].velocities, picks[cmp].velocities) for cmp in picks)

    run = Copier(desk, "Horizons")
    desk.store.update(horizon_name="H2")
    assert same(run(run.page.analysis)["values"], drawn(run.page.analysis))
    read, _ = moveout.read_horizons(run.output(run.page.horizons))
    assert same(read[1].slowness, desk.state.horizon.slowness)


def test_the_linear_spectrum(desk):
    run = Copier(desk, "LMO")
    page = run.page
    page.named["Find at three p₀"].trigger()
    desk.settle()
    assert same(run(page.image)["values"], page.image.result.amplitude.values)
    readings = read_all(desk.state.work.lmo.foci)
    assert same(run(page.table)["focus_interval"], [one.interval for one in readings])
    assert run(page.changes)["change_epsilon"].size == page.changes.table.rowCount() > 0
    assert same(run(page.moved)["values"], drawn(page.moved))
    for count in (0, 1):
        page.iteration.round.setValue(count)
        assert same(run(page.iteration)["deformed"], page.iteration.result.image.amplitude.values)


def test_beams(desk):
    run = Copier(desk, "Beam")
    page = run.page
    page.section.offset_box.setValue(300)
    for pane in (page.panel, page.surface, page.slant):
        for kind in pane.kind.actions():
            kind.trigger()
            run.show(page.section)
            assert same(run(pane)["values"], drawn(pane))
    assert same(run(page.section)["section"], drawn(page.section))
    found = run(page.peaks)
    assert same(found["half_offset"][0], page.peaks.observed.half_offsets)


def test_the_inversion_and_its_checks(desk):
    edits.set_setting(desk.store, "inversion", "damping", 0.03)
    run = Copier(desk, "Anomaly")
    page = run.page
    assert same(run(page.model)["dw"].T, page.model.inversion.anomaly.values)
    assert same(run(page.l_curve)["l_curve_size"], page.l_curve.curve.sizes)
    assert same(run(page.resolution)["standard_error"].T, drawn(page.resolution.below))
    page.recovery.square.setValue(500)
    assert same(run(page.recovery)["checkerboard_recovered"].T, drawn(page.recovery.below))
    desk.click(page.recovery.above.plot, (700 * FOOT, 300 * FOOT))
    assert same(run(page.recovery)["spike_recovered"].T, drawn(page.recovery.below))


def test_an_outdated_models_command_gives_what_picking_again_gives(desk):
    edits.set_setting(desk.store, "processing", "high_cut", 50.0)
    run = Copier(desk, "Anomaly")
    model = run.page.model
    found, outdated = run(model)["dw"].T, model.inversion.anomaly.values
    assert model.outdated.isVisible()
    desk.visit("Horizons")
    desk.press_button(desk.panes.horizons.repick_button)
    desk.visit("Anomaly")
    assert same(found, model.inversion.anomaly.values)
    assert np.abs(found - outdated).max() > 0.01 * np.abs(found).max()


def test_corrections_and_statics(desk):
    run = Copier(desk, "Correct")
    page = run.page
    page.choices.set(base="H1", gate=(0.3, None))
    page.offset_sections.offset_box.setValue(350)
    for pane in (page.offset_sections, page.stacks):
        for name, image in zip(VERSIONS, pane.images, strict=True):
            assert same(run(pane)[name.lower()], image.picture.panel.values)
    page.analyses.pool_box.setCurrentIndex(1)
    assert same(run(page.analyses)["dynamic"], page.analyses.repicked[-1].horizon.slowness)
    assert run.text(page.statics) == ""
    desk.press_button(page.corrections.find_button)
    assert same(run(page.statics)["shot_delay"], page.choices.found.total.columns[0][1])


@pytest.mark.parametrize("source", Source)
def test_the_explorer(desk, source):
    run = Copier(desk, "Explore")
    pane, explorer = run.page.exhibit, run.page.explorer
    explorer.redesign(cable=1200.0, depths=(600.0, 1100.0), length=6000.0, strength=-0.04)
    explorer.update(source=source, unit=moveout.Unit.FOOT, rank=2, kept=9)
    found = run(run.page.singular_values)
    assert same(
        found["singular_values"] / found["largest"], run.page.singular_values.spectrum.values
    )
    assert abs(np.corrcoef(run(pane)["data_vectors"][2], pane.exhibit.data)[0, 1]) > 0.9999
    assert "--rank 3" in run.text(pane)
    for topic, key in (
        (Topic.BUILD_UP, "dw"),
        (Topic.POINT_SPREAD, "point_spread"),
        (Topic.FAN, "fan"),
    ):
        explorer.update(topic=topic)
        assert same(run(pane)[key].T, pane.exhibit.model.values)


def test_depth_images_and_amplitudes(desk):
    edits.set_setting(desk.store, "layers", "source", ModelSource.ANOMALY)
    run = Copier(desk, "Velocity")
    assert same(run(run.page.model)["velocity"].T, drawn(run.page.model))

    run = Copier(desk, "Migration")
    page = run.page
    assert run.text(page.stack) == ""
    page.migrate.trigger()
    assert same(run(page.stack)["values"].T, page.stack.stacked.image.values)
    assert same(run(page.shot)["beta1"].T, page.shot.shot.beta1.values)
    for pane in (page.gather, page.second_gather):
        assert same(run(pane)["values"].T, pane.gather.panel.values)

    reflector = Knot(300 * FOOT, 400 * FOOT), Knot(1000 * FOOT, 400 * FOOT)
    edits.set_setting(desk.store, "amplitudes", "known_velocity", 700.0)
    edits.set_setting(desk.store, "amplitudes", "reflectors", (reflector,))
    run = Copier(desk, "Amplitudes")
    found = run(run.page.coefficient)
    assert same(found["coefficient"], run.page.coefficient.estimate.coefficients)


def test_tomography(desk):
    run = Copier(desk, "Tomography")
    page = run.page
    page.start.trigger()
    desk.until(lambda: not page.run.is_running)
    assert same(run(page.model)["velocity"].T, page.run.outcome.section.velocity.panel.values)
    page.resume.trigger()
    page.stop.trigger()
    edits.set_setting(desk.store, "tomography", "damping", 0.2)
    assert run.text(page.model) == ""
    page.keep.trigger()
    assert same(run(page.model)["velocity"].T, page.run.outcome.section.velocity.panel.values)


def test_slant_stacks_and_converted_waves(desk):
    edits.set_setting(desk.store, "processing.dip_filter", "high_cut", 1e-3)
    edits.set_setting(desk.store, "processing.dip_filter", "applied", False)
    run = Copier(desk, "τ–p")
    page = run.page
    for domain in range(2):
        page.whole.domain.setCurrentIndex(domain)
        desk.settle()
        desk.key("Right")
        assert same(run(page.whole)["traces"], drawn(page.whole))
        assert same(run(page.removed)["removed"], drawn(page.removed))
        found, shown = run(page.slant), page.slant.image.picture.panel
        first = np.abs(found["tau"]).argmin()
        assert same(found["p"], shown.across.values)
        assert same(found["values"][:, first : first + shown.down.values.size], shown.values)

    run = Copier(desk, "PSSP")
    page = run.page
    assert same(run(page.panels)["values"], [one.values for one in page.panels.view.search.panels])
    assert same(run(page.trial_stack)["stack"], drawn(page.trial_stack))

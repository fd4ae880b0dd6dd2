from PySide6.QtGui import QImage
from PySide6.QtWidgets import QLabel, QMenu

from classroom import attend, turn_to
from desk import choose
from moveout_app.lessons.course import SYLLABUS
from moveout_app.render.view import PlotView


def test_lessons_are_built_only_when_shown_and_the_arrows_step_through_them(new_desk):
    desk = new_desk()
    learn = desk.workspaces["Learn"]
    assert not learn.course.built
    desk.visit("Learn")
    assert list(learn.course.built) == [0]
    desk.key("Left", "Right")
    assert list(learn.course.built) == [0, 1]
    assert learn.course.caption.text() == "Lesson 1: One late trace"
    desk.press_button(desk.window.toolbar.widgetForAction(learn.tools[10]))
    desk.key("Right")
    assert learn.course.built[10].isVisible()
    assert [tool.isChecked() for tool in learn.tools[:11]] == [False] * 10 + [True]


def test_every_lesson_fits_a_small_projector_and_a_presentation(new_desk):
    desk, _ = attend(new_desk, 0)
    learn = desk.workspaces["Learn"]
    learn.setFixedSize(1024, 650)
    require_fit(desk, learn)
    desk.key("F5")
    learn.setFixedSize(1920, 1080)
    require_fit(desk, learn)
    assert learn.course.lesson.words.font().pixelSize() > 24
    desk.key("F5")
    assert learn.course.lesson.words.font().pixelSize() == 15


def require_fit(desk, learn):
    for entry in SYLLABUS:
        lesson = turn_to(desk, entry.number)
        assert learn.minimumSizeHint().width() <= learn.width()
        assert not learn.course.notice
        assert len(lesson.words.text().split()) > 40
        assert not lesson.side.verticalScrollBar().isVisible()
        for label in (one for one in lesson.findChildren(QLabel) if one.isVisible()):
            if label.wordWrap():
                assert label.heightForWidth(9999) == label.height(), label.text()
            else:
                assert label.sizeHint().width() <= label.width(), label.text()
        for plot in (one for one in lesson.findChildren(PlotView) if one.isVisible()):
            assert min(plot.box.width(), plot.box.height()) > 130


def export(desk, path):
    menu = desk.workspaces["Learn"].course.header.findChild(QMenu)
    with desk.answering(choose(path)):
        menu.actions()[0].trigger()
    desk.settle()


def test_a_lesson_exports_as_a_drawing_with_no_line_open(new_desk, tmp_path):
    desk, _ = attend(new_desk, 3)
    for suffix, mark in ((".pdf", b"%PDF"), (".svg", b"Resonance")):
        export(desk, tmp_path / f"figure{suffix}")
        assert mark in (tmp_path / f"figure{suffix}").read_bytes()


def test_every_lesson_exports_its_verdict_and_its_plots(new_desk):
    desk, _ = attend(new_desk, 0)
    course = desk.workspaces["Learn"].course
    for index, count in enumerate((3, 3, 3, 4, 4, 3, 3, 2, 3, 4, 3)):
        figure = course.figure()
        assert len({plot for row in figure.rows for plot in row}) == count
        assert figure.title.startswith(SYLLABUS[index].title)
        assert len(figure.title.split()) > 12
        assert "<" not in figure.title
        desk.key("Right")


def test_a_lesson_outlives_the_opening_of_a_line_and_still_exports(new_desk, line, tmp_path):
    desk, lesson = attend(new_desk, 1)
    desk.click(lesson.weights.plot, (1600, 0))
    desk.open(line)
    course = desk.visit("Learn").course
    assert lesson.isVisible()
    assert not course.notice
    assert "far trace" in lesson.verdict.text()
    export(desk, tmp_path / "figure.png")
    assert QImage(str(tmp_path / "figure.png")).size() == 2 * lesson.size()


def test_the_views_of_the_lessons_on_nmo_the_svd_and_the_fold_are_controls(new_desk):
    desk, lesson = attend(new_desk, 0)
    desk.click(lesson.spectrum.plot, (2400, 1.25))
    assert lesson.values["reflection"] == "Middle"
    assert lesson.said.startswith("The hyperbola fits")
    lesson = turn_to(desk, "3a")
    desk.click(lesson.strengths.plot, (60, 0.1))
    assert "false rock" in lesson.said
    lesson = turn_to(desk, "5a")
    desk.click(lesson.section.plot, (1200, 500))
    assert "stacks at 2500 m/s" in lesson.said

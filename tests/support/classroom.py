"""A user at the lessons, with no line open."""

from PySide6.QtCore import QPoint

from desk import LEFT


def attend(new_desk, number):
    """The desk, and the lesson of this number."""
    desk = new_desk()
    desk.visit("Learn")
    return desk, turn_to(desk, number)


def turn_to(desk, number):
    learn = desk.workspaces["Learn"]
    next(tool for tool in learn.tools if tool.text().startswith(f"{number} ")).trigger()
    desk.settle()
    return learn.course.lesson


def use_tool(desk, text, *answers):
    with desk.answering(*answers):
        next(one for one in desk.workspaces["Learn"].tools if one and one.text() == text).trigger()
    desk.settle()


def slide(desk, slider, share):
    """Click this far along a slider."""
    track = slider.track
    at = QPoint(round(share * (track.width() - 1)), track.height() // 2)
    desk.qtbot.mouseClick(track, LEFT, pos=at)
    desk.settle()


def slope(curve):
    x, y = curve.getData()
    return (y[-1] - y[0]) / (x[-1] - x[0])


def height(dots):
    (y,) = dots.getData()[1]
    return y

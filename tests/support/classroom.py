"""A user at the lessons, with no line open."""

from PySide6.QtCore import QPoint

from desk import LEFT


def attend(new_desk, number):
    """The desk, and the lesson that the right arrow reaches."""
    desk = new_desk()
    course = desk.visit("Learn").course
    desk.key(*["Right"] * (number - 1))
    return desk, course.built[number - 1]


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

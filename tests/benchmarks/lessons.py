"""How quickly each lesson first shows, and the frame rate of the resonance sweep."""

import tempfile
import time
from pathlib import Path

from PySide6.QtWidgets import QApplication

from moveout_app.lessons.course import NAMES
from moveout_app.shell.window.home import Home
from moveout_app.shell.window.main_window import MainWindow


def settle(window):
    QApplication.processEvents()
    while not window.workers.is_idle:
        time.sleep(0.001)
        QApplication.processEvents()
    QApplication.processEvents()


def main(home):
    window = MainWindow(Home(home))
    window.show()
    course = window.pages["Learn"].course
    for index in range(len(NAMES)):
        start = time.perf_counter()
        window.show_workspace("Learn")
        course.turn_to(index)
        settle(window)
        print(f"{course.title}: complete in {time.perf_counter() - start:.2f} s")
    course.turn_to(NAMES.index("resonance"))
    settle(window)
    wavelengths = dict.fromkeys(course.lesson.sweep())
    start, used = time.perf_counter(), time.process_time()
    for wavelength in wavelengths:
        course.lesson.wavelength.set(wavelength)
        settle(window)
    spent, used = time.perf_counter() - start, time.process_time() - used
    scale = 1000 / len(wavelengths)
    print(f"Sweep: {scale * spent:.0f} ms a frame, {scale * used:.0f} ms of CPU")
    window.shut_down()


if __name__ == "__main__":
    application = QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))

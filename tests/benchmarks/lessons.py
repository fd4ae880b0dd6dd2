"""How quickly each lesson first shows, and the frame rate of the resonance sweep."""

import tempfile
import time
from pathlib import Path

from PySide6.QtWidgets import QApplication

from moveout_app.shell.window.home import Home
from moveout_app.shell.window.main_window import MainWindow

FRAMES = 100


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
    for index in range(5):
        start = time.perf_counter()
        window.show_workspace("Learn")
        course.turn_to(index)
        settle(window)
        print(f"{course.title}: complete in {time.perf_counter() - start:.2f} s")
    course.turn_to(2)
    settle(window)
    start, used = time.perf_counter(), time.process_time()
    for frame in range(FRAMES):
        course.built[2].sweep.moved.emit(0.3 + 10 * frame / FRAMES)
        settle(window)
    spent, used = time.perf_counter() - start, time.process_time() - used
    print(f"Sweep: {1000 * spent / FRAMES:.0f} ms a frame, {1000 * used / FRAMES:.0f} ms of CPU")
    window.shut_down()


if __name__ == "__main__":
    application = QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))

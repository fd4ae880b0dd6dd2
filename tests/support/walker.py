# ruff: noqa: T201
"""A user who does anything, in any order: python tests/walker.py SEED STEPS FILE...

Files that it saves go to the current folder. It exits with 1 if anything was raised or logged.
"""

import random
import sys
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSlider,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QFileDialog,
    QLineEdit,
    QMenu,
    QMessageBox,
)

from desk import LEFT, RIGHT, Desk
from moveout_app import contents
from moveout_app.render.view import PlotView
from moveout_app.shell.window.application import make_window
from moveout_app.shell.window.faults import log_uncaught

CONTROLS = QAbstractButton, QAbstractSlider, QAbstractSpinBox, QComboBox
# The walk opens and closes files at its own pace, and contacts no scheduler.
LEFT_ALONE = (
    "Quit", "Close", "Open…", "Open the demo line", "Open the 3-D demo", "Work on a cluster…",
)  # fmt: skip


def pause(milliseconds):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


class Walker(Desk):
    def __init__(self, window, seed, files):
        super().__init__(None, window)
        self.random, self.files, self.saved = random.Random(seed), files, 0
        self._answerer = QTimer(interval=10, timeout=self._answer)
        self._answerer.start()

    def walk(self, steps):
        moves = {self.use_plot: 40, self.use_menu: 28, self.use_control: 24, self.rest: 6}
        pages = []
        for step in range(steps):
            if not self.store.has_line:
                self.open_one()
            if step % 15 == 0:
                pages = pages or self.random.sample(contents.pages(), len(contents.pages()))
                print("Page", pages[-1].name, flush=True)
                self.window.pages.turn_to(pages.pop())
            if step % 110 == 109:
                self.interrupt(step // 110 % 2)
            self.random.choices(list(moves), list(moves.values()))[0]()
            pause(2)

    def open_one(self):
        """Most pages have something to work on only with picks and a horizon."""
        self.window.opener.open([self.random.choice(self.files)])
        self.rest(120_000)
        if self.store.has_cmps:
            self.window.show_workspace("Pick")
            self.window.menus.actions.named["Auto-pick this CMP"].trigger()
            self.window.show_workspace("Horizons")
            self.rest(120_000)
            for pick in self.state.function.picks[:2]:
                with self.holding(self.panes.stack.plot, (self.state.cmp, pick.time)):
                    pause(2)
            self.rest(120_000)

    def interrupt(self, closes):
        self.window.menus.actions.named["Auto-pick the line"].trigger()
        is_busy = not self.window.workers.is_idle
        print("Close" if closes else "Open", "during a job" * is_busy, flush=True)
        if closes:
            self.window.opener.close()
        else:
            self.window.opener.open([self.random.choice(self.files)])

    def rest(self, milliseconds=1000):
        for _ in range(milliseconds // 10):
            pause(10)
            if self.window.workers.is_idle:
                return

    def use_menu(self):
        menus = self.window.menu_bar.findChildren(QMenu)
        actions = [one for menu in menus for one in menu.actions() if one.text() and not one.menu()]
        page = self.window.pages.workspace
        # A page's own tools are few beside the menus, and deserve as many turns.
        own = [tool for tool in page.tools if tool] if page else []
        among = own if own and self.random.random() < 0.5 else actions
        turners = {name for page in contents.pages() for name in (page.name, page.stage)}
        action = self.random.choice(among)
        if action.text() not in LEFT_ALONE and action.text().strip() not in turners:
            print("Menu", action.text(), flush=True)
            action.trigger()

    def use_control(self):
        found = [w for kind in CONTROLS for w in self.window.pages.findChildren(kind)]
        usable = [w for w in found if w.isVisible() and w.isEnabled() and not _opens_a_menu(w)]
        if not (usable and self.store.has_line):
            return
        control = self.random.choice(usable)
        print("Control", type(control).__name__, control.accessibleName(), flush=True)
        if isinstance(control, QAbstractButton):
            control.click()
        elif isinstance(control, QAbstractSlider):
            control.setValue(self.random.randint(control.minimum(), control.maximum()))
        elif isinstance(control, QAbstractSpinBox):
            control.stepBy(self.random.choice([-3, -1, 1, 2, 10]))
        elif control.count():
            control.setCurrentIndex(self.random.randrange(control.count()))
            control.activated.emit(control.currentIndex())

    def use_plot(self):
        if not (plots := [one for one in self.window.findChildren(PlotView) if one.isVisible()]):
            return
        plot, chance = self.random.choice(plots), self.random.random()
        spans = plot.across, plot.down
        points = [[self.random.uniform(*span.shown) for span in spans] for _ in range(3)]
        print("Plot", type(plot.parent().parent()).__name__, chance, points[0], flush=True)
        if chance < 0.1:
            self.scroll(plot, points[0], self.random.choice([-3, 2, 9]))
        elif chance < 0.3:
            self.hover(plot, points[0])
        else:
            button = RIGHT if chance < 0.45 else LEFT
            with self.holding(plot, *points[: self.random.choice([1, 3])], button=button):
                if chance > 0.9:
                    self.use_menu()

    def _answer(self):
        if popup := QApplication.activePopupWidget():
            popup.close()
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QMessageBox):
            print("Asked", dialog.text()[:80], flush=True)
            buttons = {button.text(): button for button in dialog.buttons()}
            buttons.get("Discard", self.random.choice(dialog.buttons())).click()
        elif isinstance(dialog, QFileDialog):
            self._name_a_file(dialog)
        elif dialog:
            dialog.reject()

    def _name_a_file(self, dialog):
        """A new one to write; to read, any that was written, which is mostly of the wrong kind."""
        self.saved += 1
        path = Path(f"saved-{self.saved}")
        if dialog.acceptMode() == QFileDialog.AcceptMode.AcceptOpen:
            path = self.random.choice([*sorted(Path().glob("saved-*")), self.files[0]])
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path.absolute()))
        # Later, so that this timer is free to answer a question that the dialog may ask.
        QTimer.singleShot(0, dialog, dialog.accept)


def _opens_a_menu(control):
    return isinstance(control, QAbstractButton) and bool(control.findChildren(QMenu))


def main(seed, steps, *files):
    _application = QApplication([])
    sys.excepthook = log_uncaught
    window, faults = make_window(), []
    window.faults.happened.connect(lambda text: (faults.append(text), print(text, flush=True)))
    window.show()
    walker = Walker(window, int(seed), [Path(name).absolute() for name in files])
    try:
        walker.walk(int(steps))
    except Exception:
        log_uncaught(*sys.exc_info())
    window.menus.actions.named["Auto-pick the line"].trigger()
    # Its answer to a question on closing may be to stay.
    is_closed = any(window.close() for _ in range(20))
    return 0 if is_closed and not faults else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

"""The Go and View menus: pages, panes, layouts, the keys' pointer and the look of the window."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QInputDialog, QMenu

from moveout_app import contents
from moveout_app.contents import Page
from moveout_app.render.text import without_mnemonics
from moveout_app.shell.window.actions import Actions, refill
from moveout_app.shell.window.colour_menu import add_colour_menu
from moveout_app.shell.window.keyboard import LEFT, RIGHT
from moveout_app.shell.window.parts import WindowParts
from moveout_app.shell.window.theme import apply_theme, is_dark
from moveout_app.shell.window.workspace import fill_or_restore

_STRIDE_PIXELS = 12
_WAYS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}


class ViewMenu:
    def __init__(self, window: WindowParts, actions: Actions) -> None:
        self._window, self._pages, self._actions = window, window.pages, actions
        self._add = partial(actions.add, when=None)

    def add_pages(self, menu: QMenu) -> None:
        pages = self._pages
        for number, (stage, siblings) in enumerate(contents.stages().items()):
            self._add(menu, stage, partial(pages.turn_to_stage, stage), f"Ctrl+{number}")
            for page in siblings if len(siblings) > 1 else ():
                self._add(menu, f"    {page.name}", partial(pages.turn_to, page)).setToolTip(
                    page.tip
                )
        self._add(menu, "Next page", partial(pages.turn_by, 1), "Ctrl+PgDown")
        self._add(menu, "Previous page", partial(pages.turn_by, -1), "Ctrl+PgUp")

    def add_pointer(self, menu: QMenu) -> None:
        keyboard, add = self._window.keyboard, self._add
        add(menu, "Next pane or plot", partial(keyboard.step, 1), "F6")
        add(menu, "Previous pane or plot", partial(keyboard.step, -1), "Shift+F6")
        add(menu, "The pane's menu", self._open_pane_menu, "Shift+F10")
        menu = menu.addMenu("Point with the keys")
        for way, (right, down) in _WAYS.items():
            stride = partial(keyboard.move, _STRIDE_PIXELS * right, _STRIDE_PIXELS * down)
            add(menu, f"Point {way}", stride, f"Alt+{way}")
            add(
                menu,
                f"Point a pixel {way}",
                partial(keyboard.move, right, down),
                f"Alt+Shift+{way}",
            )
        shift = Qt.KeyboardModifier.ShiftModifier
        add(menu, "Click", partial(keyboard.click, LEFT), "Alt+Return")
        add(menu, "Shift+click", partial(keyboard.click, LEFT, shift), "Alt+Shift+Return")
        add(menu, "Right-click", partial(keyboard.click, RIGHT), "Alt+Del")
        add(menu, "Start or end a drag", partial(keyboard.hold_or_drop, LEFT), "Alt+D")
        add(menu, "Start a Shift+drag", partial(keyboard.hold_or_drop, LEFT, shift), "Alt+Shift+D")
        add(menu, "Zoom in", partial(keyboard.zoom, 1), "Ctrl++ Ctrl+=")
        add(menu, "Zoom out", partial(keyboard.zoom, -1), "Ctrl+-")

    def add_layout(self, menu: QMenu) -> None:
        self._add(menu, "Fill the window with a pane", self._fill, "F11")
        menu.addAction(self._window.settings_switch)
        self._own_panes, others = menu.addMenu("Panes"), menu.addMenu("Add a pane from")
        self.pane_lists = self._own_panes, others
        for page in contents.pages():
            panes = others.addMenu(page.name)
            panes.aboutToShow.connect(partial(self._list_panes, panes, page))
        self._own_panes.aboutToShow.connect(self._list_own_panes)
        self._named, self._deletable = menu.addMenu("Layouts"), menu.addMenu("Delete a layout")
        self._list_layouts()
        self._add(menu, "Save the layout as…", self._save_layout, "Ctrl+L")
        self._add(menu, "Reset the layout", self._pages.reset_layout)

    def add_look(self, menu: QMenu) -> None:
        dark = self._add(menu, "Dark theme", self._switch_theme)
        dark.setCheckable(True)
        dark.setChecked(is_dark(self._window.home.theme))
        add_colour_menu(menu, self._window.home)
        self._add(menu, "Present", self._window.presentation.switch, "F5")

    def _fill(self) -> None:
        for pane in self._window.keyboard.panes_in_hand[:1]:
            fill_or_restore(pane)

    def _open_pane_menu(self) -> None:
        for pane in self._window.keyboard.panes_in_hand[:1]:
            pane.header.menu_button.click()

    def _list_own_panes(self) -> None:
        workspace = self._pages.workspace
        docks = workspace.docks.values() if workspace else ()
        refill(self._own_panes, [dock.toggleViewAction() for dock in docks])

    def _list_panes(self, menu: QMenu, page: Page) -> None:
        menu.clear()
        for pane in self._pages[page.name].own_panes:
            show = partial(self._pages.show_pane, page, pane)
            menu.addAction(without_mnemonics(pane.title), show).setEnabled(
                self._pages.can_show(page)
            )

    def _list_layouts(self) -> None:
        for menu, act in ((self._named, self._pages.use_layout), (self._deletable, self._delete)):
            refill(menu, [])
            menu.setEnabled(bool(self._pages.layouts.named))
            for name in sorted(self._pages.layouts.named):
                action = QAction(without_mnemonics(name), menu)
                action.triggered.connect(lambda _=False, act=act, name=name: act(name))
                menu.addAction(action)

    def _save_layout(self) -> None:
        prompt = "A name for this page's panes as they are, with any that float:"
        name, is_given = QInputDialog.getText(self._window, "Save the layout", prompt)
        if is_given and (name := " ".join(name.split())):
            self._pages.save_layout(name)
            self._list_layouts()
            self._window.store.said.emit(f"Saved as “{name}”, under View ▸ Layouts.")

    def _delete(self, name: str) -> None:
        self._pages.layouts.forget(name)
        self._list_layouts()

    def _switch_theme(self) -> None:
        dark = not is_dark(self._window.home.theme)
        self._window.home.theme = "dark" if dark else "light"
        apply_theme(dark)

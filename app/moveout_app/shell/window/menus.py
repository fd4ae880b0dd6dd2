"""Every command of the window, with its key, in menus and in each workspace's toolbar."""

from collections import defaultdict
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QAction, QKeySequence, QUndoGroup
from PySide6.QtWidgets import QInputDialog, QMenu

from moveout.earth import OWN_PICKS, Mute, Picks, VelocityFunction
from moveout_app import contents
from moveout_app.contents import Page
from moveout_app.shell.dialogs.catalogue import CatalogueDialog, keep
from moveout_app.shell.dialogs.commands import CommandList, Entry, entry_of, menu_entries
from moveout_app.shell.state import edits
from moveout_app.shell.state.lines import toggle_line
from moveout_app.shell.state.state import CurveTool, GatherTool, State
from moveout_app.shell.window.actions import (
    Actions,
    refill,
    with_cmps,
    with_horizons,
    with_model,
    with_mutes,
    with_picks,
)
from moveout_app.shell.window.auto_picking import pick_automatically
from moveout_app.shell.window.file_menu import FileMenu
from moveout_app.shell.window.parts import WindowParts
from moveout_app.shell.window.view_menu import ViewMenu


def _on_area(state: State) -> bool:
    return state.is_area


def _has_guide(state: State) -> bool:
    return bool(state.work.guide)


class Menus:
    def __init__(self, window: WindowParts) -> None:
        self._window, self._store = window, window.store
        self.actions = Actions(window.store)
        self.tools: dict[str, list[QAction | None]] = defaultdict(list)
        self._views, bar = ViewMenu(window, self.actions), window.menu_bar
        self._histories = QUndoGroup(window)
        self.file = FileMenu(bar.addMenu("&File"), window, self.actions)
        self.tools["Anomaly"] += self.file.model_exports
        self._edit(bar.addMenu("&Edit"))
        self._go(bar.addMenu("&Go"))
        self._pick(bar.addMenu("&Pick"))
        self._horizons(bar.addMenu("H&orizons"))
        self._catalogue(bar.addMenu("&Catalogue"))
        self._page_tools = bar.addMenu("&Tools")
        self._view(bar.addMenu("&View"))
        text = "Find a command, key or gesture…"
        self.actions.add(bar.addMenu("&Help"), text, self._find_command, "F1 Ctrl+Shift+P", None)
        window.pages.switched.connect(self._follow_page)

    def _edit(self, menu: QMenu) -> None:
        store, add, histories = self._store, self.actions.add, self._histories
        undo, redo = histories.createUndoAction(menu), histories.createRedoAction(menu)
        undo.setShortcut(QKeySequence("Ctrl+Z"))
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        menu.addActions([undo, redo])
        menu.addSeparator()
        add(menu, "Copy as command", self._copy_command, "Ctrl+Shift+C", None)
        menu.addSeparator()
        for side, key, direction in (("above", "Up", -1), ("below", "Down", 1)):
            select = partial(edits.select_pick, store, direction)
            add(menu, f"Select the pick {side}", select, key, self._picking)
        for text, key, change in (
            ("earlier", "Up", (-1, 0)),
            ("later", "Down", (1, 0)),
            ("left", "Left", (0, -1)),
            ("right", "Right", (0, 1)),
        ):
            add(menu, f"Nudge {text}", partial(self._nudge, *change), f"Shift+{key}", self._picking)
        add(menu, "Delete the selected point", self._delete, "Del Backspace", None)
        add(menu, "Delete this CMP's picks", self._clear_cmp, "Shift+Del", self._picking)
        add(menu, "Delete all automatic picks", self._clear_automatic, when=with_picks)
        add(menu, "Delete all mutes", self._clear_mutes, when=with_mutes)

    def _go(self, menu: QMenu) -> None:
        store, add = self._store, self.actions.add
        self.tools["Browse"] += [
            add(menu, "Back", partial(self._step, -1), "Left", None),
            add(menu, "Forward", partial(self._step, 1), "Right", None),
        ]
        add(menu, "Previous picked CMP", partial(edits.step_to_picked, store, -1), "PgUp")
        add(menu, "Next picked CMP", partial(edits.step_to_picked, store, 1), "PgDown")
        add(menu, "First CMP", partial(edits.go_to_end, store, 0), "Home")
        add(menu, "Last CMP", partial(edits.go_to_end, store, -1), "End")
        in_3d = menu.addMenu("In 3-D")
        for text, direction, keys in (("Previous", -1, "Ctrl+Down"), ("Next", 1, "Ctrl+Up")):
            cross = partial(edits.step, store, direction, is_crossing=True)
            add(in_3d, f"{text} parallel line", cross, keys, _on_area)
        add(
            in_3d,
            "Turn from inline to crossline",
            partial(edits.turn_section, store),
            "X",
            _on_area,
        )
        toggle = partial(toggle_line, store, self._window.context.tasks)
        add(in_3d, "Work on this line, or go back", toggle, "Shift+X", lambda state: state.is_3d)
        menu.addSeparator()
        self._views.add_pointer(menu)
        menu.addSeparator()
        self._views.add_pages(menu.addMenu("Page"))

    def _pick(self, menu: QMenu) -> None:
        store, actions, add = self._store, self.actions, self.actions.add
        tool = partial(actions.choice, menu, name="gather_tool")
        automatic = partial(pick_automatically, self._window.context)
        copy = partial(edits.copy_previous, store)
        self.tools["Hyperbolic"] += [
            tool("Drag hyperbolas", value=GatherTool.PICK, keys="H", short="Hyperbola"),
            tool("Draw the top mute", value=GatherTool.TOP_MUTE, keys="T", short="Top mute"),
            tool(
                "Draw the bottom mute", value=GatherTool.BOTTOM_MUTE, keys="B", short="Bottom mute"
            ),
            None,
            actions.toggle(menu, "Snap to peaks", "snap", "S", "Snap"),
            add(menu, "Copy the previous picks", copy, "C", self._picking, "Copy previous"),
            add(
                menu,
                "Auto-pick this CMP",
                partial(automatic, False),
                "A",
                self._picking,
                "Auto CMP",
            ),
            add(menu, "Auto-pick the line", partial(automatic, True), "Shift+A", short="Auto line"),
        ]
        self.tools["Overview"] += self.tools["Hyperbolic"]
        menu.addSeparator()
        add(menu, "Guide auto-picking by a file…", self._window.importer.guide)
        by_picks = partial(self._guide_by, "Guide by the picks", OWN_PICKS)
        add(menu, "Guide auto-picking by the present picks", by_picks, when=with_picks)
        add(menu, "Corridor round the guide…", self._set_corridor, when=_has_guide)
        add(
            menu, "Drop the guide", partial(self._guide_by, "Drop the guide", None), when=_has_guide
        )
        menu.addSeparator()
        add(menu, "Undo the file's NMO…", self._window.importer.undo_nmo)
        restore = partial(edits.set_setting, store, "processing", "undo_nmo", Picks())
        add(menu, "Keep the file's NMO", restore, when=lambda state: state.work.processing.undo_nmo)

    def _horizons(self, menu: QMenu) -> None:
        follow = self.actions.toggle(menu, "Follow a clicked reflector", "follow_on_click")
        menu.addSeparator()
        follow.setToolTip("A click on the stack follows that reflector along the line")
        self.tools["Horizons"] += [follow, None]
        for tool in CurveTool:
            text = f"{tool.value} a stretch"
            action = self.actions.choice(menu, text, "curve_tool", tool, short=tool.value)
            action.setToolTip(f"{text} of the curve, by a drag on the analysis")
            for page in ("Horizons", "Overview"):
                self.tools[page].append(action)

    def _catalogue(self, menu: QMenu) -> None:
        window, add = self._window, self.actions.add
        keeping = partial(partial, keep, window, window.context)
        add(menu, "Keep the picks…", keeping("picks", "Picks"), when=with_picks)
        add(menu, "Keep the horizons…", keeping("horizons", "Horizons"), when=with_horizons)
        add(menu, "Keep the model in depth…", keeping(None, "Model"), when=with_model)
        add(menu, "Import a velocity field…", window.importer.field)
        menu.addSeparator()
        add(menu, "Versions…", lambda: CatalogueDialog(window, window.context).exec(), "Ctrl+K")

    def _view(self, menu: QMenu) -> None:
        window, actions = self._window, self.actions
        self._views.add_layout(menu)
        menu.addSeparator()
        actions.add(menu, "Fit everything", window.context.links.fit_asked.emit, "F", None)
        self.tools["Browse"] += [
            None,
            actions.toggle(menu, "Wiggles", "wiggle", "W"),
            actions.toggle(menu, "Level traces", "level", "L"),
        ]
        actions.toggle(menu, "Scale the spectrum at each time", "normalise", "N")
        menu.addSeparator()
        self._views.add_look(menu)

    def _follow_page(self) -> None:
        workspace = self._window.pages.workspace
        refill(self._page_tools, workspace.tools if workspace else ())
        self._page_tools.setEnabled(not self._page_tools.isEmpty())
        history = workspace.history if workspace else self._store.history
        self._histories.addStack(history)
        self._histories.setActiveStack(history)
        self.actions.refresh()

    def _find_command(self) -> None:
        window, listed_by_page = self._window, (self._page_tools, *self._views.pane_lists)
        rest = (self._entries_of(page) for page in contents.pages() if window.pages.can_show(page))
        dialog = CommandList(window, menu_entries(window.menu_bar, listed_by_page), rest)
        dialog.exec()
        dialog.deleteLater()
        if dialog.chosen:
            dialog.chosen()

    def _entries_of(self, page: Page) -> list[Entry]:
        """Its tools, which turn to it first, and its panes, which come to the page in view."""
        pages = self._window.pages

        def use(tool: QAction) -> None:
            pages.turn_to(page)
            tool.trigger()

        workspace, place = pages[page.name], f"{page.name} page"
        tools = [entry_of(tool, place, partial(use, tool)) for tool in workspace.tools if tool]
        return tools + [
            Entry(f"Show here: {pane.title}", place, run=partial(pages.show_pane, page, pane))
            for pane in workspace.own_panes
        ]

    def _step(self, direction: int) -> None:
        if workspace := self._window.pages.workspace:
            workspace.step(direction)

    def _copy_command(self) -> None:
        window = self._window
        panes = [pane for pane in window.keyboard.panes_in_hand if pane.has_command]
        if panes and (workspace := window.pages.workspace):
            workspace.copy_command(panes[0])
        else:
            self._store.said.emit("Nothing in view is the result of a command.")

    def _picking(self, state: State) -> bool:
        """Keys edit picks only while a pane of a page for picking is in view, wherever that is."""
        pages = self._window.pages
        picking = [page for page in pages.built if page.stage in ("Pick", "Overview")]
        is_seen = (pane.is_showing for page in picking for pane in pages.built[page].own_panes)
        return with_cmps(state) and (pages.page in picking or any(is_seen))

    def _nudge(self, samples: int, notches: int) -> None:
        rightward = -1 if self._store.state.view.slowness_axis else 1
        edits.nudge_pick(self._store, samples, rightward * notches)

    def _delete(self) -> None:
        if self._store.has_line and self._picking(self._store.state):
            edits.delete_picked(self._store)
            self._window.context.links.delete_asked.emit()
        if workspace := self._window.pages.workspace:
            workspace.delete()

    def _clear_cmp(self) -> None:
        edits.set_function(self._store, "Delete picks", self._store.state.cmp, VelocityFunction())

    def _clear_automatic(self) -> None:
        work = self._store.state.work
        kept = Picks(
            (cmp, VelocityFunction(pick for pick in function if not pick.automatic))
            for cmp, function in work.picks.items()
        )
        self._store.edit("Delete automatic picks", replace(work, picks=kept))

    def _clear_mutes(self) -> None:
        work = self._store.state.work
        processing = replace(work.processing, top_mute=Mute(), bottom_mute=Mute())
        self._store.edit("Delete mutes", replace(work, processing=processing))

    def _guide_by(self, text: str, field: str | None) -> None:
        with self._store.editing(text) as line:
            line.guide_by(field)

    def _set_corridor(self) -> None:
        now, prompt = round(100 * self._store.state.work.guide.corridor), "Per cent to either side:"
        percent, is_given = QInputDialog.getInt(self._window, "Corridor", prompt, now, 1, 90)
        if is_given:
            edits.set_setting(self._store, "guide", "corridor", percent / 100)

"""The File menu."""

from functools import partial

from PySide6.QtWidgets import QInputDialog, QMenu

from moveout_app.render.text import without_mnemonics
from moveout_app.shell.state.state import State
from moveout_app.shell.window.actions import (
    Actions,
    with_cmps,
    with_horizons,
    with_mutes,
    with_picks,
)
from moveout_app.shell.window.parts import WindowParts
from moveout_app.shell.window.well_import import import_wells

_SCHEDULER_HELP = """\
The address of a Dask scheduler on a trusted network, such as tcp://host:8786.
Whole-line work then runs on its workers. Leave it empty to work on this machine."""


def _has_depths(state: State) -> bool:
    return with_horizons(state) and not state.work.inversion.is_linear


class FileMenu:
    def __init__(self, menu: QMenu, window: WindowParts, actions: Actions) -> None:
        self._window, add = window, actions.add
        opener, importer, exporter = window.opener, window.importer, window.exporter
        add(menu, "Open…", opener.choose, "Ctrl+O", None)
        self.recent = menu.addMenu("Open recent")
        self.recent.aboutToShow.connect(self._list_recent)
        add(menu, "Open the demo line", opener.open_demo, when=None)
        add(menu, "Open the 3-D demo", partial(opener.open_demo, is_3d=True), when=None)
        add(menu, "Import options…", opener.change_options, "Ctrl+I", bool)
        menu.addSeparator()
        add(menu, "Save project", window.document.save, "Ctrl+S", bool)
        add(menu, "Save project as…", window.document.save_as, "Ctrl+Shift+S", bool)
        add(menu, "Close", opener.close, "Ctrl+W", bool)
        menu.addSeparator()
        add(menu, "Import picks…", importer.picks)
        add(
            menu,
            "Import horizons…",
            importer.horizons,
            when=lambda state: with_cmps(state) and not state.is_area,
        )
        add(menu, "Import mutes…", importer.mutes)
        add(menu, "Import wells…", partial(import_wells, window.store, window.files))
        export = menu.addMenu("Export")
        add(export, "Picks…", exporter.picks, "Ctrl+E", with_picks)
        add(export, "Horizons…", exporter.horizons, when=with_horizons)
        add(export, "Mutes…", exporter.mutes, when=with_mutes)
        export.addSeparator()
        add(export, "Stack…", exporter.stack)
        add(export, "NMO gathers…", exporter.gathers, when=with_picks)
        for kind, is_interval in (("Stacking", False), ("Interval", True)):
            write = partial(exporter.velocities, is_interval)
            add(export, f"{kind} velocity section…", write, when=with_picks)
        model = add(export, "Model…", exporter.model, when=with_horizons, short="Export model…")
        model.setToolTip("Write it as .npz or SEG-Y in depth")
        depths = add(export, "Horizon depths…", exporter.depths, "", _has_depths, "Export depths…")
        depths.setToolTip("Write the iterated model's horizons as CSV, with coordinates and errors")
        self.model_exports = [model, depths]
        export.addSeparator()
        add(export, "Report…", exporter.report, "Ctrl+R")
        menu.addSeparator()
        add(menu, "Work on a cluster…", self._choose_scheduler, when=None)
        menu.addSeparator()
        add(menu, "Quit", window.close, "Ctrl+Q", None)

    def _list_recent(self) -> None:
        self.recent.clear()
        for paths in self._window.home.recent:
            text = without_mnemonics(str(paths[0])) + f" and {len(paths) - 1} more" * (
                len(paths) > 1
            )
            self.recent.addAction(text, partial(self._window.opener.open, paths))
        if self.recent.isEmpty():
            self.recent.addAction("Nothing yet").setEnabled(False)

    def _choose_scheduler(self) -> None:
        window = self._window
        address, is_given = QInputDialog.getText(
            window, "Work on a cluster", _SCHEDULER_HELP, text=window.home.scheduler
        )
        if is_given:
            window.use_scheduler(address.strip())

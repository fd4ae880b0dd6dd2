"""Choosing a file, and reading or writing it in the background."""

import re
from collections.abc import Callable, Hashable, Mapping
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QWidget

from moveout.base import MoveoutError, job
from moveout.base.plots import FIGURE_SUFFIXES
from moveout.files import require_writable
from moveout_app.shell.dialogs.questions import CANCEL, ask, choose_files, choose_output
from moveout_app.shell.dialogs.table_kinds import TableKind
from moveout_app.shell.dialogs.table_preview import TablePreview
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.window.document import Document

CSV, SEGY, NPZ = {"CSV": ".csv"}, {"SEG-Y": ".sgy"}, {"NumPy arrays": ".npz"}
DEPTH = NPZ | {"SEG-Y in depth": ".sgy"}


class Files:
    def __init__(self, window: QWidget, context: Context, document: Document) -> None:
        self.window, self._context, self._document = window, context, document
        self._store = context.store

    @property
    def inputs(self) -> tuple[Path, ...]:
        """The files that no export may replace."""
        return self._document.inputs

    def saved_project(self) -> Path | None:
        """The file that holds the work as it is now. If there is none, offer to save it."""
        document = self._document
        if document.is_modified or document.is_changed_on_disk or not document.path:
            question = "A command reads its settings from the project, and the work is not saved."
            if ask(self.window, "Unsaved work", question, "Save", CANCEL) == CANCEL:
                return None
            if not document.save():
                return None
        return document.path

    def choose(self, title: str) -> Path | None:
        """A file to read."""
        return next(iter(choose_files(self.window, title, self._document.stem.parent)), None)

    def read(
        self, title: str, adopt: Callable[..., None], read: Callable[..., Any], *given: Hashable
    ) -> None:
        """`adopt(*read(path, *given))`, for a file that the user chooses."""
        if path := self.choose(title):
            self._context.tasks.start(
                title, lambda: job(read, path, *given), lambda found: adopt(*found)
            )

    def read_table(self, title: str, kind: TableKind, verb: str = "Import") -> Any:
        """What a table holds, once the user has chosen it and accepted its preview; or None."""
        path = self.choose(title)
        return self.preview(path, kind, verb) if path else None

    def preview(self, path: Path, kind: TableKind, verb: str) -> Any:
        """What a table holds, if the user accepts its preview; or None."""
        worker, state = self._context.workers.task, self._store.state
        dialog = TablePreview(self.window, worker, state, path, kind, verb)
        value = dialog.value if dialog.exec() else None
        dialog.deleteLater()
        return value

    def confirm(self, what: str, *lines: str) -> bool:
        """Show what was read before it replaces anything."""
        text = "\n".join(["The file holds:", *lines[:24], "", f"Use these as the line's {what}?"])
        return ask(self.window, f"Import {what}", text, "Import", CANCEL) != CANCEL

    def write(
        self, what: str, kinds: Mapping[str, str], write: Callable[..., object], *given: Hashable
    ) -> None:
        """`write(path, *given)`, where `given` may hold jobs. `kinds` has suffixes by title.

        If `write` returns a tuple of warnings, they are shown.
        """

        def report(warnings: object) -> None:
            self._store.said.emit(f"Wrote {path}.")
            if warnings and isinstance(warnings, tuple):
                self._store.warned.emit(" ".join(warnings))

        if not (path := self._choose_output(what, kinds)):
            return
        try:
            require_writable(path, self.inputs)
        except MoveoutError as error:
            self._store.refused.emit(str(error))
            return
        self._context.tasks.start(
            f"Writing {path.name}",
            lambda: job(write, path, *given),
            report,
            output=path.name,
        )

    def figure(self, pane: Pane) -> None:
        try:
            figure = pane.figure()
        except MoveoutError as error:
            self._store.refused.emit(str(error))
            return
        kinds = {suffix[1:].upper(): suffix for suffix in FIGURE_SUFFIXES}
        self.write(pane.title, kinds, lambda path: figure.save(path))

    def _choose_output(self, what: str, kinds: Mapping[str, str]) -> Path | None:
        stem = self._document.stem
        named = stem.with_name("-".join([stem.name, *re.findall(r"\w+", what.lower())]))
        return choose_output(self.window, f"Export {what}", named, kinds)

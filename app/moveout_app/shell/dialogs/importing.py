"""The import dialog: options on the left, and on the right the file as they would read it."""

from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from moveout.base import (
    MoveoutError,
    NeedsInput,
    Progress,
    count_places,
    counted,
    describe_range,
    job,
    with_labels,
)
from moveout.files import ImportOptions, Survey, open_survey
from moveout_app.shell.dialogs.import_form import ImportForm
from moveout_app.shell.dialogs.import_views import ImportViews, Preview, preview
from moveout_app.shell.workers.threads import Subscription, WorkerThread

_TYPING_PAUSE_MS = 250


class ImportDialog(QDialog):
    """After `exec`, `survey` is the line as it was last previewed."""

    def __init__(
        self,
        parent: QWidget,
        worker: WorkerThread,
        paths: tuple[Path, ...],
        options: ImportOptions,
        wanted: str = "",
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {paths[0].name}")
        self.survey: Survey | None = None
        self._paths = paths
        self.form, self.views = ImportForm(options, paths[0].parent), ImportViews()
        self.report = QPlainTextEdit(readOnly=True)
        self.report.setMaximumHeight(110)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.open_button = buttons.addButton("Open", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        middle, layout = QHBoxLayout(), QVBoxLayout(self)
        middle.addWidget(self.form)
        middle.addWidget(self.views, 1)
        layout.addWidget(self.report)
        layout.addLayout(middle, 1)
        layout.addWidget(buttons)
        self.resize(1060, 640)
        self._subscription = Subscription(worker, "Reading the file", self._show, self._refuse)
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._read)
        self.form.edited.connect(self._wait)
        self.finished.connect(self._stop)
        self.form.focus_on(wanted)
        self._read()

    def _wait(self) -> None:
        self._stop()
        self.open_button.setEnabled(False)
        self._pause.start()

    def _stop(self) -> None:
        self._pause.stop()
        self._subscription.reset()

    def _read(self) -> None:
        self.open_button.setEnabled(False)
        try:
            options = self.form.options()
        except MoveoutError as error:
            self._refuse(error)
            return
        self.report.setPlainText("Reading…")
        self._subscription.request(job(_preview_file, self._paths, options))

    def _refuse(self, error: MoveoutError) -> None:
        self.report.setPlainText(with_labels(f"⚠ {error}"))
        self.views.setEnabled(False)

    def _show(self, shown: Preview, _subject: None) -> None:
        survey = self.survey = shown.survey
        self.views.setEnabled(True)
        self.views.show_preview(shown)
        self.form.offer_grid(survey)
        traces = survey.traces
        facts = [
            str(traces.layouts[0]),
            f"{counted(len(traces), 'trace')} of {counted(traces.samples, 'sample')}"
            + f" at {1000 * traces.interval:g} ms" * bool(traces.interval),
            f"lengths in {survey.unit.plural}",
        ]
        if not survey.problem:
            facts.append(f"{count_places(survey.cmps)}, fold up to {survey.fold.max()}")
        if survey.grid.is_area:
            grid = survey.grid
            facts.append(f"inlines {describe_range(grid.inlines)}")
            facts.append(f"crosslines {describe_range(grid.crosslines)}")
        warnings = (with_labels(f"⚠ {warning}") for warning in survey.warnings)
        self.report.setPlainText("\n".join(["; ".join(facts) + ".", *warnings]))
        self.open_button.setText("Browse the traces only" if survey.problem else "Open")
        can_be_shown = survey.problem is None or isinstance(survey.problem, NeedsInput)
        self.open_button.setEnabled(can_be_shown and bool(traces.interval))
        self.open_button.setDefault(True)


def _preview_file(paths: tuple[Path, ...], options: ImportOptions, progress: Progress) -> Preview:
    """One job, so that no cache holds the index of a file that may have changed."""
    return preview(open_survey(paths, options, progress=progress))

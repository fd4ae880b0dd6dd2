"""What the user adds to a report: who checked the work, and what they remarked."""

from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QWidget,
)

from moveout_app.report.blocks import Check

_SLOW_TO_MIGRATE = 100_000


class ReportDialog(QDialog):
    """It opens with the `last` check, so that nothing need be typed twice."""

    def __init__(self, parent: QWidget, last: Check, traces: int) -> None:
        super().__init__(parent)
        self.setWindowTitle("Report")
        self.name, self.remarks = QLineEdit(last.name), QPlainTextEdit(tabChangesFocus=True)
        self.remarks.setPlainText(last.remarks)
        for field in (self.name, self.remarks):
            field.setPlaceholderText("Leave it empty to fill it in on paper.")
        is_slow = traces > _SLOW_TO_MIGRATE
        cost = f", which is slow for {traces:,} traces" if is_slow else ""
        self.image = QCheckBox(f"Include the depth &image{cost}")
        self.image.setToolTip("The migration takes most of the report's time")
        self.image.setChecked(True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton("Choose the file…", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow("&Checked by", self.name)
        form.addRow("&Remarks", self.remarks)
        form.addRow("", self.image)
        form.addRow(buttons)
        self.resize(520, 280)

    @property
    def check(self) -> Check:
        return Check(self.name.text(), self.remarks.toPlainText())

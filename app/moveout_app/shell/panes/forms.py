"""Controls in groups, and the parts of a sidebar."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QFormLayout,
    QFrame,
    QGroupBox,
    QPlainTextEdit,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from moveout.base import with_labels
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Editable, Setting, control_for, declared_in
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State
from moveout_app.shell.state.store import Store

Row = tuple[str, QWidget, str]
"""A label (or none), a control and its tooltip."""


def form(title: str, *rows: Row) -> QGroupBox:
    box = QGroupBox(title)
    layout = QFormLayout(box)
    layout.setContentsMargins(6, 4, 4, 4)
    layout.setVerticalSpacing(2)
    for label, control, tip in rows:
        control.setToolTip(tip)
        if label:
            control.setAccessibleName(label)
            layout.addRow(label, control)
        else:
            layout.addRow(control)
    return box


class Folded(QWidget):
    """A form of settings that are seldom changed, one click away under its title."""

    def __init__(self, title: str, *rows: Row) -> None:
        super().__init__()
        self.button, self._form = QToolButton(autoRaise=True), form("", *rows)
        self.button.setText(title)
        self.button.setToolTip("Show or hide these settings.")
        self.button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.button.clicked.connect(lambda: self.set_open(self._form.isHidden()))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.button)
        layout.addWidget(self._form)
        self.set_open(False)

    def set_open(self, is_open: bool) -> None:
        self._form.setVisible(is_open)
        self.button.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)


class SettingsForm:
    """A row for each setting that has a control, in a group for each section.

    Iterating gives the groups, and `form[name]` a setting's control. `folded` names the sections
    that start closed, and `titles` renames some. `after` has rows to follow a setting, by its name.
    """

    def __init__(
        self,
        settings: Iterable[Editable],
        folded: Collection[str] = (),
        titles: Mapping[str, str] | None = None,
        after: Mapping[str, Sequence[Row]] | None = None,
    ) -> None:
        self.controls: dict[str, Any] = {}
        sections: dict[str, list[Row]] = {}
        for setting in settings:
            one = setting.declared
            rows = sections.setdefault(one.section, [])
            if control := control_for(setting):
                self.controls[one.name] = control
                rows.append(("" if one.kind is bool else one.label, control, one.help))
            rows += (after or {}).get(one.name, ())
        self.groups: dict[str, Any] = {
            name: (Folded if name in folded else form)((titles or {}).get(name, name), *rows)
            for name, rows in sections.items()
            if rows
        }

    def __getitem__(self, name: str) -> Any:
        return self.controls[name]

    def __iter__(self) -> Iterator[QWidget]:
        return iter(self.groups.values())


def settings_in(store: Store, group: str, *names: str, but: Collection[str] = ()) -> list[Setting]:
    """A group's settings: those in `names`, or else all `but` those that are shown elsewhere."""
    return [Setting(store, group, name) for name in names or declared_in(group) if name not in but]


class Summary(QPlainTextEdit):
    """A result in words, which keeps its place and selection while they stay the same."""

    def __init__(self) -> None:
        super().__init__(readOnly=True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def say(self, *paragraphs: str) -> None:
        text = with_labels("\n\n".join(filter(None, paragraphs)))
        if text != self.toPlainText():
            self.setPlainText(text)


class FormsPane(Pane):
    """Groups of settings in a column."""

    has_figure = False

    def __init__(self, context: Context, title: str, *groups: QWidget) -> None:
        """A subclass whose groups need the pane gives none here, and adds them itself."""
        super().__init__(context, title)
        if groups:
            self.add_forms(*groups)

    def draw(self, state: State) -> None:
        self.reveal()

    def add_forms(self, *groups: QWidget) -> None:
        """In a column that scrolls."""
        page, scroll = QWidget(), QScrollArea(widgetResizable=True)
        layout = QVBoxLayout(page)
        layout.setContentsMargins(4, 0, 4, 0)
        layout.setSpacing(3)
        for group in groups:
            layout.addWidget(group)
        layout.addStretch()
        scroll.setWidget(page)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setMinimumWidth(page.minimumSizeHint().width() + 16)
        self.column.addWidget(scroll)

    def add_forms_and_summary(self, *groups: QWidget) -> None:
        """The `summary` takes the room that they leave."""
        self.summary = Summary()
        self.column.setContentsMargins(4, 0, 4, 4)
        self.column.setSpacing(6)
        for group in groups:
            self.column.addWidget(group)
        self.column.addWidget(self.summary, 1)

"""The line's velocity field against one in the catalogue: their stacks, and their difference."""

from dataclasses import replace

from moveout.base import job
from moveout.base.plots import Plot, section_plots_alike
from moveout.earth import OWN_PICKS
from moveout.methods.comparison import FieldComparison, difference_plot
from moveout_app.cli.calls import Call, call
from moveout_app.render.text import plain_label
from moveout_app.render.view import PlotView
from moveout_app.shell.dialogs.catalogue import keep
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo
from moveout_app.shell.panes.flipper import Flipper
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_OWN_TITLE = "The line's picks"
_NOTHING_KEPT = (
    "There is no other field to compare with. Keep these picks and then change them, or import a "
    "field from the Catalogue menu."
)


def _title(name: str) -> str:
    return _OWN_TITLE if name == OWN_PICKS else f"“{name}”"


def _plots(
    found: FieldComparison, titles: tuple[str, str], is_levelled: bool, clip: float
) -> tuple[Plot, Plot, Plot, str]:
    first, second = section_plots_alike(
        dict(zip(titles, found.stacks, strict=True)), is_levelled, clip
    )
    return first, second, difference_plot(found.difference), found.summary


class FieldBox(Combo):
    """A choice among the names of fields. Until the user makes one, it shows the `default`."""

    def __init__(self, tip: str) -> None:
        super().__init__((), tip)
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(14)
        self._names: list[str] = []
        self._chosen = ""
        self.activated.connect(self._choose)

    def choose_among(self, names: list[str], default: str) -> str:
        """Offer these names, and give the one that is in force."""
        self._names, name = names, self._chosen if self._chosen in names else default
        self.offer([*map(_title, names)], _title(name))
        return name

    def _choose(self, index: int) -> None:
        self._chosen = self._names[index]


class ComparePane(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Compare")
        views = (PlotView(self.links.cmp, self.links.time) for _ in range(2))
        self.difference, self.stacks = self.add_plots(*views, side_by_side=True)
        self.summary = plain_label(wrap=True)
        self.summary.setContentsMargins(8, 2, 8, 2)
        self.column.insertWidget(0, self.summary)
        self.mark_cmp(self.stacks, self.difference)
        self.read_out_values(self.difference)
        self.first, self.second = FieldBox("One field."), FieldBox("The field to compare it with.")
        self.kind = Combo(["Stacking", "Interval"], "The velocities whose difference is shown.")
        for control in (self.first, plain_label("against"), self.second, self.kind):
            self.controls.addWidget(control)
        for box in (self.first, self.second, self.kind):
            box.activated.connect(self.refresh)
        self.flipper = Flipper(self, self.stacks)
        self._names = OWN_PICKS, ""
        self._subscription = self.subscribe(context.workers.line, "Stacking twice", self._receive)

    def command(self) -> Call:
        first, second = self._names
        return call(
            "compare",
            picks=first != OWN_PICKS and first,
            against=second,
            dix=self._is_interval,
        )

    @property
    def _is_interval(self) -> bool:
        return self.kind.currentIndex() == 1

    def forget(self) -> None:
        self.flipper.forget()

    def draw(self, state: State) -> None:
        work = state.work
        names = [OWN_PICKS] * bool(work.picks) + [*work.catalogue.fields]
        if len(names) < 2:
            button = "Keep the picks…" * bool(work.picks)
            self.show_empty(
                _NOTHING_KEPT, button, lambda: keep(self, self.context, OWN_PICKS, "Picks")
            )
            return
        first = self.first.choose_among(names, names[0])
        others = [name for name in names if name != first]
        self._names = first, self.second.choose_among(others, others[-1])
        self.show_waiting("Stacking the line with each field…")
        found = state.section.session.compare.job(self._names[1], first, self._is_interval)
        titles = tuple(map(_title, self._names))
        plots = job(_plots, found, titles, state.is_levelled, state.view.clip)
        self._subscription.request(plots, state.line)

    def _receive(self, found: tuple[Plot, Plot, Plot, str], _subject: object) -> None:
        first, second, difference, summary = found
        self.summary.setText(summary)
        self.caption.setText(self.store.state.titled(self.title))
        self.flipper.show(replace(first, colour_bar=None), replace(second, colour_bar=None))
        self.difference.draw(difference, self.store.state.unit)

"""The laboratory's sidebar: the examples, the brush, the recording and the layers' velocities."""

from collections.abc import Callable

from moveout.base import Unit
from moveout.laboratory.files import EXAMPLES
from moveout.laboratory.picks import reflector_name
from moveout_app.methods.depth_model.drawing import GESTURES
from moveout_app.methods.depth_model.table import LayerTable
from moveout_app.methods.laboratory.bench import Bench, Tool
from moveout_app.methods.laboratory.panes import BenchPane
from moveout_app.render.text import plain_label
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo
from moveout_app.shell.panes.forms import SettingsForm

_PAINTING = "Drag on the true earth to paint. The right button erases."
_THINGS_TO_TRY = {
    "pocket": "Under the slow body, the deep stacking slownesses fall: the wrong way.",
    "resonance": "The bodies are equally strong, but those of one length move R3 most. "
    "Lengthen the cable, and longer ones do.",
    "fold": "Tick Linear, and the fold comes back as bodies that nobody painted.",
}


class BenchSettingsPane(BenchPane):
    has_figure = False

    def __init__(self, context: Context, bench: Bench, open_example: Callable[[str], None]) -> None:
        super().__init__(context, "Experiment", bench)
        self.examples = Combo(map(str.capitalize, EXAMPLES), "Start from one of these earths.")
        self.examples.setPlaceholderText("Examples")
        self.examples.setAccessibleName("Examples")
        self.examples.activated.connect(lambda index: open_example(EXAMPLES[index]))
        self.form, self.hint = SettingsForm(bench.settings()), plain_label(wrap=True)
        self.table = LayerTable(bench, self.store.refused.emit, "velocity", "gradient")
        self.column.setContentsMargins(4, 0, 4, 4)
        self.column.setSpacing(6)
        for widget in (self.examples, *self.form, self.table, self.hint):
            self.column.addWidget(widget)

    def draw_bench(self) -> None:
        bench = self.bench
        self.examples.setCurrentIndex(EXAMPLES.index(bench.example) if bench.example else -1)
        gestures = GESTURES if bench.tool is Tool.REFLECTORS else _PAINTING
        self.hint.setText(f"{_THINGS_TO_TRY.get(bench.example, '')}\n\n{gestures}".strip())
        self.table.draw(Unit.METRE)
        reflectors = map(reflector_name, range(self.table.rowCount() - 1))
        self.table.setVerticalHeaderLabels(["Top", *(f"Under {name}" for name in reflectors)])

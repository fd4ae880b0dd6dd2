"""The linear velocity spectrum, beside the gather and the hyperbolic one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from moveout.methods.lmo import Focus, function_of, narrowed, write_foci
from moveout_app.methods.conditioning.gather import GatherPane
from moveout_app.methods.lmo import edits
from moveout_app.methods.lmo import jobs as lmo_recipes
from moveout_app.methods.lmo.comparison import ChangesPane, CoursesPane
from moveout_app.methods.lmo.image import LmoPane, MovedGatherPane
from moveout_app.methods.lmo.iteration import IterationPane
from moveout_app.methods.lmo.movie import MoviePane
from moveout_app.methods.lmo.settings import LmoSettingsPane
from moveout_app.methods.lmo.table import FociTablePane
from moveout_app.methods.semblance.spectrum import SpectrumPane
from moveout_app.render.span import Span
from moveout_app.shell.panes.context import Context
from moveout_app.shell.state.state import State
from moveout_app.shell.window import copying as commands
from moveout_app.shell.window.files import CSV, Files
from moveout_app.shell.window.workspace import Workspace

_NO_FOCI = "No focus stands out. Try another p₀ or a wider supergather, or click the foci."


def _with_foci(state: State) -> bool:
    return any(focus.cmp == state.cmp for focus in state.work.lmo.foci)


class LmoWorkspace(Workspace):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        across = Span()
        self.settings, self.table = LmoSettingsPane(context), FociTablePane(context)
        self.gather, self.spectrum = GatherPane(context), SpectrumPane(context)
        self.moved, self.image = MovedGatherPane(context, across), LmoPane(context, across)
        self.courses, self.changes = CoursesPane(context, across), ChangesPane(context)
        self.iteration, self.movie = IterationPane(context, across), MoviePane(context)
        self.arrange(
            [self.settings],
            [
                (self.gather, 21),
                (self.spectrum, 25),
                (self.moved, 22),
                (self.table, -42),
                (self.changes, -40),
                (self.courses, -28),
                (self.iteration, -46),
                (self.movie, -36),
                (self.image, 32),
            ],
        )
        self.copies(commands.snell_image, self.image)
        self.copies(commands.foci, self.table, self.courses, self.changes)
        self.copies(commands.iteration, self.iteration)
        self.copies(commands.gather, self.gather)
        self.copies(commands.moved_gather, self.moved)
        self.copies(commands.spectrum, self.spectrum)
        gathers = self.gather, self.spectrum, self.moved
        views = (
            self.view("Gathers", "The gather, before and after linear moveout", *gathers),
            self.view("Table", "The foci's velocities and depths", self.table, self.spectrum),
            self.view("Compare", "Foci at several p₀, and ε", self.changes, self.courses),
            self.view("Iterate", "Deformation and Stolt imaging", self.iteration, self.spectrum),
            self.view("Movie", "The downward continuation", self.movie, self.moved),
        )
        self.tools.append(None)
        tools = (
            self.tool("Find foci", partial(self._find, False), "Pick the foci automatically"),
            self.tool(
                "Find at three p₀",
                partial(self._find, True),
                "Pick foci at three values of p₀, to compare",
            ),
            self.tool("Use as picks", self._use, "Make the foci the CMP's velocities", _with_foci),
            self.tool(
                "Clear", partial(edits.clear_foci, self.store), "Delete this CMP's foci", _with_foci
            ),
        )
        self.tools.append(None)
        export = self.tool(
            "Export foci…", self._export, "Write every focus, as CSV", lambda s: s.work.lmo.foci
        )
        self.named = {action.text(): action for action in (*views, *tools, export)}

    def _find(self, is_spread: bool) -> None:
        state = self.store.state

        def adopt(found: Mapping[float, Sequence[Focus]]) -> None:
            if not (count := sum(map(len, found.values()))):
                self.store.said.emit(_NO_FOCI)
                return
            # Whatever the user has picked meanwhile stays.
            now = self.store.state.work.lmo.foci_at(state.cmp)
            before = state.work.lmo.foci_at(state.cmp)
            fresh = {p0: foci for p0, foci in found.items() if now.get(p0) == before.get(p0)}
            step = object()
            edits.set_foci(
                self.store, "Find foci", state.cmp, fresh, sorted(found)[is_spread], step
            )
            said = f"Foci at CMP {state.cmp}: {count}."
            if is_spread:
                work = self.store.state.work
                self.store.edit("Find foci", replace(work, lmo=narrowed(work.lmo)), step)
                self.named["Compare"].trigger()
                said += " The angles are limited narrowly, so that each p₀ has rays of its own."
            self.store.said.emit(said)

        finding = lmo_recipes.automatic_foci(state, is_spread)
        self.context.tasks.start("Finding foci", lambda: finding, adopt)

    def _use(self) -> None:
        if function := function_of(self.image.foci):
            edits.adopt(self.store, "Use foci as picks", self.image.shown_cmp, function)
        else:
            self.store.said.emit("This p₀ has no foci. Click a row of the table to go to theirs.")

    def _export(self) -> None:
        state = self.store.state
        self.files.write("foci", CSV, write_foci, state.work.lmo.foci, state.unit)

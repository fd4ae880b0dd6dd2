"""The LMO page: the Snell image, beside the gather and its hyperbolic spectrum."""

from dataclasses import replace
from functools import partial

from moveout.base import place_name, with_labels
from moveout.methods.lmo import (
    NO_FOCI,
    LmoAnalysis,
    interpret_all_foci,
    stacking_function,
    with_narrow_angles,
    write_foci,
)
from moveout_app.methods.conditioning.gather import GatherPane
from moveout_app.methods.lmo.controls import LmoSettingsPane
from moveout_app.methods.lmo.image import LmoGatherPane, SnellImagePane
from moveout_app.methods.lmo.playback import IterationPane, MoviePane
from moveout_app.methods.lmo.tables import ChangesPane, ComparisonPane, FociTablePane
from moveout_app.methods.semblance.spectrum import SpectrumPane
from moveout_app.render.span import Span
from moveout_app.shell.panes.context import Context
from moveout_app.shell.state.state import State
from moveout_app.shell.window.files import CSV, Files
from moveout_app.shell.window.workspace import Workspace


def _with_foci(state: State) -> bool:
    return any(focus.cmp == state.cmp for focus in state.work.lmo.foci)


class LmoWorkspace(Workspace):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        across = Span()
        self.settings, self.table = LmoSettingsPane(context), FociTablePane(context)
        self.gather, self.spectrum = GatherPane(context), SpectrumPane(context)
        self.moved, self.image = LmoGatherPane(context, across), SnellImagePane(context, across)
        self.comparison, self.changes = ComparisonPane(context, across), ChangesPane(context)
        self.iteration, self.movie = IterationPane(context, across), MoviePane(context)
        self.arrange(
            [self.settings],
            [
                (self.gather, 21),
                (self.spectrum, 25),
                (self.moved, 22),
                (self.table, -42),
                (self.changes, -40),
                (self.comparison, -28),
                (self.iteration, -46),
                (self.movie, -36),
                (self.image, 32),
            ],
            main=[self.image, self.table, self.comparison, self.changes, self.iteration],
        )
        gathers = self.gather, self.spectrum, self.moved
        views = (
            self.view("Gathers", "The gather, before and after linear moveout", *gathers),
            self.view("Table", "The foci's velocities and depths", self.table, self.spectrum),
            self.view("Compare", "Foci at several p₀, and ε", self.changes, self.comparison),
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
            self.tool("Clear", self._clear, "Delete this CMP's foci", _with_foci),
        )
        self.tools.append(None)
        export = self.tool(
            "Export foci…", self._export, "Write every focus, as CSV", lambda s: s.work.lmo.foci
        )
        self.named = {action.text(): action for action in (*views, *tools, export)}

    def _find(self, compares: bool) -> None:
        state = self.store.state

        def adopt(found: LmoAnalysis) -> None:
            if not found.readings:
                self.store.said.emit(with_labels(NO_FOCI))
                return
            # Whatever the user has picked meanwhile stays.
            before, now = (one.work.lmo.foci_at(state.cmp) for one in (state, self.store.state))
            fresh = {p0: foci for p0, foci in found.foci.items() if now.get(p0) == before.get(p0)}
            said = f"Foci at {place_name(state.cmp)}: {len(found.readings)}."
            with self.store.editing("Find foci", selected=None) as line:
                line.keep_foci(replace(found, foci=fresh))
                if compares:
                    line.work = replace(line.work, lmo=with_narrow_angles(line.work.lmo))
            if compares:
                self.named["Compare"].trigger()
                said += " The angles are limited narrowly, so that each p₀ has rays of its own."
            self.store.said.emit(said)

        finding = state.session.lmo_analysis.job(state.cmp, compare=compares)
        self.context.tasks.start("Finding foci", lambda: finding, adopt)

    def _use(self) -> None:
        if function := stacking_function(self.image.foci):
            self.image.use_as_picks("Use foci as picks", function)
        else:
            self.store.said.emit("This p₀ has no foci. Click a row of the table to go to theirs.")

    def _clear(self) -> None:
        with self.store.editing("Clear foci") as line:
            cmp = self.store.state.cmp
            line.set("lmo", foci=tuple(one for one in line.work.lmo.foci if one.cmp != cmp))

    def _export(self) -> None:
        state = self.store.state
        readings = interpret_all_foci(state.work.lmo.foci, state.work.lmo.dip)
        self.files.write("foci", CSV, write_foci, tuple(readings), state.unit)

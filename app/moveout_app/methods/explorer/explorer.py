"""The settings that the explorer's panes share, and what those panes have in common."""

from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal

from moveout.base import Job, MoveoutError, Quantity, Sampling, Unit, declarations, job
from moveout.methods.explorer import Design, DesignSystem
from moveout_app.cli.calls import Call, call
from moveout_app.methods.explorer.exploration import Exploration, Source, Topic
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Setting
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.store import Store


class Explorer(QObject):
    """`count` is the number of singular values that a pane last received.

    `stretch` is the part of a long line that they belong to.
    """

    changed = Signal()
    counted = Signal()

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.settings, self.count, self._store = Exploration(), 0, store
        self.stretch: Sampling | None = None
        self._line_damping = Setting(store, "inversion", "damping")
        store.opened.connect(self._start_line)

    def update(self, **changes: Any) -> None:
        self.settings = replace(self.settings, **changes)
        self.changed.emit()

    def redesign(self, **changes: Any) -> None:
        try:
            design = replace(self.settings.design, **changes)
        except MoveoutError as error:
            self._store.refused.emit(str(error))
            design = self.settings.design
        self.update(design=design)

    def set_count(self, count: int) -> None:
        self.count = count
        self.counted.emit()

    @property
    def has_horizons(self) -> bool:
        return self._store.has_cmps and bool(self._store.state.work.horizons)

    @property
    def source(self) -> Source:
        return self.settings.source or (Source.LINE if self.has_horizons else Source.TYPED)

    @property
    def is_of_line(self) -> bool:
        return self.source is Source.LINE and self._store.has_line

    @property
    def unit(self) -> Unit:
        return self._store.state.unit if self.is_of_line else self.settings.unit

    @property
    def damping(self) -> float:
        return self._line_damping.value if self.is_of_line else self.settings.damping

    @property
    def applied_damping(self) -> float:
        return self.damping * self.settings.is_damped

    def set_damping(self, damping: float, gesture: object = None) -> None:
        if self.is_of_line:
            self._line_damping.set(damping, gesture)
        self.update(is_damped=True, **{} if self.is_of_line else {"damping": damping})

    @property
    def rank(self) -> int:
        return max(min(self.settings.rank, self.count - 1), 0)

    @property
    def kept(self) -> int:
        return self.count if self.settings.kept is None else min(self.settings.kept, self.count)

    def select(self, rank: int) -> None:
        self.update(topic=Topic.VECTOR, rank=max(min(rank, self.count - 1), 0))

    def keep(self, count: int) -> None:
        """Truncate. A point spread in view stays there, as it depends on the truncation too."""
        is_spread = self.settings.topic is Topic.POINT_SPREAD
        self.update(
            topic=Topic.POINT_SPREAD if is_spread else Topic.BUILD_UP,
            kept=None if count >= self.count else max(count, 0),
        )

    def system(self) -> Job:
        if self.is_of_line:
            return self._store.state.session.svd.job()
        return job(DesignSystem, self.settings.design)

    def _start_line(self) -> None:
        self.stretch = None
        self.update(source=None, rank=0, kept=None, spike=None, datum=None)


class ExplorerPane(Pane):
    """Works with no line open. A typed geometry is quick, so it skips the queue of line jobs."""

    def __init__(self, context: Context, title: str, explorer: Explorer) -> None:
        super().__init__(context, title)
        self.explorer = explorer
        self._subscription_of = {
            source: self.subscribe(worker, "Exploring", self.receive)
            for source, worker in (
                (Source.LINE, context.workers.line),
                (Source.TYPED, context.workers.gather),
            )
        }
        explorer.changed.connect(self.refresh)

    def svd_command(self, **flags: Any) -> Call:
        explorer, unit = self.explorer, self.explorer.unit
        flags = {"keep": None if explorer.settings.kept is None else explorer.kept} | flags
        if explorer.is_of_line:
            return call("svd", damping=None if explorer.settings.is_damped else 0, **flags)
        for name, one in declarations(Design).items():
            if (value := getattr(explorer.settings.design, name)) != one.default:
                if one.quantity in (Quantity.LENGTH, Quantity.VELOCITY):
                    value = np.divide(value, unit.metres).tolist()
                flags[one.flag or name] = value
        made = call("svd", unit=unit, damping=explorer.applied_damping, **flags)
        return replace(made, on_line=False)

    def wanted(self) -> Job:
        raise NotImplementedError

    def receive(self, result: Any, unit: Unit) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        if not self.is_showing:
            return
        source = self.explorer.source
        if source is Source.LINE and not self.explorer.has_horizons:
            self.show_empty("This appears once a line has horizons. A typed geometry needs none.")
            return
        if any(
            subscription.wanted
            for one, subscription in self._subscription_of.items()
            if one is not source
        ):
            self.show_empty("")
        self.show_waiting("Decomposing…")
        self._subscription_of[source].request(self.wanted(), self.explorer.unit)

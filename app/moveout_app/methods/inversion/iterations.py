"""The models on the way to an inversion, asked for in turn so that each can be drawn."""

from collections.abc import Callable
from typing import Any

from moveout.base import Job, job
from moveout.methods.inversion import (
    AnyInversion,
    IteratedInversion,
    first_update,
    inversion_iterations,
)
from moveout_app.shell.state.state import State
from moveout_app.shell.workers.threads import Subscription, Workers, WorkerThread


def ready_to_show(state: State) -> Job[AnyInversion]:
    """The session's inversion, with its lazy parts worked out off the GUI thread."""
    return job(_worked_out, state.session.invert.job())


def first_look(state: State, last: IteratedInversion) -> Job[AnyInversion]:
    """The same for one step from the `last` model towards edited picks."""
    return job(_worked_out, first_update(state.session, last))


def is_final(inversion: AnyInversion) -> bool:
    return not isinstance(inversion, IteratedInversion) or inversion.is_final


def _worked_out(result: AnyInversion) -> AnyInversion:
    _ = result.anomaly, result.relative, result.velocity, result.warnings, result.unresolved
    if isinstance(result, IteratedInversion):
        _ = result.horizons, result.fits, result.time_fits, result.velocity_error
    return result


class Iterations:
    """Gives `show` each model that has to be computed, and last of all the final one.

    Everything on a page that needs the model follows these same jobs. One that asked at once for
    the last would keep the worker until then.
    """

    def __init__(
        self,
        workers: Workers,
        subscribe: Callable[[WorkerThread, str, Callable[[Any, Any], None]], Subscription],
        show: Callable[[AnyInversion], None],
    ) -> None:
        self._results, self._show = workers.line.results, show
        self._looking, self._iterating = (
            subscribe(worker, "Inverting", self._receive) for worker in (workers.look, workers.line)
        )
        self._look: Job | None = None
        self._steps: list[Job] = []
        self._last: IteratedInversion | None = None

    def follow(self, state: State) -> bool:
        """Ask for the state's model. True if that is another than was last asked for."""
        final = ready_to_show(state)
        if is_new := self._steps[-1:] != [final]:
            self._steps = [*self._on_the_way(state), final]
        self._ask()
        return is_new

    def forget(self) -> None:
        self._looking.reset()
        self._iterating.reset()
        self._steps, self._last, self._look = [], None, None

    @property
    def is_iterating(self) -> bool:
        return len(self._steps) > 1

    def _on_the_way(self, state: State) -> list[Job]:
        """After an edit to the picks, the first iterations would be further off than the last."""
        work, last = state.work, self._last
        if work.inversion.is_linear:
            return []
        steps = inversion_iterations(state.session)[:-1]
        to_do = [step for step in steps if self._needs_work(step)]
        names = {one.name for one in work.horizons} - {*work.inversion.omitted}
        if last and to_do == steps and names == {one.name for one in last.horizons}:
            self._look = first_look(state, last)
            return [self._look]
        return [job(_worked_out, step) for step in to_do]

    def _needs_work(self, step: Job) -> bool:
        return any(isinstance(one, Job) and one not in self._results for one in step.arguments)

    def _ask(self) -> None:
        if self._steps[-1] in self._results:
            del self._steps[:-1]
        is_look = self._steps[0] is self._look
        (self._iterating if is_look else self._looking).reset()
        (self._looking if is_look else self._iterating).request(self._steps[0])

    def _receive(self, inversion: AnyInversion, _subject: None) -> None:
        """A result that was asked for before the last change is shown too, as it is the newest."""
        if isinstance(inversion, IteratedInversion) and inversion.is_final:
            self._last = inversion
        if self.is_iterating and self._steps[0] in self._results:
            del self._steps[0]
            self._ask()
        self._show(inversion)

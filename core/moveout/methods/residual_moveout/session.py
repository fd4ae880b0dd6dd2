"""A session's residual moveout, the picks made on it, and its rounds of tomography."""

from collections.abc import Iterable

from moveout.base import Job, job
from moveout.methods.depth_model import Velocity
from moveout.methods.migration import MigrationSession, migration_plan
from moveout.methods.part import result
from moveout.methods.residual_moveout.gathers import image_gathers
from moveout.methods.residual_moveout.picks import ResidualMoveout, pick_residuals
from moveout.methods.residual_moveout.settings import ResidualPick, ResidualSettings
from moveout.methods.tomography import TomographySession


class ResidualMoveoutSession(TomographySession, MigrationSession, residuals=ResidualSettings):
    @result
    def residual_moveout(self, velocity: Velocity = None) -> Job[ResidualMoveout]:
        """The image gathers along the line, their picks, and the `flatness` of them all.

        Its `section[distance, depth]`, in metres, is the fraction by which the model is too fast
        above each point. `velocity` is whatever `depth_model` takes.

        >>> found = line.residual_moveout(1900)
        >>> found.plot()
        >>> spectrum = found.spectrum(found.gathers.nearest(800))
        """
        automatic = job(pick_residuals, job(image_gathers, migration_plan(self, velocity)))
        return job(ResidualMoveout.with_edits, automatic, self.work.residuals.edited)

    def set_residuals(
        self, at: float, picks: Iterable[tuple[float, ...]] | None, velocity: Velocity = None
    ) -> None:
        """Replace the picks of the image gather nearest `at`, in metres from the first CMP.

        Each is a depth in metres and the fraction by which the model is too fast. None restores the
        automatic picks. They apply whenever this `velocity` is migrated.

        >>> line.set_residuals(800, [(380, -0.05)], 1900)
        """
        found = self.residual_moveout(velocity)
        given = None if picks is None else [ResidualPick(*map(float, one)) for one in picks]
        edited = found.editing(self.work.residuals.edited, found.gathers.nearest(at), given)
        self.set("residuals", edited=edited)

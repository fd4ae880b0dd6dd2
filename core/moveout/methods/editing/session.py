"""A session's edits of many picks."""

from typing import Any

from moveout.base import Job, job, one_of, require, require_plausible
from moveout.base.plots import PlotLayer
from moveout.files import Survey, line_sizes
from moveout.methods.editing.edits import EditedPicks, edit_picks
from moveout.methods.editing.peaks import Traces
from moveout.methods.editing.plots import interval_layers
from moveout.methods.editing.settings import EDITS, EditKind, EditSettings
from moveout.methods.field import Region
from moveout.methods.part import result
from moveout.methods.picking import PickingSession


class EditingSession(PickingSession):
    @result
    def preview_edit(
        self, /, kind: EditKind, region: Region | None = None, **settings: Any
    ) -> Job[EditedPicks]:
        """What `edit_picks` would do: the `picks`, a `summary`, `notes` and `warnings`.

        >>> line.preview_edit("scale", scale=0.02).picks.plot()
        """
        work = self.work
        given = job(_settings, self.survey, kind, tuple(settings.items()))
        return job(edit_picks, work.picks, kind, given, region, work.horizons, traces_of(self))

    def edit_picks(
        self, kind: EditKind, region: Region | None = None, **settings: Any
    ) -> EditedPicks:
        """Edit the picks in `region`, or all of them, and say what was done.

        The kinds, with their settings in metres, seconds and fractions, are "despike" (tolerance),
        "smooth" (length), "scale" (scale), "delete", "resample" (cmp_step, time_step), "snap" and
        "refine" (corridor), and "fit-dix". Among automatic picks, only "scale" and "delete" touch
        those made by hand, unless `hand_picks=True`.

        >>> line.edit_picks("smooth", length=500).summary
        """
        edited = self.preview_edit(kind, region, **settings)
        self.picks = edited.picks
        self._note(*edited.warnings, *edited.notes)
        return edited


def traces_of(line: PickingSession) -> Traces:
    """The gathers that the line's spectra are made from."""
    return Traces(line.survey, line.work.processing, line.work.scan.window)


def _settings(survey: Survey, kind: EditKind, given: tuple[tuple[str, Any], ...]) -> EditSettings:
    edit = EDITS[one_of(EDITS, kind, "edit")]
    for name, _ in given:
        require(
            name in edit.settings,
            f"The edit {kind!r} takes {', '.join(edit.settings) or 'no settings'}, not {name!r}.",
        )
    require_plausible(EditSettings, dict(given), line_sizes(survey))
    return EditSettings(**dict(given))


def constrained_dix_overlay(line: PickingSession, cmp: int) -> Job[tuple[PlotLayer, ...]]:
    """Constrained Dix's interval velocities at a CMP, as layers for its spectrum."""
    return job(interval_layers, line.picks, (cmp,), line.work.horizons)

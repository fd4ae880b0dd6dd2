"""A session's datum."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from moveout.base import Job, declarations, job, one_of, require_plausible
from moveout.earth import Datum, Horizon, Picks, TimeDatum
from moveout.files import Survey, line_sizes
from moveout.methods.datum.choosing import changed_datum
from moveout.methods.datum.warnings import datum_warnings
from moveout.methods.field_statics import FieldStatics, field_statics, move_horizon, move_picks
from moveout.methods.part import result
from moveout.methods.semblance import SemblanceSession

if TYPE_CHECKING:
    from moveout.session import Work


class DatumSession(SemblanceSession):
    def set(self, group: str, **values: Any) -> None:
        """Change settings, given in metres and seconds. `group` is their name in `work`.

        Nothing is changed if a value is refused. `help(line.work.scan)` lists a group's settings.
        Picks and horizons follow a change of "processing.datum", so as to stay on their events.

        >>> line.set("processing", agc=0.5, supergather=3)
        >>> line.set("processing.dip_filter", high_cut=6e-4)
        """
        if group == "processing.datum":
            self.work = with_datum(self.survey, self.work, **values)
        else:
            super().set(group, **values)

    @result
    def field_statics(self) -> Job[FieldStatics]:
        """The ground's elevation and each trace's shift to the datum, with their `warnings`.

        Gathers, picks and horizons count time from its floating datum, and the stack from the flat.

        >>> line.field_statics().plot()
        """
        return job(_checked_statics, self.survey, self.work.processing.datum)


def _checked_statics(survey: Survey, datum: Datum) -> FieldStatics:
    return replace(field_statics(survey, datum), warnings=datum_warnings(survey, datum))


def with_datum(survey: Survey, work: "Work", **values: Any) -> "Work":
    """The work with these changes to its datum, and its picks and horizons on the same events."""
    for name in values:
        one_of(declarations(Datum), name, "setting")
    require_plausible(Datum, values, line_sizes(survey))
    processing = replace(
        work.processing, datum=changed_datum(survey, work.processing.datum, **values)
    )
    old, new = (field_statics(survey, one.datum) for one in (work.processing, processing))
    rows = np.arange(old.total.size)
    if np.allclose(old.to_floating(rows), new.to_floating(rows)):
        # Only the stack moves, so horizons that were up to date still are.
        outdated = work.outdated_horizons
        current = (h if h in outdated else replace(h, picked_with=None) for h in work.horizons)
        return replace(work, processing=processing, horizons=tuple(current))

    def moved_picks(picks: Picks) -> Picks:
        recorded = move_picks(picks, old, old.floating, TimeDatum())
        return move_picks(recorded, new, TimeDatum(), new.floating)

    def moved_horizon(horizon: Horizon) -> Horizon:
        recorded = move_horizon(horizon, old, old.floating, TimeDatum())
        return move_horizon(recorded, new, TimeDatum(), new.floating)

    primaries = moved_picks(processing.demultiple.velocities)
    processing = replace(
        processing, demultiple=replace(processing.demultiple, velocities=primaries)
    )
    horizons = tuple(map(moved_horizon, work.horizons))
    return replace(work, processing=processing, picks=moved_picks(work.picks), horizons=horizons)

"""A session's datum."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from moveout.base import Job, declarations, job, one_of, require_plausible
from moveout.earth import Datum, HorizonsVersion, PicksVersion, Version
from moveout.files import Survey, line_sizes
from moveout.methods.datum.change import DatumChange
from moveout.methods.datum.choosing import changed_datum
from moveout.methods.datum.warnings import datum_warnings
from moveout.methods.field_statics import FieldStatics, field_statics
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
    """The work with these changes to its datum, and all its picks and horizons on the same events.

    Those of the catalogue, the guide and the demultiple move too.
    """
    for name in values:
        one_of(declarations(Datum), name, "setting")
    require_plausible(Datum, values, line_sizes(survey))
    datum = changed_datum(survey, work.processing.datum, **values)
    change = DatumChange.between(survey, work.processing.datum, datum)
    after = replace(work, processing=replace(work.processing, datum=datum))
    return _moved(after, change) if change.moves_gathers else _still_current(work, after)


def _moved(work: "Work", change: DatumChange) -> "Work":
    demultiple = work.processing.demultiple
    demultiple = replace(demultiple, velocities=change.picks(demultiple.velocities))
    return replace(
        work,
        processing=replace(work.processing, demultiple=demultiple),
        picks=change.picks(work.picks),
        guide=replace(work.guide, picks=change.picks(work.guide.picks)),
        horizons=tuple(map(change.horizon, work.horizons)),
        catalogue=work.catalogue.changed(change.version),
    )


def _still_current(before: "Work", after: "Work") -> "Work":
    """Only the stack has moved, so picks and horizons that were up to date still are."""

    def carried_over(version: Version) -> Version:
        is_in_time = isinstance(version, PicksVersion | HorizonsVersion)
        return version.carried_over(before, after) if is_in_time else version

    outdated = before.outdated_horizons
    horizons = (
        one if one in outdated else replace(one, picked_with=None) for one in after.horizons
    )
    return replace(after, horizons=tuple(horizons), catalogue=after.catalogue.changed(carried_over))

"""Velocity fields for the catalogue that were not picked here: imported ones, and merged ones."""

from pathlib import Path

from moveout.base import Job, MoveoutError, Noted, count_places, counted, job, refusal, require
from moveout.earth import Datum, Origin, Picks, PicksVersion, field_title, picks_named
from moveout.files import Doubt, Survey, on_survey, open_survey
from moveout.methods.comparison import Merge, merge_fields
from moveout.methods.datum import DatumChange
from moveout.methods.depth_model import describe_stray_picks, picks_in_file
from moveout.methods.part import SessionPart
from moveout.session.carrying import carry_work
from moveout.session.project import Project, fingerprint, is_project, load_project


def describe_field(picks: Picks) -> str:
    every = [pick for function in picks.values() for pick in function]
    return (
        f"{counted(len(every), 'pick')} at {count_places(picks)}, "
        f"{sum(pick.automatic for pick in every):,} of them automatic."
    )


def imported_field(line: SessionPart, picks: Picks, path: Path) -> PicksVersion:
    """It holds its own copy of the file's picks, so it is never out of date."""
    described = f"Read from {path.name}: {describe_field(picks)}"
    return PicksVersion(Origin.of(line.work, "file", described), picks)


def merge_of(line: SessionPart, first: str | Picks, second: str | Picks) -> Job[Merge]:
    """What `Session.merge` keeps."""
    try:
        fields = [picks_named(line.work, one) for one in (first, second)]
    except MoveoutError as error:
        return refusal(str(error))
    names = field_title(first), field_title(second)
    if names[0] == names[1]:
        names = "the first", "the second"
    return job(merge_fields, *fields, line.work.scan.window, names)


def merged_field(line: SessionPart, merge: Merge) -> PicksVersion:
    """Like an imported field, it is never out of date."""
    return PicksVersion(Origin.of(line.work, "merge", merge.summary), merge.picks)


def field_in_file(line: SessionPart, path: Path) -> Job[Picks]:
    """The picks of a velocity file or of a project, from the line's floating datum."""
    if not is_project(path):
        return picks_in_file(line, path)
    return field_in_project(line, path).part("value")


def field_in_project(line: SessionPart, path: Path) -> Job[Noted[Picks]]:
    """The same for a project alone, with the notes. The job changes with the file."""
    return job(_read_project, path, line.survey, line.work.processing.datum, fingerprint(path))


def _read_project(path: Path, survey: Survey, datum: Datum, _fingerprint: str) -> Noted[Picks]:
    picks, notes = project_picks(path, survey, datum)
    said = *(f"{path.name}: {note}" for note in notes), describe_stray_picks(path, picks, survey)
    return Noted(picks, tuple(filter(None, said)))


def project_with_picks(path: Path) -> Project:
    project = load_project(path)
    require(project.work.picks, f"{path.name} holds no picks. Pick some, or choose another file.")
    return project


def project_picks(path: Path, survey: Survey, datum: Datum) -> tuple[Picks, list[str]]:
    """Another project's picks, moved from its datum to this one; and what to say of that."""
    project = project_with_picks(path)
    picks, theirs = project.work.picks, project.work.processing.datum
    has_same_traces, notes = project.checksums == survey.traces.checksums, list[str]()
    if has_same_traces and survey.whole.grid.is_area:  # It may be of another line, or grid.
        carried = carry_work(project.work, open_survey(survey.paths, project.options), survey)
        picks, notes = carried.value.picks, [*map(Doubt, carried.notes)]
    picks = on_survey(picks, survey)
    if theirs == datum:
        return picks, notes
    if not has_same_traces:
        unmoved = Doubt(
            "It is a project of other traces, on another datum, so its times were used as they "
            "stand. Check that the picks lie on their events."
        )
        return picks, [unmoved]
    change = DatumChange.between(survey, theirs, datum)
    if not change.moves_gathers:
        return picks, notes
    return change.picks(picks), [*notes, "Its picks were moved to the line's datum."]

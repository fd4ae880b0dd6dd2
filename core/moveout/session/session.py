"""`Session`: the one route from a line to every result."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from moveout.base import Progress, counted, part, silent
from moveout.files import ImportOptions, PathLike, Survey, open_survey
from moveout.methods.conditioning import describe_processing
from moveout.methods.datum import line_warnings
from moveout.session.carrying import carry_work
from moveout.session.keeping import CatalogueSession
from moveout.session.project import (
    Project,
    fingerprint,
    is_project,
    load_project,
    project_among,
    save_keeping_old,
)
from moveout.session.work import Work, suggest_work


class Session(CatalogueSession):
    """A prestack line or 3-D survey, all that has been decided about it, and every result.

    `moveout.open` makes one. Lengths are in metres and times in seconds, whatever the file's unit.
    Results are computed when asked for, and cached by what they are made from, so that none is ever
    out of date and none is computed twice.

    - `survey`: the traces and their geometry.
    - `work`: the picks, horizons and settings. Change them through `picks`, `horizons` and `set`.
    - `notes`: what has been assumed so far, such as automatic picks where there were none.
    - `progress`: called with the fraction done during long work. It may raise `Cancelled`.

    >>> line = moveout.open("line.sgy")
    >>> picks = line.auto_pick()
    >>> horizons = line.add_horizons([0.4, 0.7])
    >>> line.invert().velocity.plot()
    >>> line.save("line.moveout")
    """

    _stopped_at: int | None = None
    _on_disk = ""
    """The fingerprint of the project as this session last read or wrote it."""

    def save(self, path: PathLike) -> None:
        """Write the work as a project, which the window and the commands open too.

        A file there that this session did not read or write is kept beside the new one, under a
        name that `notes` gives.

        >>> line.save("line.moveout")
        """
        project = Project.of(self.survey, self.work, self._stopped_at)
        self._on_disk, kept = save_keeping_old(path, project, self._on_disk)
        if kept:
            self._note(f"The {Path(path).name} that was there is kept as {kept.name}.")

    def choose_line(self, inline: int | None = None, crossline: int | None = None) -> None:
        """Work on one line of a 3-D survey, as horizons, the inversion and the depth methods need.

        With neither number, go back to the whole survey. A line takes its picks from the survey's,
        and edits to them go back there. Its horizons and models are kept, and saved with the rest.

        >>> if line.survey.grid.is_area:
        ...     line.choose_line(inline=line.survey.grid.inlines[0])
        """
        survey = self.survey.on_line(ImportOptions(inline=inline, crossline=crossline).line)
        carried = carry_work(self.work, self.survey, survey)
        self.survey, self.work, self._stopped_at = survey, carried.value, None
        self._note(*carried.notes)

    def _work_in(self, path: Path) -> Work | None:
        return load_project(path).work if is_project(path) else None

    def __repr__(self) -> str:
        survey, work = self.survey, self.work
        outdated = len(work.outdated_horizons)
        return "\n  ".join(
            [
                f"Session on {survey.name}: {counted(survey.cmps.size, 'CMP')}, picks at "
                f"{len(work.picks)}, {counted(len(work.horizons), 'horizon')}"
                + f" ({outdated} out of date)"
                * bool(outdated),
                f"Processing: {describe_processing(work.processing, survey) or 'none'}",
                *(f"Warning: {warning}" for warning in line_warnings(survey, work.processing)),
                *(f"Note: {note}" for note in self.notes),
            ]
        )


def open(
    path: PathLike | Sequence[PathLike],
    options: ImportOptions | None = None,
    *,
    progress: Progress = silent,
) -> Session:
    """A `Session` on a SEG-Y or SU file, on several that make one survey, or on a project.

    A new line starts with processing and a velocity scan that suit its data. `options` stand in
    for what the file says or leaves open, or for the options that a project has stored.

    >>> line = moveout.open("line.sgy")
    >>> line = moveout.open("line.sgy", moveout.ImportOptions(unit="m"))
    """
    paths = [path] if isinstance(path, str | os.PathLike) else list(path)
    if not (stored := project_among(paths)):
        survey = open_survey(paths, options, progress=part(progress, 0, 0.5))
        work = suggest_work(survey, progress=part(progress, 0.5, 1))
        return Session(survey, work, progress=progress)
    on_disk, project = fingerprint(stored), load_project(stored)
    line = Session(*line_of(project, options or project.options, progress), progress=progress)
    line._stopped_at, line._on_disk = project.cmp, on_disk
    return line


def line_of(project: Project, options: ImportOptions, progress: Progress) -> tuple[Survey, Work]:
    """A project's survey, read with these options, and its work, carried over to that reading.

    Another line of a 3-D survey than the project's own is chosen within the whole survey.
    """
    stored = project.options
    if options == stored:
        return project.open_survey(progress), project.work
    is_same_line = options.line == stored.line
    reading = options if is_same_line else options.on_line(None)
    survey = replace(project, options=reading).open_survey(progress)
    if not is_same_line and options.line and survey.grid.is_area:
        survey = survey.on_line(options.line)
    work, whole = project.work, survey.whole
    is_3d = whole.grid.is_area or stored.line or work.picks.is_on_area
    if options.on_line(None) == stored:
        old = whole
    elif is_3d or options.unit != stored.unit:
        old = project.open_survey()
    else:
        return survey, work
    carried = carry_work(work, old, survey)
    survey.warnings += carried.notes
    return survey, carried.value

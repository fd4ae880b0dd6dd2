"""A session's wells."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from moveout.base import Job, job, require
from moveout.base.plots import PlotLayer
from moveout.earth import Well
from moveout.files import Columns, PathLike, TimeUnit, WellOptions
from moveout.methods.field_statics import FieldStatics, field_statics
from moveout.methods.part import SessionPart
from moveout.methods.wells.borehole import Borehole
from moveout.methods.wells.placing import notes_on, read_well_file, with_well_files
from moveout.methods.wells.plots import section_layers, spectrum_layers


class WellsSession(SessionPart):
    @property
    def wells(self) -> tuple[Well, ...]:
        """The wells beside the line. Assign to it to change or remove some.

        >>> line.wells = [well.tying("Chalk", "H2") for well in line.wells]
        """
        return self.work.wells

    @wells.setter
    def wells(self, wells: Iterable[Well]) -> None:
        wells = tuple(wells)
        require(all(isinstance(one, Well) for one in wells), "Give wells, as `add_wells` makes.")
        self.work = replace(self.work, wells=wells)

    def add_wells(
        self,
        *paths: PathLike,
        time_unit: TimeUnit | None = None,
        columns: Columns = None,
        **options: Any,
    ) -> tuple[Well, ...]:
        """All the line's wells, after adding the check-shots, LAS logs and tops in these files.

        `options` override the files, in metres: the well's `name`; its `cmp`, or `x` and `y`; the
        elevations of its `reference` and `time_zero`; and the `unit` of depths that name none.
        `notes` then says what was assumed.

        >>> with open("shots.csv", "w") as file:
        ...     file.write("depth_m,owt_ms\\n300,160\\n600,305")
        >>> line.add_wells("shots.csv", name="A-1", cmp=40, reference=4)
        """
        require(paths, "Give the files of check-shots, sonic logs or tops.")
        given = WellOptions(**options)
        files = {
            path: read_well_file(path, self.survey, given, time_unit, columns)
            for path in map(Path, paths)
        }
        statics = field_statics(self.survey, self.work.processing.datum)
        found = with_well_files(self.wells, files, statics, given)
        self.wells = found.value
        self._note(*(note for path in files for note in notes_on(path, files[path].notes)))
        self._note(*found.notes)
        return self.wells


def boreholes(
    line: SessionPart, wells: tuple[Well, ...] | None = None
) -> Job[tuple[Borehole, ...]]:
    """The session's wells, or these, in the line's own distances, depths and times."""
    statics = job(field_statics, line.survey, line.work.processing.datum)
    return job(_boreholes, line.work.wells if wells is None else wells, statics)


def boreholes_of(line: SessionPart) -> tuple[Borehole, ...]:
    """The result of `boreholes`, which is quick enough to draw with."""
    if not line.work.wells:
        return ()
    return _boreholes(line.work.wells, field_statics(line.survey, line.work.processing.datum))


def _boreholes(wells: tuple[Well, ...], statics: FieldStatics) -> tuple[Borehole, ...]:
    return tuple(Borehole(one, statics) for one in wells)


def wells_on_spectrum(line: SessionPart, cmp: int) -> Job[tuple[PlotLayer, ...]]:
    """The nearest well within a cable of a CMP, by velocity and time from the floating datum."""
    return job(spectrum_layers, boreholes(line), cmp)


def wells_on_section(
    line: SessionPart, in_depth: bool = True, by_cmp: bool = False
) -> tuple[PlotLayer, ...]:
    """Every well, by distance or CMP, and by depth or time from the floating datum."""
    return section_layers(boreholes_of(line), in_depth, by_cmp)

"""Everything that a user decides about a line."""

from dataclasses import dataclass, field, replace
from typing import TypeVar

from moveout.base import GridLine, Progress, counted, require, scaled_fields, silent
from moveout.earth import Horizon, Picks, Well
from moveout.files import Survey
from moveout.methods.amplitudes import AmplitudeSettings
from moveout.methods.beam import BeamSettings
from moveout.methods.conditioning import Processing
from moveout.methods.converted import ConvertedSettings
from moveout.methods.depth_model import ModelSettings, ModelVersion
from moveout.methods.inversion import InversionSettings
from moveout.methods.lmo import LmoSettings
from moveout.methods.migration import ImagingSettings
from moveout.methods.picking import Guide, suggest_processing, suggest_scan
from moveout.methods.residual_moveout import ResidualSettings
from moveout.methods.semblance import Scan
from moveout.methods.tomography import TomographySettings
from moveout.session.catalogue import Catalogue
from moveout.session.methods import Methods

KEPT_TOMOGRAPHY = "Kept tomography"
"""The name in the catalogue of a `tomography.kept` that was given none."""

_Class = TypeVar("_Class", bound=type)


def _with_later_settings(work: _Class) -> _Class:
    """Add a field for each group of settings that a method declares and the class does not list."""
    for method in reversed(Methods.__mro__):
        for name, kind in vars(method).get("_settings", {}).items():
            if name not in work.__annotations__:
                work.__annotations__[name] = kind
                setattr(work, name, field(default_factory=kind, kw_only=True))
    return work


@dataclass(frozen=True)
@_with_later_settings
class Work:
    """All that a user decides about a line: picks, horizons and every method's settings.

    It is what undo restores and a project stores. It is frozen, and in metres and seconds.

    On a 3-D survey, `lines` hold what was done along inlines and crosslines. While one of those is
    chosen, `whole` is the survey's work as it was then.

    >>> work = moveout.Work(moveout.Processing(agc=0.5), moveout.Scan(1500, 3000, window=0.04))
    """

    processing: Processing
    scan: Scan
    picks: Picks = field(default_factory=Picks)
    horizons: tuple[Horizon, ...] = ()
    inversion: InversionSettings = field(default_factory=InversionSettings)
    lmo: LmoSettings = field(default_factory=LmoSettings)
    beam: BeamSettings = field(default_factory=BeamSettings)
    tomography: TomographySettings = field(default_factory=TomographySettings)
    layers: ModelSettings = field(default_factory=ModelSettings)
    imaging: ImagingSettings = field(default_factory=ImagingSettings)
    amplitudes: AmplitudeSettings = field(default_factory=AmplitudeSettings)
    converted: ConvertedSettings = field(default_factory=ConvertedSettings)
    guide: Guide = field(default_factory=Guide, kw_only=True)
    residuals: ResidualSettings = field(default_factory=ResidualSettings, kw_only=True)
    wells: tuple[Well, ...] = field(default=(), kw_only=True)
    catalogue: Catalogue = field(default_factory=Catalogue, kw_only=True)
    lines: "tuple[LineWork, ...]" = field(default=(), kw_only=True)
    whole: "Work | None" = field(default=None, kw_only=True, compare=False)

    def __post_init__(self) -> None:
        # A horizon from a file counts as picked with the processing that it arrives to.
        horizons = tuple(
            one if one.picked_with else replace(one, picked_with=self.processing)
            for one in self.horizons
        )
        object.__setattr__(self, "horizons", horizons)
        names = {one.name.casefold() for one in self.wells}
        require(len(names) == len(self.wells), "Two wells have one name. Give each its own.")
        kept = self.tomography.kept
        if kept and not self.catalogue.name_of(kept):
            versions = {**self.catalogue, KEPT_TOMOGRAPHY: ModelVersion.of_tomography(kept)}
            object.__setattr__(self, "catalogue", Catalogue(versions))

    def __repr__(self) -> str:
        picks = f"picks at {counted(len(self.picks), 'CMP')}"
        kept = counted(len(self.catalogue), "kept version")
        return f"<Work: {picks}, {counted(len(self.horizons), 'horizon')}, {kept}>"

    @property
    def outdated_horizons(self) -> list[Horizon]:
        """The horizons that were picked with another processing than the present one."""
        return [one for one in self.horizons if one.is_outdated(self.processing)]

    def scaled(self, factor: float) -> "Work":
        """The same work on a line whose every length is `factor` times as long.

        When a line's unit is corrected, this keeps picks and mutes on the events they were made on.
        """
        work = replace(self, **scaled_fields(self, factor))
        catalogue = work.catalogue.changed(lambda version: version.carried_over(self, work))
        return replace(work, catalogue=catalogue)


@dataclass(frozen=True)
class LineWork:
    """The horizons, models and settings of the 2-D methods on one line of a 3-D survey."""

    line: GridLine
    work: Work

    def scaled(self, factor: float) -> "LineWork":
        return LineWork(self.line, self.work.scaled(factor))


def suggest_work(survey: Survey, *, progress: Progress = silent) -> Work:
    """The `Work` that a line starts with: no picks, and a processing and scan that suit its data.

    >>> line = moveout.Session(survey, moveout.suggest_work(survey))
    """
    processing = suggest_processing(survey)
    return Work(processing, suggest_scan(survey, processing, progress))

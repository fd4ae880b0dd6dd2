"""Everything that a user decides about a line."""

from dataclasses import dataclass, field, replace

from moveout.base import scaled_fields
from moveout.earth import Horizon, Picks
from moveout.methods.amplitudes.settings import AmplitudeSettings
from moveout.methods.beam.settings import BeamSettings
from moveout.methods.conditioning.settings import Processing
from moveout.methods.converted.settings import ConvertedSettings
from moveout.methods.depth_model.settings import ModelSettings
from moveout.methods.inversion.settings import InversionSettings
from moveout.methods.lmo.settings import LmoSettings
from moveout.methods.migration.settings import ImagingSettings
from moveout.methods.semblance.settings import Scan
from moveout.methods.tomography.settings import TomographySettings


@dataclass(frozen=True)
class Work:
    """What undo restores and a project stores."""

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

    def __post_init__(self) -> None:
        # A horizon from a file counts as picked with the processing that it arrives to.
        horizons = tuple(
            one if one.picked_with else replace(one, picked_with=self.processing)
            for one in self.horizons
        )
        object.__setattr__(self, "horizons", horizons)

    @property
    def outdated_horizons(self) -> list[Horizon]:
        return [one for one in self.horizons if one.is_outdated(self.processing)]

    def scaled(self, factor: float) -> "Work":
        """The same work on a line whose every length is `factor` times as long.

        When a line's unit is corrected, this keeps picks and mutes on the events they were made on.
        """
        return replace(self, **scaled_fields(self, factor))


METHODS = "lmo", "beam", "tomography", "layers", "imaging", "amplitudes", "converted"
"""The fields of `Work` that are stored as they are, and that each know how to be `scaled`."""

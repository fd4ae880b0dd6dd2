"""Everything that a user decides about a line."""

from dataclasses import dataclass, field

from moveout.data.amplitudes import AmplitudeWork
from moveout.data.beam import BeamSettings
from moveout.data.horizon import Horizon
from moveout.data.imaging import ImagingSettings
from moveout.data.inversion_settings import InversionSettings
from moveout.data.layers import Layers
from moveout.data.lmo import Lmo
from moveout.data.settings import Processing, Scan
from moveout.data.taup import ConvertedSearch
from moveout.data.tomography import TomographyWork
from moveout.data.velocity import Picks


@dataclass(frozen=True)
class Work:
    """What undo restores and a project stores."""

    processing: Processing
    scan: Scan
    picks: Picks = field(default_factory=Picks)
    horizons: tuple[Horizon, ...] = ()
    inversion: InversionSettings = field(default_factory=InversionSettings)
    lmo: Lmo = field(default_factory=Lmo)
    beam: BeamSettings = field(default_factory=BeamSettings)
    tomography: TomographyWork = field(default_factory=TomographyWork)
    layers: Layers = field(default_factory=Layers)
    imaging: ImagingSettings = field(default_factory=ImagingSettings)
    amplitudes: AmplitudeWork = field(default_factory=AmplitudeWork)
    converted: ConvertedSearch = field(default_factory=ConvertedSearch)


METHODS = "lmo", "beam", "tomography", "layers", "imaging", "amplitudes", "converted"
"""The fields of `Work` that are stored as they are, and that each know how to be `scaled`."""

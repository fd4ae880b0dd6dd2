"""Everything that a user decides about a line."""

from dataclasses import dataclass, field

from moveout.data.horizon import Horizon
from moveout.data.inversion_settings import InversionSettings
from moveout.data.settings import Processing, Scan
from moveout.data.velocity import Picks


@dataclass(frozen=True)
class Work:
    """What undo restores and a project stores."""

    processing: Processing
    scan: Scan
    picks: Picks = field(default_factory=Picks)
    horizons: tuple[Horizon, ...] = ()
    inversion: InversionSettings = field(default_factory=InversionSettings)

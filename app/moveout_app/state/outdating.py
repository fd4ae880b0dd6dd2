"""Which horizons were picked with other processing than the present."""

from collections import defaultdict
from dataclasses import replace

from moveout.data.horizon import Horizon
from moveout.data.settings import Processing
from moveout.data.taup import DipFilter
from moveout.data.work import Work


class PickingRecord:
    """A horizon is known by its qualities, which only picking it again changes.

    One that comes from a file counts as picked with the processing that it arrives to.
    """

    def __init__(self) -> None:
        self._picked_with: dict[bytes, set[Processing]] = defaultdict(set)

    def vouch(self, horizon: Horizon, processing: Processing) -> None:
        self._picked_with[horizon.quality.tobytes()].add(_bearing(processing))

    def note_new(self, work: Work) -> None:
        for horizon in work.horizons:
            if horizon.quality.tobytes() not in self._picked_with:
                self.vouch(horizon, work.processing)

    def outdated(self, work: Work) -> list[Horizon]:
        now = _bearing(work.processing)
        return [one for one in work.horizons if now not in self._picked_with[one.quality.tobytes()]]


def _bearing(processing: Processing) -> Processing:
    """Without the settings of a dip filter that is not in use."""
    return processing if processing.dip_filter else replace(processing, dip_filter=DipFilter())

"""What is done to every gather before it is used."""

import math
from dataclasses import dataclass, replace

import numpy as np

from moveout.base import (
    CABLE,
    DELAY,
    FREQUENCY,
    FUNDAMENTAL,
    LENGTH,
    NYQUIST,
    RECORD,
    Array,
    Quantity,
    Settings,
    require,
    require_centred,
    require_rising,
    setting,
)
from moveout.earth import DEFAULT_STRETCH, Datum, Mute, Picks, Statics
from moveout.methods.conditioning.killed import KilledTraces
from moveout.methods.dip_filter import DipFilter
from moveout.methods.radon import Demultiple


@dataclass(frozen=True)
class Processing(Settings, title="Processing"):
    """The filters, gains, statics and mutes for every gather that is analysed or stacked.

    >>> moveout.prepare(survey, 40, moveout.Processing(agc=0.5, high_cut=60, supergather=3)).plot()
    """

    # fmt: off
    stretch: float = setting(
        DEFAULT_STRETCH, "Stretch mute", "The largest t/t₀ that is kept.",
        above=1, placeholder="RATIO", form_max=100,
    )
    offset_min: float = setting(
        0.0, "Near offset", "Nearer traces are left out.", LENGTH, "nearest", at_most=CABLE
    )
    offset_max: float = setting(
        0.0, "Far offset", "Further traces are left out.", LENGTH, "furthest", at_most=math.inf
    )
    low_cut: float = setting(
        0.0, "Low cut", "Lower frequencies are filtered out.", FREQUENCY, "off", at_most=NYQUIST
    )
    high_cut: float = setting(
        0.0, "High cut", "Higher frequencies are filtered out.", FREQUENCY, "off", step=5,
        at_least=FUNDAMENTAL,
    )
    time_power: float = setting(
        0.0, "Time power", "Traces are multiplied by time to this power.",
        within=(-6, 6), placeholder="POWER", step=0.5,
    )
    agc: float = setting(
        0.0, "AGC", "The window of automatic gain control.", DELAY, "off", step=100
    )
    balance: bool = setting(False, "Balance traces", "Give every trace the same rms amplitude.")
    supergather: int = setting(
        1, "Supergather", "The odd number of CMPs merged; 1 merges none. By default from the fold.",
        above=0, step=2, form_max=99, at_most=999,
    )
    top_mute: Mute = setting(Mute(), "Top mute", "Earlier samples are zeroed.")
    bottom_mute: Mute = setting(Mute(), "Bottom mute", "Later samples are zeroed.")
    undo_nmo: Picks = setting(Picks(), "NMO undone", "The picks that the file was corrected with.")
    statics: Statics = setting(Statics(), "Residual statics", "Delays removed from every trace.")
    steady: bool = setting(
        True, "Merge CMPs if picks scatter",
        "With no supergather, a horizon may merge up to five CMPs when it is next picked.",
    )
    dip_filter: DipFilter = setting(DipFilter(), "Dip filter", "A mute in τ–p.")
    datum: Datum = setting(Datum(), "Datum", "The field statics, and the level that they lead to.")
    offset_bin: float = setting(
        0.0, "Offset bin", "A supergather's traces are averaged in bins of offset this wide.",
        LENGTH, "off", step=10,
    )
    decon_length: float = setting(
        0.0, "Decon operator",
        "The length of predictive deconvolution's operator. With the gap, it must span the period "
        "of the ringing.", DELAY, "off", at_most=0.25 * RECORD, step=20,
    )
    decon_gap: float = setting(
        0.024, "Decon gap", "This much of the wavelet is kept. One sample makes it a spike.",
        DELAY, at_most=0.25 * RECORD, step=4,
    )
    killed: KilledTraces = setting(KilledTraces(), "Killed", "Traces that count as dead.")
    demultiple: Demultiple = setting(Demultiple(), "Demultiple", "A cut in parabolic Radon.")
    supergather_inlines: int = setting(
        0, "Inlines merged",
        "In 3-D, the odd number of inlines in a supergather. By default as many as its crosslines.",
        unset="the same", step=2, form_max=99, at_most=99,
    )
    azimuth: float | None = setting(
        None, "Azimuth",
        "Only traces that run this way from north, or the opposite way, are kept.",
        Quantity.ANGLE, "all", within=(0, 2 * math.pi), step=15,
    )
    azimuth_width: float = setting(
        math.pi / 4, "Azimuth width", "That of the whole sector round the azimuth.", Quantity.ANGLE,
        within=(math.pi / 180, math.pi), step=15,
    )
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
        require_rising("offset range", self.offset_min, self.offset_max)
        require_rising("pass band", self.low_cut, self.high_cut)
        require_centred(self.supergather)
        require_centred(self.supergather_inlines or 1)
        require(
            not (self.undo_nmo and self.demultiple.already_flat),
            "The demultiple takes the gathers to be flat, so with their NMO undone it would remove "
            "the primaries too. Put the multiples back first (`no_demultiple`).",
        )

    @property
    def rectangle(self) -> tuple[int, int]:
        """The supergather's CMPs along the line, and its inlines, of which a line has only one."""
        return self.supergather, self.supergather_inlines or self.supergather

    def keeps(self, offsets: Array) -> Array:
        """True for the offsets inside the offset range."""
        distances = np.abs(offsets)
        return (distances >= self.offset_min) & (distances <= (self.offset_max or math.inf))

    @property
    def for_products(self) -> "Processing":
        """The processing of stacks and exports: without supergathers, which serve analysis."""
        return replace(self, supergather=1, supergather_inlines=0, offset_bin=0.0)

    def acts_like(self, other: "Processing") -> bool:
        """Whether both give the same gathers. The settings of a step that is off are idle."""
        return self is other or self._in_effect == other._in_effect

    @property
    def _in_effect(self) -> "Processing":
        is_idle = {
            "dip_filter": not self.dip_filter,
            "demultiple": not self.demultiple,
            "decon_gap": not self.decon_length,
            "azimuth_width": self.azimuth is None,
        }
        defaults = {name: getattr(Processing, name) for name in is_idle if is_idle[name]}
        return replace(self, **defaults)


def reading_steps(processing: Processing) -> Processing:
    """Only the steps of `read_retimed`, which come before the band-pass."""
    names = "killed", "undo_nmo", "decon_length", "decon_gap", "demultiple", "statics", "datum"
    sector = "azimuth", "azimuth_width"
    return Processing(**{name: getattr(processing, name) for name in (*names, *sector)})


def band_pass_only(processing: Processing) -> Processing:
    return Processing(low_cut=processing.low_cut, high_cut=processing.high_cut)


def without_demultiple(processing: Processing) -> Processing:
    return replace(processing, demultiple=Demultiple())

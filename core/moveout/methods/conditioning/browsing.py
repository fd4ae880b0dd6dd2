"""A shot, receiver or common-offset gather, with the processing that needs no geometry."""

from dataclasses import dataclass, replace

from moveout.base import Array, Axis, Gather
from moveout.base.plots import Picture, Plot, colours, gather_picture, levelled, vertical_lines
from moveout.files import SortedTraces
from moveout.methods.conditioning.frequencies import AmplitudeSpectrum, amplitude_spectrum
from moveout.methods.conditioning.killed import KilledTraces
from moveout.methods.conditioning.plots import traces_plot
from moveout.methods.conditioning.reading import kill_and_deconvolve
from moveout.methods.conditioning.settings import Processing
from moveout.methods.conditioning.steps import filter_and_gain


@dataclass(frozen=True, eq=False)
class BrowsedGather:
    """The gather at `keys.values[index]`, whose traces lie `across` and have `numbers` in the file.

    Of a huge gather only some are read, but `all_numbers` holds every one. `fullest` is the index
    of the gather with the most traces.
    """

    recorded: Gather
    across: Axis
    numbers: Array
    all_numbers: Array
    keys: Axis
    index: int
    fullest: int

    @classmethod
    def of(cls, gathers: SortedTraces, index: int) -> "BrowsedGather":
        """An index past the last gather gives the last."""
        index = min(index, gathers.keys.values.size - 1)
        shown, every = (
            1 + gathers.traces[rows(index)] for rows in (gathers.ordered_rows, gathers.rows)
        )
        return cls(*gathers.gather(index), shown, every, gathers.keys, index, gathers.fullest)

    def picture(self, processing: Processing, is_levelled: bool, clip: float) -> Picture:
        """The traces after the kills, deconvolution, band-pass and gains."""
        gather = filter_and_gain(self._cleaned(processing), processing)
        return gather_picture(levelled(gather) if is_levelled else gather, clip, self.across)

    def spectrum(self, processing: Processing) -> AmplitudeSpectrum:
        return amplitude_spectrum(self._cleaned(Processing(killed=processing.killed)), processing)

    def _cleaned(self, processing: Processing) -> Gather:
        gather = self.recorded
        traces = kill_and_deconvolve(gather.traces, self.numbers - 1, gather.time, processing)
        return replace(gather, traces=traces)


def browsed_plot(
    gather: BrowsedGather, picture: Picture, killed: KilledTraces, is_wiggle: bool = False
) -> Plot:
    """The traces, with a line down each killed one."""
    places = gather.across.values[killed.holds(gather.numbers - 1)]
    lines = vertical_lines(
        places, colours.DOUBT, 1.2, name="killed", label="Killed" * bool(places.size)
    )
    return traces_plot(picture, is_wiggle, has_bar=False).adding(lines)

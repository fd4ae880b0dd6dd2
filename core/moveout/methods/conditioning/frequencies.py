"""The amplitude spectrum of a gather, on which the band-pass is chosen."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import fft, ndimage

from moveout.base import Array, Drawable, Gather, Quantity, Unit, balance_traces, ratio
from moveout.base.plots import Curve, Plot, PlotAxis, colours, levelled, vertical_lines
from moveout.methods.conditioning.deconvolution import deconvolve
from moveout.methods.conditioning.settings import Processing, band_pass_only
from moveout.methods.conditioning.steps import filter_and_gain

_LOWEST_DB = -60.0
_SMOOTHING = 1 / 400
"""As a share of the Nyquist frequency: enough to steady the curve, and leave hum a spike."""


@dataclass(frozen=True, eq=False)
class AmplitudeSpectrum(Drawable):
    """A gather's amplitudes as `recorded` and once `filtered`, at `frequencies` in Hz.

    Each is in dB below its own peak. `band` holds the low and the high cut.
    """

    frequencies: Array
    recorded: Array
    filtered: Array
    band: tuple[float, float]

    def __repr__(self) -> str:
        return f"<AmplitudeSpectrum: strongest at {self.peak:.0f} Hz as recorded>"

    @property
    def peak(self) -> float:
        """The strongest frequency as recorded."""
        return float(self.frequencies[self.recorded.argmax()])

    def _description(self, unit: Unit) -> Plot:
        return amplitude_spectrum_plot(self)


def amplitude_spectrum(recorded: Gather, processing: Processing) -> AmplitudeSpectrum:
    """The mean spectrum of a gather, before and after the deconvolution and the band-pass."""
    time, traces = recorded.time, recorded.traces
    if processing.decon_length:
        traces = deconvolve(traces, time, processing.decon_gap, processing.decon_length)
    filtered = filter_and_gain(replace(recorded, traces=traces), band_pass_only(processing))
    frequencies = fft.rfftfreq(time.count, time.step)
    band = processing.low_cut, processing.high_cut
    return AmplitudeSpectrum(frequencies, _decibels(recorded), _decibels(filtered), band)


def _decibels(gather: Gather) -> Array:
    """Every trace and every time counts alike, or the first arrivals would be all that shows."""
    count = gather.time.count
    from_ends = np.minimum(np.arange(count), np.arange(count)[::-1])
    taper = np.sin(np.pi / 2 * np.clip(20 * (from_ends + 1) / count, 0, 1)) ** 2
    traces = balance_traces(levelled(gather).traces) * taper
    power = np.square(np.abs(fft.rfft(traces))).sum(axis=0)
    power = ndimage.gaussian_filter1d(power, _SMOOTHING * power.size)
    return np.asarray(10 * np.log10(ratio(power, power.max()).clip(1e-12)))


def amplitude_spectrum_plot(spectrum: AmplitudeSpectrum) -> Plot:
    """Both spectra, under the corners of the band-pass."""
    frequencies = spectrum.frequencies
    corners = [cut for cut in spectrum.band if cut]
    layers = [Curve(frequencies, spectrum.recorded, colours.NEUTRAL, 1.5, label="Recorded")]
    if not np.array_equal(spectrum.recorded, spectrum.filtered):
        layers.append(Curve(frequencies, spectrum.filtered, colours.PICK, 1.5, label="Filtered"))
    if corners:
        layers.append(vertical_lines(corners, colours.MUTE, 1.5, label="Band-pass"))
    return Plot(
        PlotAxis("Frequency", Quantity.FREQUENCY, (0, float(frequencies[-1]))),
        PlotAxis("Amplitude (dB)", extent=(_LOWEST_DB, 3)),
        layers,
        runs_down=False,
    )

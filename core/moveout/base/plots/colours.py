"""Every colour of every plot, as #rrggbb or #rrggbbaa, chosen to read on both themes and paper."""

from functools import cache

import numpy as np

from moveout.base.arrays import Array

PICK = "#f5891f"
AUTOMATIC = "#2f9fd8"
DOUBT = "#f0353f"
TRIAL = "#00b8d4"
PREVIOUS = "#ff7ac6"
NEXT = "#7fd4ff"
GUIDE = "#c9a227"
MUTE = "#22b573"
IMPLIED = "#ff5ce1"
NEUTRAL = "#8a8f98"
ON_SPECTRUM = "#ffffff"
OUTLINE = "#101010"
GROUND = "#a06a32"
WELL = "#ff8fa3"
CONTOUR, DARK_CONTOUR = "#ffffff70", "#00000058"
LABEL_GROUND = "#000000a0"
VERDICTS = {"pass": "#8fd9a8", "caution": "#f0b429", "fail": "#ff8a8a"}
"""Grounds for black text."""
_SERIES = AUTOMATIC, PICK, MUTE, DOUBT, "#a064e0", GUIDE, PREVIOUS, TRIAL

GREYS, COHERENCE, SIGNED, VELOCITY = "greys", "coherence", "signed", "velocity"
VEIL, FADING, INK, CHANGE = "veil", "fading", "ink", "change"
SEQUENCE = "sequence"
"""For curves that are coloured in order. Unlike COHERENCE, the user cannot choose another."""
# Evenly spaced stops, from the lowest value to the highest.
_COLOUR_MAPS = {
    GREYS: "ffffff 000000",  # Positive amplitudes are black, as on paper.
    # Viridis, by Smith, van der Walt and Firing (CC0).
    COHERENCE: (
        "440154 471063 481f70 472c7a 443983 3f4688 3b518b 355d8d 31688e 2c718e 287c8e 24858e "
        "21908c 1e9a8a 20a386 27ad80 35b779 47c06e 5cc862 74d054 8ed644 aadc31 c7e020 e3e418 fde725"
    ),
    # Slow is red and fast is blue, as in SIGNED. No stop is too pale for a white line.
    VELOCITY: "a50f15 d7402b ee7f30 e2b13c a5bd56 56b184 2f98b5 2c6cb8 283593",
    # Sampled from Peter Kovesi's CET-D1 (CC BY 4.0).
    SIGNED: (
        "2151db 445cdd 5c68df 6f74e1 8181e3 918fe6 9f9be7 aea9e9 bcb7eb c9c4ec d6d3ee e2e0ef "
        "ede7e9 f1ddd9 f1cec5 f0bdb1 eead9d eb9c89 e78b76 e27b63 dd6a51 d6573e cf442d c82c1b c00206"
    ),
    VEIL: "b9bbc000 b9bbc0cd",  # A thin grey would turn yellows and greens to olive.
    INK: "ffffff70 ffffff30 80808000 00000058 000000b0",  # As GREYS, but clear at zero.
    FADING: "3584e4e6 3584e473 94669800 e5484d73 e5484de6",  # As SIGNED, but clear at zero.
    "polarity": "2151db ffffff c00206",
    # Magma, by Smith and van der Walt (CC0).
    "magma": (
        "000004 100b2d 2c115f 51127c 721f81 932b80 b73779 d8456c f1605d fc8961 feb078 fed799 fcfdbf"
    ),
    "rainbow": "1a1464 1f4fd0 1aa7d8 2fbf6b c8d62b f79a1e d7261e",
    "dark greys": "000000 e0e0e0",
    "red to blue": "8c0d25 c13639 e08a68 c4bcbc 6eaed2 2f79b5 0f437b",
}
_COLOUR_MAPS[SEQUENCE] = _COLOUR_MAPS[COHERENCE]
# For a change of velocity: slower is red and faster is blue.
_COLOUR_MAPS[CHANGE] = " ".join(reversed(_COLOUR_MAPS[SIGNED].split()))


def series(index: int) -> str:
    """The colour of one of several like things, such as horizons."""
    return _SERIES[index % len(_SERIES)]


@cache
def lookup_table(colour_map: str) -> Array:
    """A colour map's bytes, `[256, rgba]`."""
    stops = np.array([[*bytes.fromhex(f"{one}ff")[:4]] for one in _COLOUR_MAPS[colour_map].split()])
    known, wanted = np.linspace(0, 1, len(stops)), np.linspace(0, 1, 256)
    channels = [np.interp(wanted, known, channel) for channel in stops.T]
    return np.column_stack(channels).round().astype(np.uint8)


def colour_at(colour_map: str, share: float) -> str:
    """The colour that lies this share of the way along a colour map."""
    return "#" + lookup_table(colour_map)[round(255 * min(max(share, 0), 1))].tobytes().hex()

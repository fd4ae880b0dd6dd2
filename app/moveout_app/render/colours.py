"""Colours of the overlays, chosen to read on both themes, and the perceptual colour maps."""

from functools import cache

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QPen

from moveout.base import Array

PICK = "#f5891f"
AUTOMATIC = "#2f9fd8"
DOUBT = "#f0353f"
TRIAL = "#00b8d4"
PREVIOUS = "#ff7ac6"
NEXT = "#7fd4ff"
GUIDE = "#c9a227"
MUTE = "#22b573"
NEUTRAL = "#8a8f98"
ON_SPECTRUM = "#ffffff"
OUTLINE = "#101010"

GREYS, COHERENCE, SIGNED, VELOCITY = "greys", "viridis", "CET-D1", "plasma"


def density() -> float:
    screen = QGuiApplication.primaryScreen()
    return screen.devicePixelRatio() if screen else 1.0


def pen(colour: str, width: float = 1, dashed: bool = False) -> QPen:
    """A plot's pens count the device's pixels, of which a dense screen has more to each of ours."""
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return pg.mkPen(colour, width=width * density(), style=style)


@cache
def lookup_table(name: str) -> Array:
    """Colours `[256, rgb]`. Positive amplitudes are black, as on paper."""
    if name == GREYS:
        return np.repeat(np.arange(255, -1, -1, dtype=np.uint8)[:, None], 3, axis=1)
    return pg.colormap.get(name).getLookupTable(nPts=256, alpha=False)

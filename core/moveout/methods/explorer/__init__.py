"""The singular vectors of a line or of a typed geometry, and what is shown of them."""

from moveout.methods.explorer.design import Design, DesignSystem
from moveout.methods.explorer.eigensystem import Eigensystem, LineSystem
from moveout.methods.explorer.exhibits import DISTANCE, Exhibit, Graph, Spectrum, spectrum_of

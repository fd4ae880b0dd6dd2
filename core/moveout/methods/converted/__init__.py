"""The search for PSSP waves: converted to shear at the sea floor, and back on the way up."""

from moveout.methods.converted.plots import conversion_plot, locus_plots, search_figure
from moveout.methods.converted.seabed import INCIDENCE_ANGLES, Seabed, describe_offsets
from moveout.methods.converted.search import ConvertedSearch, recorded_offset
from moveout.methods.converted.session import (
    ConvertedSession,
    converted_seabed,
    converted_velocity,
    seabed_settings,
)
from moveout.methods.converted.settings import ConvertedSettings

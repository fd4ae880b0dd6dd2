"""The search for PSSP waves: converted to shear at the sea floor, and back on the way up."""

from moveout.methods.converted.layers import completed
from moveout.methods.converted.seabed import ANGLES, Seabed, angle_ticks
from moveout.methods.converted.search import Search, describe_offsets, recorded_offset, search_locus
from moveout.methods.converted.settings import ConvertedSettings
from moveout.methods.converted.trial import trial_gathers, trial_stack

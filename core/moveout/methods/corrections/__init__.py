"""Taking an anomaly's delays out of the prestack data."""

from moveout.methods.corrections.comparison import (
    DYNAMIC,
    STATIC,
    UNCORRECTED,
    VERSIONS,
    Repicked,
    depth_of,
)
from moveout.methods.corrections.delays import CorrectedSurvey, Correction, correct, write_corrected

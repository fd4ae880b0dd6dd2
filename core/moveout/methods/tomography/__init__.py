"""Velocity from beam stacks, after Biondi, "Beam-stack and interval velocity"."""

from moveout.methods.tomography.candidates import find_candidates
from moveout.methods.tomography.files import write_tomography
from moveout.methods.tomography.fit import ANOMALY, BACKGROUND, FOCUS, START, Fit, begin, iterate
from moveout.methods.tomography.result import Tomography, converge
from moveout.methods.tomography.settings import (
    FOCUS_ASSUMPTION,
    START_TITLES,
    Start,
    TomographySettings,
)
from moveout.methods.tomography.starts import chosen_start, start_from_picks

"""The parabolic Radon transform, and the multiples that it models."""

from moveout.methods.radon.curvatures import MIN_RADON_OFFSETS, can_demultiple
from moveout.methods.radon.settings import Demultiple
from moveout.methods.radon.transform import Radon, parabolic_radon

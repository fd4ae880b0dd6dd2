"""Residual moveout on depth image gathers, and the rounds of tomography that remove it."""

from moveout.methods.residual_moveout.session import ResidualMoveoutSession
from moveout.methods.residual_moveout.settings import ResidualSettings

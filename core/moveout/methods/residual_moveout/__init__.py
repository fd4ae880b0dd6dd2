"""Residual moveout on depth image gathers, and the rounds of tomography that remove it."""

from moveout.methods.residual_moveout.picks import ResidualMoveout
from moveout.methods.residual_moveout.plots import (
    gathers_along_line,
    residual_gather_plots,
    residual_section_plot,
)
from moveout.methods.residual_moveout.rounds import Rounds, RoundWatcher
from moveout.methods.residual_moveout.session import ResidualMoveoutSession, watched_rounds
from moveout.methods.residual_moveout.settings import ResidualPick, ResidualSettings

"""Plots as data, which the window draws on the screen and the commands on paper."""

from moveout.base.plots.pictures import (
    Picture,
    Range,
    gather_picture,
    last_event,
    levelled_panel,
    signed_picture,
)

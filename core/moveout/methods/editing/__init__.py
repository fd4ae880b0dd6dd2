"""Edits of many picks at once, each with an account of what it would do."""

from moveout.methods.editing.edits import EditedPicks, edit_picks, impossibilities
from moveout.methods.editing.peaks import Traces
from moveout.methods.editing.plots import interval_plot
from moveout.methods.editing.session import EditingSession, constrained_dix_overlay, traces_of
from moveout.methods.editing.settings import EDITS, EditKind, EditSettings

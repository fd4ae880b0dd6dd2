"""The list of methods."""

from moveout.methods.amplitudes import AmplitudesSession
from moveout.methods.base_map import BaseMapSession
from moveout.methods.beam import BeamSession
from moveout.methods.comparison import ComparisonSession
from moveout.methods.converted import ConvertedSession
from moveout.methods.corrections import CorrectionsSession
from moveout.methods.demultiple import DemultipleSession
from moveout.methods.depth_conversion import DepthConversionSession
from moveout.methods.editing import EditingSession
from moveout.methods.explorer import ExplorerSession
from moveout.methods.field import FieldSession
from moveout.methods.lmo import LmoSession
from moveout.methods.residual_moveout import ResidualMoveoutSession
from moveout.methods.statics import StaticsSession
from moveout.methods.taup import TaupSession


class Methods(
    BaseMapSession,
    ComparisonSession,
    DepthConversionSession,
    FieldSession,
    EditingSession,
    ExplorerSession,
    ResidualMoveoutSession,
    TaupSession,
    ConvertedSession,
    CorrectionsSession,
    StaticsSession,
    LmoSession,
    AmplitudesSession,
    BeamSession,
    DemultipleSession,
):
    """Every method's part of `Session`. A method stands before those that it builds on."""

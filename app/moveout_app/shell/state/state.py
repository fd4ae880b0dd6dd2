"""Everything that the panes draw."""

from dataclasses import dataclass, field
from enum import Enum

from moveout.base import Unit
from moveout.earth import Horizon, Knot, Pick, Picks, VelocityFunction
from moveout.files import Survey
from moveout.methods.lmo.settings import Focus
from moveout.methods.picking.automatic import DEFAULT_CORRIDOR
from moveout.session.work import Work


class GatherTool(Enum):
    """What the pointer does on the gather. A mute's value names its field in `Processing`."""

    PICK = "pick"
    TOP_MUTE = "top_mute"
    BOTTOM_MUTE = "bottom_mute"


class CurveTool(Enum):
    """What a drag does on the horizon velocity analysis."""

    REDRAW = "Redraw"
    EXCLUDE = "Exclude"
    INCLUDE = "Include"


@dataclass(frozen=True)
class MutePoint:
    tool: GatherTool
    cmp: int
    offset: float
    time: float


Selectable = Pick | Focus | MutePoint | Knot
"""What a click takes in hand, and Del deletes."""


@dataclass(frozen=True)
class View:
    """How things are shown and which tools are in hand. It is outside undo, and outlives a line.

    `clip` is the quantile of amplitude drawn at full ink; `panel_clip`, the share of a spectrum's
    peak drawn at full colour.
    """

    wiggle: bool = False
    level: bool = True
    clip: float = 0.99
    slowness_axis: bool = False
    normalise: bool = False
    contours: bool = False
    panel_clip: float = 1.0
    snap: bool = True
    step: int = 1
    corridor: float = DEFAULT_CORRIDOR
    gather_tool: GatherTool = GatherTool.PICK
    curve_tool: CurveTool = CurveTool.REDRAW
    follow_on_click: bool = True


@dataclass(frozen=True)
class State:
    survey: Survey
    work: Work
    cmp: int
    view: View = field(default_factory=View)
    selected: Selectable | None = None
    horizon_name: str = ""
    guide: Picks | None = None

    @property
    def unit(self) -> Unit:
        return self.survey.unit

    @property
    def is_levelled(self) -> bool:
        """Gathers are levelled for display only while no gain is set, which that would hide."""
        processing = self.work.processing
        return self.view.level and not (processing.agc or processing.time_power)

    @property
    def function(self) -> VelocityFunction:
        """The picks of the current CMP."""
        return self.work.picks.own(self.cmp)

    @property
    def position(self) -> float:
        """The current CMP's distance along the line."""
        return float(self.survey.position_of(self.cmp))

    def cmp_after(self, steps: int) -> int:
        """A step is the chosen increment, which counts CMPs and so passes gaps in their numbers."""
        cmps = self.survey.cmps
        index = int(cmps.searchsorted(self.cmp)) + steps * self.view.step
        return int(cmps[min(max(index, 0), cmps.size - 1)])

    @property
    def selected_pick(self) -> Pick | None:
        return next((pick for pick in self.function if pick == self.selected), None)

    @property
    def horizon(self) -> Horizon | None:
        """The chosen horizon, or failing that the first."""
        named = (one for one in self.work.horizons if one.name == self.horizon_name)
        return next(named, next(iter(self.work.horizons), None))

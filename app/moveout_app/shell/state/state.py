"""Everything that the panes draw."""

from dataclasses import dataclass, field
from enum import Enum

from moveout.base import FRACTION, Settings, Unit, setting
from moveout.earth import Horizon, Pick, Picks, VelocityFunction
from moveout.files import Survey
from moveout.methods.field import Region
from moveout.session import Session, Work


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


@dataclass(frozen=True)
class View(Settings, title="Display"):
    """How things are shown and which tools are in hand. It is outside undo, and outlives a line."""

    # fmt: off
    clip: float = setting(
        0.99, "Trace clip", "The percentile of amplitude that is drawn at full ink.", FRACTION,
        within=(0.5, 1),
    )
    panel_clip: float = setting(
        1.0, "Panel clip", "The share of the spectrum's peak that is drawn at full colour.",
        FRACTION, within=(0.01, 1), step=10,
    )
    wiggle: bool = setting(False, "Wiggles", "Draw traces as wiggles (W).")
    level: bool = setting(
        True, "Level traces", "Even out their decay, for display only, while no gain is set (L)."
    )
    contours: bool = setting(False, "Contours", "At 30, 50, 70 and 90% of full colour.")
    slowness_axis: bool = setting(False, "Slowness", "Scan evenly in slowness, on a slowness axis.")
    normalise: bool = setting(
        False, "Scale each time", "Bring up the spectrum's weak, deep events (N)."
    )
    step: int = setting(1, "Step", "How many CMPs ← and → move by.", above=0, form_max=9999)
    # fmt: on
    snap: bool = True
    hidden_overlays: frozenset[str] = frozenset()
    gather_tool: GatherTool = GatherTool.PICK
    curve_tool: CurveTool = CurveTool.REDRAW
    follow_on_click: bool = True


@dataclass(frozen=True)
class State:
    survey: Survey
    work: Work
    cmp: int
    view: View = field(default_factory=View)
    selected: object = None
    """The point that a click has taken in hand, and that Del deletes."""
    horizon_name: str = ""
    region: Region | None = None
    """The part of the velocity field that an edit acts on. With none, it acts on the whole."""
    preview: Picks | None = None
    """The velocity field as an edit would leave it, which the section shows until it is made."""

    @property
    def session(self) -> Session:
        """A new session on this work, to ask for jobs or to make an edit in."""
        return Session(self.survey, self.work)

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

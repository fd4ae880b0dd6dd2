"""Everything that the panes draw."""

from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property

import numpy as np

from moveout.base import FRACTION, Array, GridLine, LineKind, Settings, Unit, setting
from moveout.earth import Horizon, Pick, Picks, VelocityFunction
from moveout.files import Survey
from moveout.methods.field import Region
from moveout.methods.picking import spaced_cmps
from moveout.session import Session, Work, carry_work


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
    along: LineKind = "inline"
    """Which way the sections of a 3-D survey run, and ← and → step."""

    @property
    def crossing(self) -> LineKind:
        return "crossline" if self.along == "inline" else "inline"


@dataclass(frozen=True)
class State:
    """`survey` is a 2-D line, a 3-D survey, or one inline or crossline that was chosen from one."""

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

    @property
    def is_area(self) -> bool:
        """True while the work is on the whole of a 3-D survey."""
        return self.survey.grid.is_area

    @property
    def is_3d(self) -> bool:
        """True on a 3-D survey, and on a line that was chosen from one."""
        return self.survey.whole.grid.is_area

    @property
    def bin(self) -> int:
        """The current CMP as the whole survey numbers it."""
        return int(self.survey.bin_of(self.cmp))

    @property
    def line(self) -> GridLine | None:
        """The inline or crossline that sections show. A 2-D line is neither."""
        if self.is_area:
            return self.survey.grid.line_through(self.cmp, self.view.along)
        return self.survey.line

    @property
    def section_survey(self) -> Survey:
        """The traces of that line."""
        return self.survey.on_line(self.line) if self.is_area else self.survey

    def on(self, line: GridLine | None) -> "State":
        """The same work on one line of a 3-D survey; or with None, on the whole of it."""
        if line == self.survey.line or self.survey.problem:
            return self
        survey = self.survey.on_line(line)
        work = carry_work(self.work, self.survey, survey).value
        cmp = survey.nearest_cmp(survey.cmp_of_bin(self.bin))
        return State(survey, work, cmp, self.view)

    @property
    def section(self) -> "State":
        """What sections are made from: this state on its `line`."""
        return self._other if self.is_area else self

    @property
    def whole(self) -> "State":
        """This state on the whole survey, which is what the map shows and a project stores."""
        return self._other if self.survey.line else self

    @cached_property
    def _other(self) -> "State":
        return self.on(self.line if self.is_area else None)

    def with_picks(self, picks: Picks) -> "State":
        return replace(self, work=replace(self.work, picks=picks))

    def titled(self, section: str) -> str:
        """A section's title, which in 3-D names its line."""
        return f"{section}, {self.line}" if self.line else section

    def on_section(self, picks: Picks) -> Picks:
        """The functions that were picked on the section's own line, by their places across it."""
        if not self.is_area:
            return picks
        own = (cmp for cmp in self.cmps_along().tolist() if cmp in picks)
        return Picks((self.across(cmp), picks[cmp]) for cmp in own)

    def across(self, cmp: int) -> int:
        """Where a CMP lies across a section: at its crossline on an inline, and the reverse."""
        return int(self.section_survey.cmp_of_bin(cmp)) if self.is_area else cmp

    def cmp_across(self, place: float) -> int:
        """The inverse of `across`: the section's CMP that is nearest to a place."""
        nearest = self.section_survey.nearest_cmp(place)
        return int(self.section_survey.bin_of(nearest)) if self.is_area else nearest

    def cmps_along(self, is_crossing: bool = False) -> Array:
        """The CMPs of the section; or on a 3-D survey, of the line that crosses it here."""
        if not self.is_area:
            return np.array([self.cmp]) if is_crossing else self.survey.cmps
        if is_crossing:
            crossing = self.survey.grid.line_through(self.cmp, self.view.crossing)
            return self.survey.cmps_on(crossing)
        return np.asarray(self.section_survey.bin_of(self.section_survey.cmps))

    @property
    def analysis_step(self) -> int | None:
        """How many CMPs apart the user wants functions; or None, to leave that to the picker."""
        return self.view.step if self.view.step > 1 else None

    @property
    def analysis_grid(self) -> list[int]:
        return spaced_cmps(self.survey, self.work.processing, self.analysis_step)

    def cmp_after(self, steps: int, is_crossing: bool = False) -> int:
        """A step is the chosen increment, which counts CMPs and so passes gaps in their numbers."""
        cmps = self.cmps_along(is_crossing)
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

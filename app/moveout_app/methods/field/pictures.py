"""The jobs that make a velocity section ready to draw."""

from dataclasses import dataclass
from typing import NamedTuple

from moveout.base import Job, Panel, job
from moveout.base.plots import Picture, Points, Range, amplitude_picture, levelled_panel
from moveout.methods.field import (
    PickTable,
    Region,
    SectionKind,
    changed_picks,
    contoured,
    on_section_axes,
    sample_depths,
    section_picture,
)
from moveout.session import Session
from moveout_app.shell.state.state import State


class SectionChoice(NamedTuple):
    kind: SectionKind
    in_depth: bool
    has_contours: bool


@dataclass(frozen=True, eq=False)
class Section:
    """A picture with its picks, the `depths` of its times if in depth, and a preview's marks."""

    picture: Picture
    table: PickTable
    depths: Panel | None
    changes: tuple[Points, ...]
    selected_count: int


def section_job(state: State, choice: SectionChoice) -> Job[Section]:
    """That of the previewed field, if there is one, in the colours of the field itself."""

    def picture_of(line: Session, levels: Job | Range | None) -> Job[Picture]:
        panel = line.velocity_section.job(kind=choice.kind, in_depth=choice.in_depth)
        return job(section_picture, panel, levels)

    line, picture = _previewed(state), picture_of(state.section.session, _levels(state, choice))
    picks = state.on_section(state.preview or state.work.picks)
    depths = sample_depths(line) if choice.in_depth else None
    changes = None
    if state.preview is not None:
        picture = picture_of(line, picture.part("levels"))
        changes = job(
            changed_picks, *map(state.on_section, (state.work.picks, state.preview)), depths
        )
    if choice.has_contours:
        picture = job(contoured, picture, state.unit)
    selected = state.region and job(_count, state.region, job(PickTable.of, state.work.picks))
    table = job(PickTable.of, picks)
    return job(Section, picture, table, depths, changes or (), selected or 0)


def stack_job(state: State, in_depth: bool) -> Job[Picture]:
    line = _previewed(state)
    stack = job(levelled_panel, line.stack.job()) if state.is_levelled else line.stack.job()
    return job(amplitude_picture, on_section_axes(line, stack, in_depth), state.view.clip)


def _previewed(state: State) -> Session:
    return (state.with_picks(state.preview) if state.preview else state).section.session


def _levels(state: State, choice: SectionChoice) -> Job[Range] | None:
    """Every line of a 3-D survey shows its stacking velocity in the same colours."""
    if state.is_area and choice.kind == "stacking":
        return job(_velocity_range, job(PickTable.of, state.work.picks))
    return None


def _velocity_range(table: PickTable) -> Range:
    return 0.99 * float(table.velocities.min()), 1.01 * float(table.velocities.max())


def _count(region: Region, table: PickTable) -> int:
    return int(region.contains(table.cmps, table.times).sum())

"""The jobs behind the Correct workspace.

A corrected line keeps the gathers that it has read, so each job makes its own and lets it go.
"""

import math
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from moveout.base import Array, Job, Panel, Progress, job
from moveout.base.plots import Picture, pictures
from moveout.earth import Horizon, Picks, Statics
from moveout.files import SortedTraces, Survey, write_statics
from moveout.methods.conditioning import Processing
from moveout.methods.corrections import (
    UNCORRECTED,
    VERSIONS,
    CorrectedSurvey,
    Repicked,
    write_corrected,
)
from moveout.methods.corrections import comparison as proof
from moveout.methods.horizons import current_horizon
from moveout.methods.inversion import Inversion, Model
from moveout.methods.picking import stacking_picks
from moveout.methods.statics import ResidualStatics, residual_statics
from moveout.session import Session, Work
from moveout_app.methods.stacking import jobs as recipes
from moveout_app.shell.state.state import State

Gate = tuple[float | None, float | None]


class Version(NamedTuple):
    """What a corrected line is made from. `above` names the horizon that the layers end at."""

    survey: Survey
    processing: Processing
    name: str
    inversion: Inversion | None
    above: str

    def line(self) -> CorrectedSurvey:
        if not self.inversion:
            return CorrectedSurvey(self.survey, None, self.processing)
        depth = proof.depth_of(self.inversion, self.above)
        return proof.version(self.survey, self.processing, self.name, self.inversion, depth)


class Shown(NamedTuple):
    """One version's picture, with its offset or its picks if it has them."""

    picture: Picture
    offset: float = math.nan
    repicked: Repicked | None = None


def far_offset(survey: Survey) -> float:
    """The offset to compare at first: static and dynamic corrections differ most at far ones."""
    offsets = survey.geometry.offsets
    return float(offsets[np.abs(np.abs(offsets) - 0.8 * survey.cable).argmin()])


def version(state: State, name: str, above: str) -> Job:
    given = (None, "") if name == UNCORRECTED else (recipes.inversion(state), above)
    return job(Version, state.survey, state.work.processing, name, *given)


def offset_sections(state: State, above: str, offset: float) -> Job:
    by_offset = recipes.sorting(state.survey, "offset")
    index = job(_nearest_offset, by_offset, offset)
    sections = (job(_offset_section, version(state, n, above), by_offset, index) for n in VERSIONS)
    return job(_on_one_scale, state.view.clip, state.is_levelled, *sections)


def _nearest_offset(by_offset: SortedTraces, offset: float) -> int:
    return by_offset.keys.nearest(offset)


def _offset_section(of: Version, by_offset: SortedTraces, index: int, progress: Progress) -> Shown:
    section = proof.offset_section(of.line(), by_offset, index, progress)
    return Shown(pictures.signed_picture(section), float(by_offset.keys.values[index]))


def stacks(state: State, above: str) -> Job:
    picks = stacking_picks(state.session)
    sections = (job(_stack, version(state, name, above), picks) for name in VERSIONS)
    return job(_on_one_scale, state.view.clip, state.is_levelled, *sections)


def _stack(of: Version, picks: Picks, progress: Progress) -> Shown:
    return Shown(pictures.signed_picture(proof.corrected_stack(of.line(), picks, progress)))


def _on_one_scale(clip: float, is_levelled: bool, *versions: Shown) -> tuple[Shown, ...]:
    """One gain and one clip, so that a stronger event looks stronger."""
    panels = [one.picture.panel for one in versions]
    if is_levelled:
        panels = _levelled_alike(panels)
    drawn = [pictures.amplitude_picture(panel, clip) for panel in panels]
    return tuple(
        one._replace(picture=replace(picture, levels=drawn[0].levels))
        for one, picture in zip(versions, drawn, strict=True)
    )


def _levelled_alike(panels: list[Panel]) -> list[Panel]:
    together = replace(panels[0].across, values=np.concatenate([p.across.values for p in panels]))
    values = np.concatenate([panel.values for panel in panels])
    whole = pictures.levelled_panel(replace(panels[0], values=values, across=together))
    parts = np.split(whole.values, len(panels))
    return [replace(panels[0], values=part, name=whole.name) for part in parts]


def analyses(state: State, above: str, horizon: Horizon, supergather: int) -> Job:
    current = current_horizon(state.session, horizon.name)
    found = (job(_analysis, version(state, n, above), current, supergather) for n in VERSIONS)
    return job(_together, *found)


def _analysis(of: Version, horizon: Horizon, supergather: int, progress: Progress) -> Shown:
    repicked = proof.repick(of.line(), horizon, supergather, progress)
    picture = pictures.signed_picture(repicked.analysis)
    return Shown(replace(picture, levels=(0, 1)), repicked=repicked)


def _together(*versions: Shown) -> tuple[Shown, ...]:
    return versions


def corrected_file(path: Path, of: Version, inputs: tuple[Path, ...], progress: Progress) -> None:
    write_corrected(path, of.line(), inputs, progress=progress)


def statics(state: State, gate: Gate) -> Job:
    """Statics already removed do not enter, so that removing them does not start another search."""
    processing = replace(state.work.processing, statics=Statics())
    picks = stacking_picks(Session(state.survey, replace(state.work, processing=processing)))
    return job(_statics, state.survey, picks, processing, gate)


def _statics(
    survey: Survey, picks: Picks, processing: Processing, gate: Gate, progress: Progress
) -> ResidualStatics:
    found = residual_statics(
        survey, picks, processing, gate=gate, max_shift=None, progress=progress
    )
    _ = found.short  # Split here, off the GUI thread.
    return found


def statics_file(
    path: Path, survey: Survey, found: ResidualStatics, inputs: tuple[Path, ...]
) -> None:
    write_statics(path, survey, found.total, found.short, inputs)


def vertical_delay(state: State, above: str) -> Job:
    return job(_vertical_delay, recipes.inversion(state), above)


def _vertical_delay(inversion: Inversion, above: str) -> tuple[Array, Array]:
    model = Model.of(inversion)
    return model.y, model.vertical_delay(proof.depth_of(inversion, above))


def work_with(state: State, removed: Statics) -> Job:
    """The work before and after, by which to tell whether the user has edited it meanwhile."""
    return job(_work_with, state.survey, state.work, removed)


def _work_with(
    survey: Survey, work: Work, removed: Statics, progress: Progress
) -> tuple[Work, Work]:
    line = Session(survey, work, progress=progress)
    line.set("processing", statics=removed)
    line.update_horizons()
    return work, line.work

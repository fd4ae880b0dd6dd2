"""Which chapters a work calls for, and writing them to a file."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from datetime import datetime
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from moveout import Cancelled, MoveoutError, Project, Work, save_project
from moveout.base import Cache, Progress, part, silent
from moveout.files import write_text
from moveout.methods.depth_model import ModelSource
from moveout.session import SUFFIX
from moveout_app.cli.calls import call
from moveout_app.methods.amplitudes.chapter import amplitudes
from moveout_app.methods.corrections.chapter import corrections
from moveout_app.methods.horizons import chapter as horizons
from moveout_app.methods.inversion import chapter as inversion
from moveout_app.methods.lmo.chapter import lmo_chapter
from moveout_app.methods.migration.chapter import depth_image
from moveout_app.methods.tomography import chapter as tomography
from moveout_app.report import line_chapters
from moveout_app.report.blocks import Attachment, Block, Chapter, Commands, Doubts, Table
from moveout_app.report.draft import Draft
from moveout_app.report.markup import as_html
from moveout_app.report.settings import every_setting
from moveout_app.shell.state.state import State


class Part(NamedTuple):
    """A chapter, for a work that `holds` what it needs. If not, the report says what it `lacks`."""

    key: str
    title: str
    write: Callable[[Draft], Iterator[Block]]
    holds: Callable[[Work], object] = bool
    lacks: str = ""
    cost: float = 1


def _has_horizons(work: Work) -> bool:
    return bool(work.horizons)


def _has_model(work: Work) -> bool:
    return bool(work.picks or work.horizons or work.layers.source is not ModelSource.PICKS)


_NO_HORIZONS = "No horizon was followed."
PARTS = (
    Part("line", "The line", line_chapters.the_line, cost=0.1),
    Part("velocities", "Stacking velocities", line_chapters.velocities),
    Part("foci", "LMO", lmo_chapter, lambda work: work.lmo.foci, "No foci were picked."),
    Part("horizons", "Horizons", horizons.horizons, _has_horizons, _NO_HORIZONS),
    Part("model", "The anomaly", inversion.model, _has_horizons, _NO_HORIZONS),
    Part("trust", "How far to trust it", inversion.trust, _has_horizons, _NO_HORIZONS),
    Part(
        "corrections", "Before and after correction", corrections,
        _has_horizons, _NO_HORIZONS, cost=4,
    ),
    Part(
        "tomography", "Tomography", tomography.tomography,
        lambda work: work.tomography.kept, "No model was kept.",
    ),
    Part(
        "image", "The depth image", depth_image,
        _has_model, "No velocities were picked, and no model was chosen.", cost=6,
    ),
    Part(
        "amplitudes", "Amplitudes", amplitudes,
        lambda work: work.amplitudes.reflectors, "No reflector was picked for them.",
    ),
    Part("settings", "Every setting", every_setting, cost=0.1),
    Part("picks", "Every pick", line_chapters.every_pick, cost=0.1),
)  # fmt: skip
_NEVER_DRAWN = "Beam stacks, τ–p, converted waves, the SVD", "A project holds no result of these."


def write_report(
    path: Path,
    state: State,
    results: Cache,
    skipped: Collection[str] = (),
    inputs: Iterable[Path] = (),
    progress: Progress = silent,
) -> list[str]:
    """`skipped` holds keys of `PARTS`. It returns why any chapter could not be finished."""
    draft = Draft(state, results, progress)
    reasons = {one: _reason_to_omit(one, state.work, skipped) for one in PARTS}
    parts = [one for one in PARTS if not reasons[one]]
    chapters, failures, done, whole = [], [], 0.0, sum(one.cost for one in parts)
    for one in parts:
        draft.progress = part(progress, done / whole, (done + one.cost) / whole)
        chapters.append(Chapter(one.title))
        try:
            for block in one.write(draft):
                chapters[-1].blocks.append(block)
        except Cancelled:
            raise
        except MoveoutError as error:
            chapters[-1].blocks.append(Doubts([f"This could not be finished. {error}"]))
            failures.append(f"{one.title}: {error}")
            reasons[one] = f"It could not be finished. {error}"
        done += one.cost
    chapters.append(
        Chapter("To reproduce this report", [*_reproduction(draft, path.stem, skipped)])
    )
    summary = Chapter("Summary", [Table((), [*draft.findings.items()]), _left_out(reasons)])
    byline = (
        f"Made with Moveout {version('moveout')} on {datetime.now().astimezone():%Y-%m-%d %H:%M %Z}"
    )
    page = as_html(f"Velocity analysis of {state.survey.name}", byline, summary, chapters)
    progress(1.0)
    write_text(path, page, (*inputs, *state.survey.inputs))
    return failures


def _reason_to_omit(one: Part, work: Work, skipped: Collection[str]) -> str:
    return one.lacks if not one.holds(work) else "Skipped on request." * (one.key in skipped)


def _left_out(reasons: dict[Part, str]) -> Table:
    rows = [
        (", ".join(one.title for one in PARTS if reasons[one] == reason), reason)
        for reason in dict.fromkeys(filter(None, reasons.values()))
    ]
    return Table((), [*rows, _NEVER_DRAWN], "Left out")


def _reproduction(draft: Draft, stem: str, skipped: Collection[str]) -> Iterator[Block]:
    project = Path(stem + SUFFIX)
    yield (
        f"This file holds the project, with every pick and setting. Save it beside "
        f"{draft.state.survey.name}. The first command makes the report again, and the others its "
        "results one by one. An output that ends in .npz holds the numbers."
    )
    yield Attachment(project.name, _portable_project(draft.state))
    lines = [call("report", skip=[*skipped]).text(project, f"{stem}-again.html")]
    lines += [one.text(project, f"{k}-{one.name}.png") for k, one in enumerate(draft.calls, 1)]
    yield Commands(lines)


def _portable_project(state: State) -> bytes:
    """It looks for its data beside itself."""
    project = Project.of(state.survey, state.work, state.cmp)
    with TemporaryDirectory() as name:
        folder, table = Path(name), project.options.table
        paths = tuple(folder / path.name for path in project.paths)
        options = replace(project.options, table=table and folder / table.name)
        save_project(saved := folder / SUFFIX, replace(project, paths=paths, options=options))
        return saved.read_bytes()

"""`migrate`: the depth image of a line, of one shot, or of one place before the stack."""

from pathlib import Path

import numpy as np

from moveout.base import Panel, counted, require
from moveout.files import write_depth_section
from moveout.methods.migration import (
    GatherKind,
    ImagingSettings,
    Migration,
    gained,
    growing_stack,
    image_gather,
    invert_shot,
    plan_migration,
    suggested_agc,
)
from moveout_app.cli import values
from moveout_app.cli.flags import Flag, Flags, choice, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, FIGURES, SEGY, kind_of, write_arrays
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.shared_flags import LINE, SCHEDULER, SETTINGS, VELOCITY, output_flag
from moveout_app.cli.terminal import progress_bar
from moveout_app.methods.depth_model.figures import draw_depth
from moveout_app.methods.depth_model.model_flag import chosen_model, describe_model


@takes(
    LINE, output_flag(".npz; SEG-Y in depth, .sgy"), VELOCITY,
    Flag("--shot-at", float, "DISTANCE", "Only the nearest shot: its beta and beta1."),
    Flag("--gather-at", float, "DISTANCE", "Only the common-image gather here, and its flatness."),
    choice("--gather-by", ["offset", "shot"], "What its traces are made from; offset by default."),
    SCHEDULER,
    *flags_of(ImagingSettings, low_cut=values.numbers(4, "the four corners, as in 3,6,60,75")),
    *SETTINGS,
)  # fmt: skip
def migrate(flags: Flags) -> None:
    output: Path = flags["output"]
    is_shot, is_gather = (flags[name] is not None for name in ("shot_at", "gather_at"))
    require(not (is_shot and is_gather), "Give --shot-at or --gather-at, not both.")
    kind_of(output, ARRAYS, FIGURES, *[SEGY] * (not is_gather))
    line = Line(flags, [output])
    settings, model = line.settings(ImagingSettings), chosen_model(line, flags["velocity"])
    migration = plan_migration(line.survey, model, settings, line.processing)
    _describe(line, migration)
    write = _shot if is_shot else _gather if is_gather else _stack
    line.remarks.finish(f"Wrote {output}: {write(line, migration, output)}.")


def _describe(line: Line, migration: Migration) -> None:
    settings, processing = migration.operator.settings, migration.processing
    aperture, across, down = (
        line.length(length)
        for length in (settings.aperture, settings.distance_step, settings.depth_step)
    )
    band = "-".join(f"{corner:.3g}" for corner in settings.band)
    line.remarks.note(
        f"Velocity {describe_model(line, migration.operator.velocity)}; grid {across} by {down}; "
        f"aperture {aperture}; band {band} Hz."
    )
    if processing.agc or processing.time_power or processing.balance:
        line.remarks.note("The traces were gained, so amplitudes are not reflection coefficients.")


def _stack(line: Line, migration: Migration, path: Path) -> str:
    with progress_bar("Migrating") as progress:
        *_, (image, shots) = growing_stack(migration, progress)
    _write(line, migration, path, line.survey.name, image)
    depth = line.length(migration.operator.z.last)
    return f"{counted(shots, 'shot')}, down to {depth}"


def _shot(line: Line, migration: Migration, path: Path) -> str:
    sources = np.array([shot.source for shot in migration.shots])
    y = _distance(line, "shot_at", sources[0] - line.survey.cable, sources[-1] + line.survey.cable)
    shot = invert_shot(migration, int(np.abs(sources - y).argmin()))
    name = f"the shot at {line.length(shot.source)}"
    _write(line, migration, path, f"{line.survey.name}, {name}", shot.beta, shot.beta1)
    return name


def _gather(line: Line, migration: Migration, path: Path) -> str:
    kind, reach = GatherKind(line.flags["gather_by"] or "offset"), line.survey.reach
    y = _distance(line, "gather_at", -reach, line.survey.positions[-1] + reach)
    with progress_bar("Making the image gather") as progress:
        gather = image_gather(migration, y, kind, progress=progress)
    name = f"the gather at {line.length(y)}, of flatness {gather.flatness:.2f}"
    panel = gather.panel
    if kind_of(path, ARRAYS, FIGURES) is FIGURES:
        _draw(line, migration, path, f"{line.survey.name}, {name}", panel)
    else:
        key, origin = ("shot_y", y) if kind is GatherKind.SHOT else ("offset", 0)
        arrays = {
            key: origin + panel.across.values,
            "z": panel.down.values,
            "values": panel.values.T,
        }
        write_arrays(path, y=y, flatness=gather.flatness, by_depth=gather.by_depth, **arrays)
    return name


def _distance(line: Line, flag: str, first: float, last: float) -> float:
    y: float = line.flags[flag] * line.unit.metres
    length = line.length(line.survey.positions[-1])
    require(
        first <= y <= last,
        f"{line.flags[flag]:g} {line.unit} is off {line.survey.name}, whose CMPs lie from 0 to "
        f"{length}. Measure from the first CMP.",
    )
    return y


def _write(
    line: Line, migration: Migration, path: Path, title: str, image: Panel, *beta1: Panel
) -> None:
    if not image.values.any():
        line.remarks.warn(["The image is empty. Check the velocity's unit, and the mutes."])
    if kind_of(path, ARRAYS, SEGY, FIGURES) is FIGURES:
        _draw(line, migration, path, title, image, *beta1)
    else:
        extras = {"beta1": beta1[0].values.T} if beta1 else {}
        write_depth_section(path, line.survey, image, extras=extras)


def _draw(line: Line, migration: Migration, path: Path, title: str, *panels: Panel) -> None:
    window = suggested_agc(migration)
    draw_depth(path, title, line.unit, *(gained(panel, window) for panel in panels))

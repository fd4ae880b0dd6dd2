"""`migrate`: the depth image of a line, of one shot, or of one place before the stack."""

from moveout.base import Panel, counted, require
from moveout.files import write_depth_section
from moveout.methods.depth_model import Velocity, chosen_model, model_in_prose
from moveout.methods.migration import (
    GatherKind,
    ImagingSettings,
    MigrationPlan,
    depth_picture,
    depth_section_plot,
    image_gather_plot,
    levelled_image,
    migration_plan,
    require_on_line,
    shot_figure,
    suggested_depth_agc,
)
from moveout.methods.residual_moveout import residual_gather_plots, residual_section_plot
from moveout_app.cli import values
from moveout_app.cli.flags import Flag, choice, switch
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.model_flags import VELOCITY, describe_model, imaging_velocity
from moveout_app.cli.outputs import ARRAYS, FIGURES, SEGY, kind_of, output_flag
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.shared_flags import SCHEDULER


@line_command(
    output_flag(".npz; SEG-Y in depth, .sgy"), VELOCITY,
    Flag("--shot-at", float, "DISTANCE", "Only the nearest shot: its beta and beta1."),
    Flag("--gather-at", float, "DISTANCE", "Only the common-image gather here, and its flatness."),
    choice("--gather-by", ["offset", "shot"], "What its traces are made from; offset by default."),
    switch("--residuals", "The residual moveout along the line, or that of one gather."),
    SCHEDULER,
    *flags_of(ImagingSettings, low_cut=values.numbers(4, "the four corners, as in 3,6,60,75")),
)  # fmt: skip
def migrate(line: Line) -> str:
    flags, output = line.flags, line.output
    is_shot, is_gather = (flags[name] is not None for name in ("shot_at", "gather_at"))
    require(not (is_shot and is_gather), "Give --shot-at or --gather-at, not both.")
    is_residual = flags["residuals"]
    require(
        not (is_residual and (is_shot or flags["gather_by"] == "shot")),
        "Residual moveout is measured by offset. Leave out --shot-at and --gather-by.",
    )
    line.kind = kind_of(output, ARRAYS, FIGURES, *[SEGY] * (not (is_gather or is_residual)))
    velocity = imaging_velocity(line)
    plan = line.run("Making the velocity model", migration_plan(line.session, velocity))
    _describe(line, plan, line.flags["velocity"] or _name_of_chosen(line))
    write = _residuals if is_residual else _shot if is_shot else _gather if is_gather else _stack
    return f"Wrote {output}: {write(line, velocity, plan)}."


def _name_of_chosen(line: Line) -> str:
    return model_in_prose(line.session.run(chosen_model(line.session)))


def _describe(line: Line, plan: MigrationPlan, name: str) -> None:
    settings = plan.operator.settings
    aperture, across, down = (
        line.length(length)
        for length in (settings.aperture, settings.distance_step, settings.depth_step)
    )
    band = "-".join(f"{corner:.3g}" for corner in settings.band)
    line.note(
        f"Velocity {describe_model(line, plan.operator.velocity)}, from {name}; grid {across} by "
        f"{down}; aperture {aperture}; band {band} Hz."
    )


def _stack(line: Line, velocity: Velocity, plan: MigrationPlan) -> str:
    image = line.run("Migrating", line.session.migrate.job(velocity))
    _warn_if_empty(line, image)
    if line.kind is FIGURES:
        line.draw(depth_section_plot(depth_picture(image, suggested_depth_agc(plan))))
    else:
        write_depth_section(line.output, line.survey, image)
    return f"{counted(len(plan.shots), 'shot')}, down to {line.length(plan.operator.z.last)}"


def _shot(line: Line, velocity: Velocity, plan: MigrationPlan) -> str:
    with line.working("Inverting the shot") as session:
        shot = session.shot_image(velocity, at=line.in_si("shot_at"))
    name = f"the shot at {line.length(shot.source)}"
    _warn_if_empty(line, shot.beta)
    if line.kind is FIGURES:
        line.draw(shot_figure(shot, line.unit, suggested_depth_agc(plan)), name)
    else:
        write_depth_section(
            line.output, line.survey, shot.beta, extras={"beta1": shot.beta1.values.T}
        )
    return name


def _gather(line: Line, velocity: Velocity, plan: MigrationPlan) -> str:
    y, by = line.in_si("gather_at"), GatherKind(line.flags["gather_by"] or "offset")
    gather = line.run(
        "Making the image gather", line.session.image_gather.job(velocity, at=y, by=by)
    )
    panel, name = gather.panel, f"the gather at {line.length(y)}"
    if line.kind is FIGURES:
        plot = image_gather_plot(depth_picture(panel, suggested_depth_agc(plan)), gather.flatness)
        line.draw(plot, name)
    else:
        key, origin = ("shot_y", y) if by is GatherKind.SHOT else ("offset", 0)
        axes = {key: origin + panel.across.values, "z": panel.down.values, "y": y}
        axes["datum"] = panel.datum or 0.0
        flatness = {"flatness": gather.flatness, "by_depth": gather.by_depth}
        line.write(values=panel.values.T, **axes, **flatness)
    return f"{name}, of flatness {gather.flatness:.2f}"


def _residuals(line: Line, velocity: Velocity, plan: MigrationPlan) -> str:
    found = line.run("Migrating by offset", line.session.residual_moveout.job(velocity))
    gathers, at = found.gathers, line.in_si("gather_at")
    image, picks = gathers.image, found.table
    _warn_if_empty(line, image)
    if at is None:
        name, plots = "the residual moveout", [residual_section_plot(found, levelled_image(image))]
        arrays = {"y": gathers.y, "values": found.section.values.T}
    else:
        require_on_line(line.survey, at)
        index = gathers.nearest(at)
        y, spectrum = gathers.y[index], found.spectrum(index)
        name, plots = f"the gather at {line.length(y)}", residual_gather_plots(found, index)
        arrays = {"y": y, "residual": spectrum.across.values, "values": spectrum.values.T}
        picks = picks[picks[:, 0] == y]
    if line.kind is FIGURES:
        line.draw(line.figure(plots), name)
    else:
        arrays |= zip(("pick_y", "pick_z", "pick_residual", "pick_semblance"), picks.T, strict=True)
        line.write(z=image.down.values, datum=image.datum or 0.0, flatness=found.flatness, **arrays)
    line.note(found.describe())
    return name


def _warn_if_empty(line: Line, image: Panel) -> None:
    if not image.values.any():
        line.warn("The image is empty. Check the velocity's unit, and the mutes.")

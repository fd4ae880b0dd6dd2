"""`shoot` and `score`: the line over a laboratory earth, and the work on it against the truth."""

import json
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from moveout import open_survey
from moveout.base import MoveoutError, Unit, require
from moveout.laboratory.experiment import CMPS, Experiment, Recording
from moveout.laboratory.files import (
    EXAMPLES,
    EXERCISE_SUFFIX,
    example,
    read_experiment,
    truth_beside,
    write_experiment,
)
from moveout.laboratory.lines import shoot_line
from moveout.laboratory.plots import score_plot
from moveout.laboratory.scores import Score, score_line
from moveout.session import SUFFIX, load_project, project_among, save_project
from moveout_app.cli.flags import Flag, Flags, switch, takes
from moveout_app.cli.line import Line
from moveout_app.cli.model_flags import velocity_given
from moveout_app.cli.outputs import FIGURES, SEGY, Output, kind_of, require_outputs
from moveout_app.cli.setting_flags import flags_of, laid_over
from moveout_app.cli.shared_flags import ANY_LINE, SETTINGS, picks_flag
from moveout_app.cli.terminal import progress_bar
from moveout_app.cli.values import FILE
from moveout_app.render.printable import printable

_EXERCISE = (EXERCISE_SUFFIX,)


@takes(
    click.Argument(["earth"], type=FILE),
    Output("-o --output", "A line, .sgy; or an exercise, .exercise.", required=True),
    *flags_of(Recording),
)
def shoot(flags: Flags) -> None:
    """EARTH is an earth's or an exercise's file, or an example: pocket, resonance or fold."""
    source, output = flags["earth"], flags["output"]
    kind, experiment = kind_of(output, SEGY, _EXERCISE), _experiment(source)
    require_outputs([output], [source] * source.exists())
    recording = laid_over(experiment.recording, flags, Unit.METRE)
    require(
        recording == experiment.recording or not experiment.is_hidden,
        f"{source.name} is an exercise, whose cable and noise are set. Leave out those flags.",
    )
    experiment = replace(experiment, recording=recording)
    if kind is _EXERCISE:
        write_experiment(output, replace(experiment, is_hidden=True))
    else:
        with progress_bar("Shooting") as progress:
            shoot_line(output, experiment, progress)
    offsets = recording.offsets
    click.echo(
        printable(
            f"Wrote {output}: {CMPS.count} CMPs of {offsets.count} traces, with offsets "
            f"to {offsets.last:g} m and {recording.noise:.0%} of noise."
        )
    )


@takes(
    ANY_LINE,
    Flag(
        "--against", str, "EARTH", "The exercise or the earth; by default the one beside the line."
    ),
    Flag("--velocity", str, "MODEL", "A model to score, in place of the project's."),
    picks_flag("Picks to score, in place of the project's."),
    Output("-o --output", "A figure of the picks' errors: .png, .pdf, .svg.", FIGURES),
    switch("--json", "Print JSON, in metres and fractions."),
    *SETTINGS,
)
def score(flags: Flags) -> None:
    """With no FILE, or a project whose line is elsewhere, the line is shot again from --against."""
    against = flags["against"] and Path(flags["against"])
    require(flags["files"] or against, "Give a project, or the exercise with --against.")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        if against:
            flags["files"] = _with_line(flags["files"], _experiment(against), Path(folder))
        line = Line(flags)
        if not (against := against or truth_beside(line.survey)):
            raise MoveoutError(
                f"No exercise lies beside {line.survey.name}. Give it with --against."
            )
        velocity = velocity_given(line, flags["velocity"])
        found = line.run("Scoring", score_line(line.session, _experiment(against), velocity))
        if line.output:
            line.draw(score_plot(found), "errors of the picks")
    if flags["json"]:
        line.finish(json.dumps(_facts(found)))
    else:
        line.headlines = [text for one in found.describe() for text in (*one.splitlines(), "")]
        line.finish(
            f"Scored against {against.name}." + f" Wrote {line.output}." * bool(line.output)
        )


def _experiment(path: Path) -> Experiment:
    is_example = str(path) in EXAMPLES and not path.is_file()
    return example(str(path)) if is_example else read_experiment(path)


def _with_line(files: tuple[Path, ...], experiment: Experiment, folder: Path) -> tuple[Path, ...]:
    """The files; or if they lack the traces, stand-ins for them in `folder`."""
    stored = project_among(files)
    project = load_project(stored) if stored else None
    if files and not (project and project.paths[0] in project.missing):
        return files
    line = folder / (project.paths[0].name if project else "laboratory.sgy")
    shoot_line(line, experiment)
    if not project:
        return (line,)
    require(
        open_survey(line).traces.checksums == project.checksums,
        f"{stored} was made on another line than this exercise gives. Give the exercise that it "
        f"came from, or put back its line, {project.paths[0]}.",
    )
    save_project(line.with_suffix(SUFFIX), project.relocated(project.paths[0], line))
    return (line.with_suffix(SUFFIX),)


def _facts(found: Score) -> dict[str, Any]:
    picks = [
        one._asdict()
        | {
            "reflectors": [
                {"name": own.name, "count": own.y.size, "error": own.error, "bias": own.bias}
                for own in one.reflectors
            ]
        }
        for one in found.picks
    ]
    return {"picks": picks, "models": [one._asdict() for one in found.models]}

"""`compare`: two velocity fields and their stacks, or stacks at percentages of one field."""

from dataclasses import replace
from pathlib import Path

from moveout.base import Array, require
from moveout.earth import OWN_PICKS, field_title
from moveout.methods.comparison import PERCENTAGES, comparison_figure, percentages_figure
from moveout_app.cli.flags import Flag, switch
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.outputs import ARRAYS, output_flag
from moveout_app.cli.shared_flags import SCHEDULER, picks_flag
from moveout_app.cli.values import FILE


@line_command(
    output_flag(".npz", ARRAYS),
    picks_flag("The first field; by default the project's."),
    Flag("--against", FILE, "PICKS", "The field to compare it with."),
    switch("--dix", "Take the difference of Dix's interval velocities."),
    switch("--percentages", "Stack at 95, 96 … 105% of the first field instead."),
    SCHEDULER,
)
def compare(line: Line) -> str:
    against, is_percentages = line.flags["against"], bool(line.flags["percentages"])
    require(bool(against) != is_percentages, "Give --against or --percentages, and not both.")
    require(against or not line.flags["dix"], "--dix goes with --against.")
    return _two_fields(line, against) if against else _percentages(line)


def _two_fields(line: Line, against: Path) -> str:
    require(line.picks, "There are no picks to compare. Give a project that has some, or --picks.")
    task = line.session.compare.job(line.read_picks(against), interval=bool(line.flags["dix"]))
    first = line.flags["picks"]
    names = field_title(first.name if first else OWN_PICKS), field_title(against.name)
    found = replace(line.run("Stacking twice", task), names=names)
    if line.kind is ARRAYS:
        stacks = [one.values for one in found.stacks]
        line.write(difference=found.difference.values, stacks=stacks, **_axes(line))
    else:
        line.draw(comparison_figure(found, line.unit))
    return f"Wrote {line.output}. {found.summary}"


def _percentages(line: Line) -> str:
    stacks = line.run("Stacking", line.session.percentage_stacks.job())
    if line.kind is ARRAYS:
        line.write(percentage=[*stacks.percentages], stacks=stacks.values, **_axes(line))
    else:
        line.draw(percentages_figure(stacks, line.unit))
    return (
        f"Wrote {line.output}: stacks at {PERCENTAGES[0]} to {PERCENTAGES[-1]}% of the velocities."
    )


def _axes(line: Line) -> dict[str, Array]:
    return {"cmp": line.survey.cmps, "time": line.survey.time.values}

"""Flags laid over the layers of the search for converted waves."""

from dataclasses import replace

from moveout.data.taup import WITH_LENGTH, ConvertedSettings
from moveout.imaging.converted.layers import (
    completed,
)
from moveout_app.cli.line import Line
from moveout_app.cli.overrides import given


def converted_settings(line: Line, cmp: int | None = None) -> ConvertedSettings:
    """Flags come first, then the project, then the reflections at `cmp` or mid-range."""
    changes = given(ConvertedSettings, line.flags)
    changes |= {name: changes[name] * line.unit.metres for name in WITH_LENGTH if name in changes}
    start = line.project.work.converted if line.project else ConvertedSettings()
    return completed(replace(start, **changes), line.survey, line.work, cmp)

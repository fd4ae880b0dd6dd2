"""The velocity fields of a project's catalogue, which any PICKS may name in place of a file."""

import os
from pathlib import Path

from moveout import Picks, Work
from moveout.base import require
from moveout.earth import OWN_PICKS
from moveout_app.cli.flags import Flags


def fields_by_path(work: Work) -> dict[Path, Picks]:
    """Each field by the PICKS that names it. Beside them, "picks" names the project's own."""
    fields = work.catalogue.fields
    if work.picks and not os.path.lexists(OWN_PICKS):
        fields[OWN_PICKS] = work.picks
    return {Path(name): picks for name, picks in fields.items()}


def named_fields(flags: Flags, work: Work) -> set[Path]:
    """The PICKS among the flags that name a field, which comes before a file of that name."""
    kept, names = fields_by_path(work), work.catalogue.fields
    given = [flags[key] for key, flag in flags.declared.items() if flag.metavar == "PICKS"]
    for path in filter(None, given):
        require(
            path in kept or not names or os.path.lexists(path),
            f"{path} is neither a file nor a velocity field of the project, which has "
            f"{', '.join(f'“{name}”' for name in names)}.",
        )
    return kept.keys() & given

"""The list of doubtful picks, as a file."""

from collections.abc import Sequence

from moveout.base import Unit
from moveout.files import PathLike, csv_text, place_columns, write_text
from moveout.methods.field.trouble import Trouble


def write_troubles(path: PathLike, troubles: Sequence[Trouble], unit: Unit) -> None:
    """Write a row of CSV for each, with its velocity in this unit."""
    places = place_columns([one.cmp for one in troubles])
    headings = *places, "time_s", f"velocity_{unit}_s", "severity", "reasons"
    rows = [
        (*place, pick.time, round(pick.velocity / unit.metres, 1), round(size, 1), "; ".join(why))
        for *place, (_, pick, size, why) in zip(*places.values(), troubles, strict=True)
    ]
    write_text(path, csv_text(headings, rows))

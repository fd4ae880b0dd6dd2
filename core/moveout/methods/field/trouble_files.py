"""The list of doubtful picks, as a file."""

from collections.abc import Iterable

from moveout.base import Unit
from moveout.files import PathLike, csv_text, write_text
from moveout.methods.field.trouble import Trouble


def write_troubles(path: PathLike, troubles: Iterable[Trouble], unit: Unit) -> None:
    """Write a row of CSV for each, with its velocity in this unit."""
    headings = "cmp", "time_s", f"velocity_{unit}_s", "severity", "reasons"
    rows = [
        (cmp, pick.time, round(pick.velocity / unit.metres, 1), round(severity, 1), "; ".join(why))
        for cmp, pick, severity, why in troubles
    ]
    write_text(path, csv_text(headings, rows))

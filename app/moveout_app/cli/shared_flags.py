"""The flags that commands share."""

import click

from moveout.earth import Datum
from moveout.files import ImportOptions
from moveout.methods.conditioning import Processing
from moveout.methods.dip_filter import DipFilter
from moveout.methods.radon import Demultiple
from moveout.methods.semblance import MEASURES, Scan
from moveout_app.cli import values
from moveout_app.cli.flags import Flag, repeated, section, switch
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.table_flags import TABLES
from moveout_app.cli.values import FILE

LINE = click.Argument(["files"], nargs=-1, required=True, type=FILE, metavar="FILE...")
ANY_LINE = click.Argument(["files"], nargs=-1, type=FILE, metavar="[FILE...]")
CMP = Flag(
    "--cmp",
    values.cmp_number,
    "N",
    "The CMP, or in 3-D INLINE,CROSSLINE; by default a well-covered one in the middle.",
)
SCHEDULER = Flag("--scheduler", str, "ADDRESS", "Work on this Dask cluster, as in tcp://host:8786.")


def picks_flag(purpose: str) -> Flag:
    return Flag("--picks", FILE, "PICKS", purpose)


_SPREAD = values.numbers(3, "the first offset, the receiver and the shot step, as in 100,25,50")

IMPORT = section(
    "Import (in place of what the file says)",
    *flags_of(ImportOptions, spread=_SPREAD, grid=values.bin_grid),
    repeated("--byte", values.header_byte, "WORD=BYTE", "Where a word starts, as in cdp=21."),
)
_PROCESSING = section(
    "Processing",
    *flags_of(Processing),
    Flag("--mutes", FILE, "CSV", "Top and bottom mutes."),
    Flag("--undo-nmo undo_nmo_file", FILE, "PICKS", "Un-correct data corrected with these picks."),
    Flag("--statics statics_file", FILE, "CSV", "Shot and receiver statics to remove."),
    Flag("--kills kills_file", FILE, "CSV", "Traces, shots and receivers to kill."),
    repeated("--kill-trace", int, "N", "Kill this trace, from 1 in the file's order."),
    repeated("--kill-shot", float, "N", "Kill this shot, as the Browse page numbers it."),
    repeated("--kill-receiver", float, "DISTANCE", "Kill this receiver."),
)
_DEMULTIPLE = section(
    "Demultiple",
    Flag("--demultiple demultiple_file", FILE, "PICKS", "Remove what is slower than these picks."),
    switch("--no-demultiple", "Keep the multiples that the project removes."),
    *flags_of(Demultiple),
)
_SCAN = flags_of(Scan, measure=values.key_of(MEASURES))
_DIP_FILTER = flags_of(DipFilter, heading="Dip filter (0 turns a mute off)", zone=values.zone)
SETTINGS = *_SCAN, *flags_of(Datum), *_PROCESSING, *_DEMULTIPLE, *_DIP_FILTER, *TABLES, *IMPORT
"""Every setting that bears on the analysis of a line."""
PLACE = values.numbers(2, "the distance and the depth, as in 3000,200")

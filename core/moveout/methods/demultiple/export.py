"""A line's traces without their multiples, as SEG-Y."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryFile

import numpy as np

from moveout.base import Array, MoveoutError, Progress, map_gathers, require, silent
from moveout.earth import Datum, Statics
from moveout.files import PathLike, Survey, require_writable
from moveout.methods.conditioning import Processing, describe_processing, reading_steps, split_cmp
from moveout.methods.stacking import write_prestack


def write_demultipled(
    path: PathLike,
    survey: Survey,
    processing: Processing,
    inputs: Iterable[PathLike] = (),
    progress: Progress = silent,
) -> float:
    """Write the traces in the file's order, and return the share of their energy that was removed.

    Of the processing they get only the kills, undoing NMO, deconvolution and the demultiple.
    """
    require(processing.demultiple, "No multiples are removed yet. Choose the primaries' picks.")
    path, inputs = Path(path), tuple(inputs)
    require_writable(path, (*inputs, *survey.inputs))
    done = replace(reading_steps(processing), statics=Statics(), datum=Datum())
    description = [
        "Moveout: traces without multiples",
        f"Processing: {describe_processing(done, survey)}",
    ]
    work, energies = partial(_primaries, survey, processing), np.zeros(2)
    try:
        # Multiples are found by CMP, and the file may be in any order, so traces wait on disk.
        with TemporaryFile(dir=path.parent) as waiting:
            for traces, found in map_gathers(work, survey.cmps.tolist(), progress):
                waiting.write(traces.tobytes())
                energies += found
            waiting.flush()
            by_row = np.memmap(waiting, np.float32, "r").reshape(-1, survey.time.count)
            write_prestack(path, survey, description, inputs, read=by_row.__getitem__)
    except OSError as error:
        raise MoveoutError(
            f"{path} cannot be written: {error.strerror or error}. Choose a place with room for "
            "twice the line."
        ) from error
    removed, whole = energies
    return float(removed / (whole or 1))


def _primaries(survey: Survey, processing: Processing, cmp: int) -> tuple[Array, Array]:
    """A CMP's traces in the geometry's order, and the energies of their multiples and of all."""
    whole, multiples = split_cmp(survey, cmp, processing)
    energies = [np.square(one, dtype=float).sum() for one in (multiples, whole)]
    return (whole - multiples).astype(np.float32), np.array(energies)

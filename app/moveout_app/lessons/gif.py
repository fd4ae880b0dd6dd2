"""A sweep as an animated GIF."""

from collections.abc import Sequence
from io import BytesIO
from itertools import groupby
from pathlib import Path

from PIL import Image

from moveout.base import Cache, Job, Progress, run_job, silent
from moveout.base.plots import Figure
from moveout.files import replacing

_CACHE_BYTES = 2**26


def write_gif(
    path: Path, frames: Sequence[Job[Figure]], frame_ms: int, progress: Progress = silent
) -> None:
    """It loops for ever. A frame that is repeated is drawn once, and held."""
    held = [(frame, len([*repeats])) for frame, repeats in groupby(frames)]
    results, images = Cache(_CACHE_BYTES), []
    for done, (frame, _) in enumerate(held):
        progress(done / len(held))
        figure = run_job(frame, results, lambda _: silent)
        image = Image.open(BytesIO(figure.png())).convert("RGB")
        images.append(image.quantize())
    progress(1.0)
    durations = [frame_ms * count for _, count in held]
    with replacing(path) as scratch:
        images[0].save(
            scratch, "GIF", save_all=True, append_images=images[1:], duration=durations, loop=0
        )

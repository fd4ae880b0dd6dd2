"""Sizes past which input is refused at once. Each lies well above real use."""

SAMPLES_PER_TRACE = 1_000_000
TRACES_PER_GATHER = 50_000
SAMPLES_PER_GATHER = 200_000_000
SAMPLES_PER_PANEL = 50_000_000
TEXT_FILE_BYTES = 64 * 2**20

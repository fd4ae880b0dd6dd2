"""Sizes past which input is refused at once. Each lies well above real use."""

MAX_TRACE_SAMPLES = 1_000_000
MAX_GATHER_TRACES = 50_000
MAX_GATHER_SAMPLES = 200_000_000
MAX_PANEL_SAMPLES = 50_000_000
MAX_TEXT_BYTES = 64 * 2**20

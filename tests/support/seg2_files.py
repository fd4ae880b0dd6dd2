"""A small SEG-2 writer that shares no code with Moveout."""

import struct

import numpy as np

TYPES = {1: "i2", 2: "i4", 4: "f4", 5: "f8"}


def _strings(keywords, order):
    texts = [f"{key} {value}".encode() + b"\0" for key, value in keywords.items()]
    block = b"".join(struct.pack(f"{order}H", len(text) + 2) + text for text in texts) + b"\0\0"
    return block + bytes(-len(block) % 4)


def seg2(traces, keywords, order="<", code=4, **of_file):
    """`keywords` have one value for all traces, or a list with one for each."""
    keywords = {"SAMPLE_INTERVAL": 0.004} | keywords
    blocks = []
    for k, trace in enumerate(traces):
        own = {key: one[k] if np.ndim(one) else one for key, one in keywords.items()}
        text, body = _strings(own, order), np.asarray(trace).astype(order + TYPES[code]).tobytes()
        start = struct.pack(f"{order}HHIIB", 0x4422, 32 + len(text), len(body), len(trace), code)
        blocks.append(start.ljust(32, b"\0") + text + body)
    count, text = len(blocks), _strings({"UNITS": "METERS"} | of_file, order)
    start = struct.pack(f"{order}HHHH", 0x3A55, 1, 4 * count, count) + b"\1\0\0\1\n\0"
    pointers = 32 + 4 * count + len(text) + np.cumsum([0, *map(len, blocks[:-1])])
    return (
        start.ljust(32, b"\0") + pointers.astype(f"{order}u4").tobytes() + text + b"".join(blocks)
    )

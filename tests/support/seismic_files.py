"""A small SEG-Y and SU writer that shares no code with Moveout, for making awkward files."""

import struct

import numpy as np

from moveout import ImportOptions, open_survey

WORDS = {
    "shot": (9, "i"), "channel": (13, "i"), "cdp": (21, "i"), "kind": (29, "h"),
    "offset": (37, "i"), "scalar": (71, "h"), "sx": (73, "i"), "sy": (77, "i"), "gx": (81, "i"),
    "gy": (85, "i"), "angle_unit": (89, "h"), "delay": (109, "h"), "count": (115, "H"),
    "interval": (117, "H"), "inline": (189, "i"), "crossline": (193, "i"),
    "time_scalar": (215, "h"), "data_use": (35, "h"), "lag_a": (105, "h"), "lag_b": (107, "h"),
    "gain": (121, "h"), "correlated": (125, "h"), "sweep_length": (131, "h"), "weight": (169, "h"),
    "transduction_unit": (211, "h"), "source_type": (217, "h"),
}  # fmt: skip
BINARY = {
    "interval": (3217, "H"), "count": (3221, "H"), "code": (3225, "H"), "unit": (3255, "h"),
    "long_count": (3269, "i"), "precise_interval": (3273, "d"), "revision": (3501, "B"),
    "minor": (3502, "B"), "texts": (3505, "h"), "trailers": (3529, "i"),
}  # fmt: skip
TYPES = {
    2: "i4",
    3: "i2",
    5: "f4",
    6: "f8",
    8: "i1",
    9: "i8",
    10: "u4",
    11: "u2",
    12: "u8",
    16: "u1",
}
COORDINATES = "sx", "sy", "gx", "gy"


def ibm_words(values, spare_digits=0):
    """IBM floats, with `spare_digits` leading zeros in the fraction to leave them unnormalised."""
    values = np.asarray(values, float)
    power = -(-np.frexp(values)[1] // 4) + spare_digits
    fraction = np.floor(np.abs(values) / 16.0**power * 2**24).astype(np.int64)
    words = (values < 0) * 2**31 + (power + 64) * 2**24 + fraction
    return np.where((values == 0) | (power < -64), 0, words)


def encode(trace, code, order):
    if code == 1:
        return ibm_words(trace).astype(order + "u4").tobytes()
    if code in (7, 15):
        name = "big" if order == ">" else "little"
        return b"".join(round(value).to_bytes(3, name, signed=code == 7) for value in trace)
    exact = trace if code in (5, 6) else np.round(trace)
    return np.asarray(exact).astype(order + TYPES[code]).tobytes()


def _pack(header, places, words, order):
    for name, value in words.items():
        byte, kind = name if isinstance(name, tuple) else places.get(name, (name, "i"))
        struct.pack_into(order + kind, header, byte - 1, value if kind == "d" else round(value))
    return bytes(header)


def records(traces, words, order=">", code=5):
    """Each trace with its header. A word is named, or keyed by its first byte or (byte, kind)."""
    words = {"count": [len(trace) % 2**16 for trace in traces], "interval": 4000} | words
    columns = {name: np.broadcast_to(word, len(traces)).tolist() for name, word in words.items()}
    return [
        _pack(bytearray(240), WORDS, {name: word[k] for name, word in columns.items()}, order)
        + encode(trace, code, order)
        for k, trace in enumerate(traces)
    ]


def text_page(text, encoding="cp037"):
    return "".join(line.ljust(80) for line in text.splitlines()).ljust(3200).encode(encoding)


def file_header(samples, order=">", text=None, **binary):
    binary = {"interval": 4000, "count": samples % 2**16, "code": 5, "unit": 1} | binary
    page = text_page("C 1 A TEST LINE") if text is None else text
    return _pack(bytearray(page + bytes(400)), BINARY, binary, order)


def segy(traces, words, order=">", code=5, binary=None, text=None):
    header = file_header(len(traces[0]), order, text, **{"code": code} | (binary or {}))
    return header + b"".join(records(traces, words, order, code))


def su(traces, words, order="<"):
    return b"".join(records(traces, words, order))


def shot_line(shots=12, channels=12, near=100.0, step=50.0, shot_step=50.0):
    """The header words of a line shot along x, in shot order. CDPs count from 101."""
    shot, channel = np.divmod(np.arange(shots * channels), channels)
    source, offset = 1000 + shot_step * shot, near + step * channel
    midpoint = source + offset / 2
    return {
        "shot": shot + 1,
        "channel": channel + 1,
        "cdp": 101 + np.round((midpoint - midpoint.min()) / (abs(step) / 2)),
        "offset": offset,
        "sx": source,
        "gx": source + offset,
    }


def without(words, *names):
    return {name: word for name, word in words.items() if name not in names}


def on_map(words, place):
    """The line with each distance along it moved to `place(distance)`, a complex x + iy."""
    source, receiver = place(words["sx"]), place(words["gx"])
    return words | {"sx": source.real, "sy": source.imag, "gx": receiver.real, "gy": receiver.imag}


def scaled(words, factor, names=COORDINATES):
    return words | {name: words[name] * factor for name in names if name in words}


def tagged(count, samples=250):
    """Traces whose values give their place: sample j of trace k holds k + 1 + j/1024."""
    return np.arange(1, count + 1)[:, None] + np.arange(samples) / 1024


def tags(gather):
    """The file's trace numbers, from 0, of a gather of `tagged` traces; −1 where dead."""
    return np.floor(gather.traces[:, 0]).astype(int) - 1


def reflection(offsets, time=0.5, velocity=2000.0, samples=250, interval=0.004):
    """A 25 Hz Ricker wavelet along one hyperbola."""
    lag = interval * np.arange(samples) - np.hypot(time, np.asarray(offsets) / velocity)[:, None]
    square = (np.pi * 25 * lag) ** 2
    return (1 - 2 * square) * np.exp(-np.minimum(square, 60))


def opened(folder, content, name="line.sgy", **options):
    (folder / name).write_bytes(content)
    return open_survey(folder / name, ImportOptions(**options))


def opened_line(folder, words, binary=None, **options):
    """A SEG-Y file of `tagged` traces with these words, as Moveout opens it."""
    count = max(np.size(word) for word in words.values())
    return opened(folder, segy(tagged(count), words, binary=binary), **options)


def said(survey):
    return "\n".join(survey.warnings)


def assert_line(survey, words, metres=1.0, spacing=25.0, within=0.01):
    """Every trace is in the CMP, and at the offset and position, that the true words give it."""
    geometry = survey.geometry
    assert geometry.traces.size == words["cdp"].size
    cdps, offsets = words["cdp"][geometry.traces], words["offset"][geometry.traces]
    np.testing.assert_array_equal(geometry.cmp_of - survey.cmps[0], cdps - cdps.min())
    np.testing.assert_allclose(geometry.offsets, offsets * metres, atol=within)
    positions = (np.unique(cdps) - cdps.min()) * spacing * metres
    np.testing.assert_allclose(survey.positions, positions, atol=within)

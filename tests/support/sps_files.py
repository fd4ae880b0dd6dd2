"""A small SPS writer that shares no code with Moveout. Points are numbered by x / 50."""

import numpy as np


def _point(kind, x, revision):
    name = f"{7:10.2f}{x / 50:10.2f}  " if revision == "2.1" else f"{'LINE 7':16}{x / 50:8.0f}"
    depth, uphole = (7.5, 11) if kind == "S" else (0, 0)
    water = f"{0:6.1f}" if revision == "2.1" else f"{0:4.1f}"
    surface = f"{x / -50:4.0f}{depth:4.1f}{0:4d}{uphole:2d}{water}"
    return f"{kind}{name}1G1{surface}{400_000 + x:9.1f}{6e6:10.1f}{x / 10:6.1f}100120000"


def _relation(shot, source, channels, receivers, revision):
    (low, high), (first, last) = channels[[0, -1]], receivers[[0, -1]] / 50
    if revision == "2.1":
        return (
            f"X{1:6d}{shot:8d}11{7:10.2f}{source / 50:10.2f}1{low:5d}{high:5d}1"
            f"{7:10.2f}{first:10.2f}{last:10.2f}1"
        )
    return (
        f"X{1:6d}{shot:4d}11{'LINE 7':16}{source / 50:8.0f}1{low:4d}{high:4d}1"
        f"{'LINE 7':16}{first:8.0f}{last:8.0f}1"
    )


def sps_records(words, revision="2.1"):
    """The lines of the S, R and X files for a `shot_line`, with a relation for each even run."""
    header = f"H00 SPS format version number   {'SPS 2.1' if revision == '2.1' else 'SPS001'};"
    relations = []
    for shot in np.unique(words["shot"]):
        traces = np.flatnonzero(words["shot"] == shot)
        for run in np.split(traces, 1 + np.flatnonzero(np.abs(np.diff(words["gx"][traces])) > 50)):
            given = words["sx"][run[0]], words["channel"][run], words["gx"][run]
            relations.append(_relation(shot, *given, revision))
    return {
        "S": [header, *(_point("S", x, revision) for x in np.unique(words["sx"]))],
        "R": [header, *(_point("R", x, revision) for x in np.unique(words["gx"]))],
        "X": [header, *relations],
    }


def write_sps(folder, records, names=("a.s", "a.r", "a.x")):
    """The paths of the three files. Kinds that are given one name share a file."""
    texts = dict.fromkeys(names, "")
    for kind, name in zip("SRX", names, strict=True):
        texts[name] += "\n".join([*records[kind], ""])
    for name, text in texts.items():
        (folder / name).write_text(text)
    return [folder / name for name in names]

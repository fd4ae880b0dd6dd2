"""Every kind of table, saved as people and spreadsheets save them."""

import codecs

import pytest

from moveout import MoveoutError, Processing, read_horizons, read_velocities
from moveout.base import limits
from moveout.methods.conditioning.mute_files import read_mutes
from seismic_files import opened_line, shot_line


def read_geometry(path):
    words = {name: shot_line(2, 2)[name] for name in ("shot", "channel")}
    return opened_line(path.parent, words, table=path).geometry.offsets.tolist()


KINDS = {
    "velocities": (
        lambda path: read_velocities(path).picks,
        "cmp,time_s,velocity_ft_s\n1,0.5,5000.5\n1,1.125,6000\n9,0.25,5100",
    ),
    "horizons": (
        lambda path: read_horizons(path)[0],
        "horizon,cmp,time_s,slowness_s_m,quality\nA,1,0.5,0.0005,1\nA,2,0.51,0.00051,0.5\n"
        "B,1,1.125,4e-4,0.25",
    ),
    "mutes": (
        lambda path: read_mutes(path, Processing())[0],
        "mute,cmp,offset_m,time_s\ntop,1,0,0.1\ntop,1,1000.5,1.125\nbottom,5,0,3",
    ),
    "geometry": (
        read_geometry,
        "shot,channel,source_x,receiver_x\n1,1,0,100.5\n1,2,0,150.5\n2,1,50,150.5\n2,2,50,200.5",
    ),
}


def by_line(change):
    return lambda text: "\n".join(change(text.split("\n"))).encode()


def by_row(change):
    return by_line(lambda lines: [change(line.split(",")) for line in lines])


SAVINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "western code page": lambda text: f"Línea 7 – années 80\n{text}".encode("cp1252"),
    "cyrillic code page": lambda text: f"Профиль 7\n{text}".encode("cp1251"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode() + b"\r\n\x1a",
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(",", "\t").encode(),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ",").encode(),
    "tabs and decimal commas": lambda text: text.replace(",", "\t").replace(".", ",").encode(),
    "upper case": lambda text: text.upper().encode(),
    "titles": lambda text: f"Line 7,,\n\nExported 2024-05-01\n{text}\n,,,\n\nEnd".encode(),
    "sep line": lambda text: f"sep=;\n{text.replace(',', ';')}".encode(),
    "blank rows": lambda text: text.replace("\n", "\n\n").encode(),
    "unsorted": by_line(lambda lines: [lines[0], *lines[:0:-1]]),
    "repeated headings": by_line(lambda lines: [*lines[:2], lines[0], *lines[2:]]),
    "reversed columns": by_row(lambda cells: ",".join(cells[::-1])),
    "aligned": by_row(lambda cells: "".join(cell.rjust(16) for cell in cells)),
    "quoted": by_row(lambda cells: ", ".join(f'"{cell}"' for cell in cells)),
    "empty margins": by_row(lambda cells: ",".join(["", *cells, ""])),
    "quoted decimal commas": by_row(
        lambda cells: ",".join(f'"{cell.replace(".", ",")}"' for cell in cells)
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("kind", KINDS)
def test_a_table_means_the_same_however_it_was_saved(tmp_path, kind, saving):
    read, text = KINDS[kind]
    (tmp_path / "clean").write_text(text)
    (tmp_path / "saved").write_bytes(SAVINGS[saving](text))
    assert read(tmp_path / "saved") == read(tmp_path / "clean")


@pytest.mark.parametrize("kind", KINDS)
def test_a_broken_row_is_named_by_its_line(tmp_path, kind):
    read, text = KINDS[kind]
    lines = text.split("\n")
    lines[2] += "?"
    (tmp_path / "broken").write_text("Title\n\n" + "\n".join(lines))
    with pytest.raises(MoveoutError, match="broken, line 5"):
        read(tmp_path / "broken")


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "empty"), (b"PK\3\4\0\0\1", "not a text file"), (b"cmp,time\n", "no rows")],
)
def test_files_that_hold_no_table_are_refused(tmp_path, content, cause):
    (tmp_path / "picks").write_bytes(content)
    with pytest.raises(MoveoutError, match=cause):
        read_velocities(tmp_path / "picks")


def test_a_text_file_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "big").open("wb") as file:
        file.truncate(limits.MAX_TEXT_BYTES + 1)
    with pytest.raises(MoveoutError, match="limit of 64 MB"):
        read_velocities(tmp_path / "big")

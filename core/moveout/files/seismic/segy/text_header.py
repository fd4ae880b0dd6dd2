"""The 3200-byte pages of text that open a SEG-Y file."""

import re

_CARD = 80


def _letters(page: bytes) -> str:
    """The page in whichever of EBCDIC and ASCII reads as more letters."""
    return max((page.decode(encoding) for encoding in ("latin-1", "cp037")), key=_count_plain)


def _count_plain(text: str) -> int:
    return len(re.findall(r"[ 0-9A-Za-z]", text))


def is_text_page(page: bytes) -> bool:
    """Trace headers are full of zeros, and text has none before its padding."""
    written = page.rstrip(b"\0")
    return b"\0" not in written and _count_plain(_letters(written)) > max(len(written) / 2, 8)


def decode_page(page: bytes) -> str:
    """The page as lines: cards of 80 letters, unless it has line breaks of its own."""
    text = _letters(page)
    lines = [
        "".join(letter if letter.isprintable() else " " for letter in line[at : at + _CARD])
        for line in re.split(r"\r?\n", text)
        for at in range(0, len(line), _CARD)
    ]
    return "\n".join(line.rstrip() for line in lines).rstrip()

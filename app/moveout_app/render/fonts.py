"""The system's fonts, for the letters that matplotlib's own font lacks, such as Chinese ones."""

import logging
from contextlib import suppress
from functools import cache
from typing import Any

from matplotlib import font_manager
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

_REGULAR_WEIGHT = 400


def add_fallback_fonts(page: Any) -> None:
    """Give each text of a matplotlib figure or axes the fonts that its letters need."""
    for text in page.findobj(Text):
        if not text.get_text().isascii():
            own = font_manager.findfont(text.get_fontproperties())
            letters = frozenset(filter(str.isprintable, text.get_text()))
            if lacking := letters - _letters_in(font_manager.get_font(own), letters):
                text.set_fontfamily([*text.get_fontfamily(), *_families_with(lacking)])


def _letters_in(font: FT2Font, letters: frozenset[str]) -> frozenset[str]:
    return frozenset(one for one in letters if font.get_char_index(ord(one)))


@cache
def _families_with(letters: frozenset[str]) -> list[str]:
    """The fewest families that hold these letters, plain ones first."""
    candidates = []
    # matplotlib's own list of fonts is made once, and so misses any that were installed since.
    for path in sorted(font_manager.findSystemFonts()):
        with suppress(OSError, RuntimeError, ValueError):  # A damaged font, or one of bitmaps.
            if held := _letters_in(font := FT2Font(path), letters):
                entry = font_manager.ttfFontProperty(font)
                is_plain = (entry.style, entry.weight) == ("normal", _REGULAR_WEIGHT)
                candidates.append(((len(held), is_plain, "Sans" in entry.name), entry, held))
    families = []
    for _, entry, held in sorted(candidates, key=lambda one: one[0], reverse=True):
        if letters & held:
            font_manager.fontManager.addfont(entry.fname)
            families.append(entry.name)
            letters -= held
    if letters:
        logging.getLogger(__name__).warning(
            "Warning: No font here has the letters %s, so a PNG or a PDF shows boxes for them. "
            "Install one that does, such as Noto Sans CJK for Chinese.",
            "".join(sorted(letters)),
        )
    return families

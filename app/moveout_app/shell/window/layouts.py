"""Each page's arrangement as it was last left, and the layouts that the user has named."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import Any

from moveout_app.shell.window.board import Arrangement
from moveout_app.shell.window.home import Home

_LAST, _NAMED = "arrangements", "named layouts"
_DAMAGE = ValueError, TypeError, KeyError, AttributeError


@dataclass(frozen=True)
class Layout:
    """The `page` in view. `arrangements` has its own, and those of pages with floating panes."""

    page: str
    arrangements: dict[str, Arrangement]


class Layouts:
    """Whatever is damaged, or in another version's form, is passed over."""

    def __init__(self, home: Home) -> None:
        self._home = home
        self.last: dict[str, Arrangement] = {}
        self.named: dict[str, Layout] = {}
        for page, text in home.texts_under(_LAST).items():
            with suppress(*_DAMAGE):
                self.last[page] = _arrangement(json.loads(text))
        for name, text in home.texts_under(_NAMED).items():
            with suppress(*_DAMAGE):
                kept = json.loads(text)
                found = {page: _arrangement(one) for page, one in kept["arrangements"].items()}
                self.named[name] = Layout(str(kept["page"]), found)

    def remember(self, page: str, arrangement: Arrangement) -> None:
        self._home.keep_text(_LAST, page, json.dumps(asdict(arrangement)))

    def keep(self, name: str, layout: Layout) -> None:
        self.named[name] = layout
        self._home.keep_text(_NAMED, name, json.dumps(asdict(layout)))

    def forget(self, name: str) -> None:
        del self.named[name]
        self._home.keep_text(_NAMED, name, "")


def _arrangement(fields: dict[str, Any]) -> Arrangement:
    kept = Arrangement(**fields)
    shares = {name: (_size(width), _size(height)) for name, (width, height) in kept.shares.items()}
    put_away, floating = ([str(name) for name in one] for one in (kept.put_away, kept.floating))
    return Arrangement(str(kept.state), shares, put_away, floating, _size(kept.sidebar))


def _size(value: float) -> float:
    if not 0 < value < 1e4:
        raise ValueError(value)
    return value

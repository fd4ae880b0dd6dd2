"""The colour maps that the user has chosen. Like the theme, they hold for the whole application.

A plot names its map by what it shows, and both renderers look the choice up here.
"""

from moveout.base.plots import colours

CHOICES = {
    "Traces": (colours.GREYS, {"Grey": colours.GREYS, "Blue, white, red": "polarity"}),
    "Spectra": (
        colours.COHERENCE,
        {
            "Viridis": colours.COHERENCE,
            "Magma": "magma",
            "Grey": "dark greys",
            "Rainbow": "rainbow",
        },
    ),
    "Velocities": (colours.VELOCITY, {"Rainbow": colours.VELOCITY, "Red to blue": "red to blue"}),
}
"""For each kind of picture: the map that plots name, and those that may stand for it, by title."""
HARD_FOR_COLOUR_BLIND = {"rainbow", colours.VELOCITY}
_chosen: dict[str, str] = {}


def choose_map(kind: str, title: str) -> None:
    """An unknown title, as from a damaged file of preferences, gives the usual map."""
    usual, maps = CHOICES[kind]
    _chosen[usual] = maps.get(title, usual)


def chosen_map(usual: str) -> str:
    return _chosen.get(usual, usual)

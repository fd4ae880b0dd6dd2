"""The menu of colour maps, whose choices are remembered."""

from functools import partial

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu

from moveout_app.render.colour_choice import CHOICES, HARD_FOR_COLOUR_BLIND, choose_map, chosen_map
from moveout_app.render.view import colour_maps
from moveout_app.shell.window.home import Home

_HEADING = "colours"


def add_colour_menu(parent: QMenu, home: Home) -> None:
    """It also puts the remembered choices in force."""
    menu, remembered = parent.addMenu("Colour maps"), home.texts_under(_HEADING)
    for kind, (usual, maps) in CHOICES.items():
        choose_map(kind, remembered.get(kind, ""))
        group = QActionGroup(menu)
        for title, name in maps.items():
            safety = "" if name in HARD_FOR_COLOUR_BLIND else " (colour-blind safe)"
            action = group.addAction(f"{kind}: {title.lower()}{safety}")
            action.setCheckable(True)
            action.setChecked(name == chosen_map(usual))
            action.triggered.connect(partial(_choose, home, kind, title))
        menu.addSeparator()
        menu.addActions(group.actions())


def _choose(home: Home, kind: str, title: str, *_: object) -> None:
    choose_map(kind, title)
    home.keep_text(_HEADING, kind, title)
    colour_maps.changed.emit()
